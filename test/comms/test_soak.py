"""10,000 commands over a radio that loses, damages, repeats and splits packets."""

from collections import Counter
from random import Random

import pytest
from support.radio import ROBOTS, Air, Radio

from robosoccer_comms.bridge import Bridge
from robosoccer_core.commands import Command
from robosoccer_core.geometry import Vec

COMMANDS = 10_000
FRAMES_PER_KICK = 25
PULSES = (40, 60, 80, 100, 120)  # ms; each kick's length tells it from its neighbours


@pytest.mark.parametrize("restarts", [False, True])
def test_nothing_damaged_runs_and_no_kick_runs_twice(restarts):
    radio, random = Radio(2), Random(3)
    faults = {"loss": 0.3, "corruption": 0.15, "duplication": 0.15, "splitting": 0.3}
    radio.down, radio.up = Air(1, **faults), Air(2, **faults)
    driver, kicker = radio.benches
    asked, fired, driving, answering = 0, Counter(), 0, 0

    # One robot only ever drives straight ahead and the other only ever kicks, so anything else
    # that either does came from a damaged or misdelivered packet.
    for frame in range(COMMANDS):
        kick = 0.0
        if frame % FRAMES_PER_KICK == 0:
            asked += 1
            kick = 2.5 * PULSES[asked % len(PULSES)] / 120
        pulses = len(kicker.pulses)
        radio.play(Command(ROBOTS[0], Vec(0.3, 0)), Command(ROBOTS[1], kick=kick))
        fired[asked] += len(kicker.pulses) - pulses
        velocity, spin = driver.motion
        assert -0.05 < velocity.x < 0.36
        assert abs(velocity.y) < 0.04
        assert abs(spin) < 0.5
        assert not any((driver.motors.kicker, driver.motors.grabber, *kicker.motors.wheels))
        assert kicker.motors.grabber <= 0
        if kicker.pulses and not kicker.motors.kicker and not restarts and fired[asked]:
            assert kicker.pulses[-1][1] == PULSES[asked % len(PULSES)]
        driving += velocity.x > 0.25
        answering += all(status.connected for status in radio.bridge.statuses(radio.now))

        if restarts and random.random() < 0.01:
            random.choice(radio.benches).mcu.restart()
        if restarts and random.random() < 0.005:
            radio.bridge = Bridge(radio.robots, seed=frame % 2)

    assert max(fired.values()) == 1
    assert sum(fired.values()) > (0.8 if restarts else 0.98) * asked
    assert min(driving, answering) > (0.75 if restarts else 0.97) * COMMANDS
