"""Robots that take steps: `rf-2016` and `lines`, through the bridge to the firmware."""

import math
from collections import Counter
from random import Random

import pytest
from support.radio import PORT, ROBOTS, Air, Radio, robot_settings

from robosoccer_comms.bridge import Bridge
from robosoccer_comms.driver import Step
from robosoccer_core.commands import Command, Grabber
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import load_settings
from robosoccer_eval.lockstep import LockstepMatch

ME = ROBOTS[0]
STILL, KICK = Command(ME), Command(ME, kick=2.5)
SIDEWAYS = Command(ME, Vec(0, 0.6), travel=Vec(0, 2.0))
MOVES = [
    SIDEWAYS,
    Command(ME, Vec(0.6, 0), travel=Vec(0.24, 0)),
    Command(ME, spin=8.0, turn=math.pi),
]
both = pytest.mark.parametrize("protocol", ["rf-2016", "lines"])


class PlainAir(Air):
    """Damage with no forged checksum, against which these formats have no defence."""

    def _damaged(self, line):
        at = self._random.randrange(len(line))
        return line[:at] + self._random.choice([b"", b"0", b"4", b"A", b"\xff"]) + line[at + 1 :]


def connected(protocol, count=1, **shared):
    return Radio(count, protocol=protocol, **shared).wait(300)


@both
@pytest.mark.parametrize("game", ["1v1", "2v2"])
def test_the_planner_scores(protocol, game):
    settings, changes = load_settings(game), {"teams.away": "idle"}
    for robot in settings.driven(settings.teams.colour):
        port = f"sim:{robot}" if protocol == "lines" else "sim"
        changes[f"robots.{robot}"] = {"protocol": protocol, "port": port}
    match = LockstepMatch(settings.changed(changes), seed=2)
    result = match.run(240, until=lambda match: match.result.home.goals == 2)
    assert (result.home.goals, result.away.goals) == (2, 0)


@pytest.mark.parametrize(
    ("protocol", "ms", "metres"), [("rf-2016", 900, 0.26), ("lines", 210, 0.2)]
)
@pytest.mark.parametrize("move", MOVES)
def test_a_robot_whose_link_dies_soon_stands_still(protocol, ms, metres, move):
    for frames in (1, 10, 28):
        radio = connected(protocol)
        radio.play(move, frames=frames)
        (bench,), radio.down = radio.benches, Air(loss=1)
        assert not bench.idle
        place = bench.position
        radio.play(move, frames=ms // 30)
        assert bench.idle
        radio.play(move, frames=30)
        assert bench.position.distance(place) < metres


@both
@pytest.mark.parametrize("move", MOVES)
@pytest.mark.parametrize("how", ["stop", "standing", "silence"])
def test_a_move_ends_when_it_is_no_longer_wanted(protocol, move, how):
    radio = connected(protocol)
    radio.play(move, frames=3)
    if how == "stop":
        radio.bridge.stop(radio.now)
    elif how == "standing":
        radio.play(STILL)
    radio.wait(270 if how == "silence" else 100)
    for _ in range(200):
        assert radio.benches[0].idle
        radio.step()
    assert radio.bridge.settled


@both
def test_a_kick_outlives_later_commands_and_lost_packets(protocol):
    radio = connected(protocol)
    radio.down = Air(loss=1)
    radio.play(KICK)
    radio.play(SIDEWAYS, frames=2)
    radio.down = Air()
    radio.play(SIDEWAYS, frames=40)
    assert [length for _, length in radio.benches[0].pulses] == [120]


@both
def test_a_kick_runs_once_when_every_answer_is_lost_and_every_packet_doubled(protocol):
    radio = connected(protocol)
    radio.down, radio.up = Air(duplication=1), Air(loss=1)
    radio.play(KICK, frames=60)
    assert len(radio.benches[0].pulses) == 1


@both
def test_the_grabbers_move_once_and_are_clear_of_a_weak_kick(protocol):
    radio = connected(protocol)
    (bench,) = radio.benches
    bench.closed = 0.0
    radio.play(Command(ME, grabber=Grabber.CLOSE), frames=12)
    assert (bench.closed, bench.idle) == (1, True)
    radio.play(Command(ME, kick=0.5))
    while not bench.pulses or bench.motors.kicker:
        assert radio.now < 3
        radio.step()
    assert bench.closed < 0.05


@both
def test_a_program_moves_the_robot_as_written(protocol):
    radio = connected(protocol)
    steps = [Step("speed", 80), Step("right", 0.5), Step("spin", math.pi / 2), Step("kick", 0.1)]
    radio.down, radio.up = Air(3, loss=0.3), Air(4, duplication=0.5, splitting=0.5)
    receipt = radio.bridge.run(ME, steps, radio.now)
    (bench,) = radio.wait(8000).benches
    assert receipt.accepted
    assert bench.position.distance(Vec(0, -0.5)) < 0.07
    assert bench.heading == pytest.approx(math.pi / 2, abs=0.3)
    assert len(bench.pulses) == 1


@both
def test_the_status_has_round_trip_and_loss(protocol):
    radio = connected(protocol)
    (status,) = radio.bridge.statuses(radio.now)
    assert (status.connected, status.loss) == (True, 0)
    assert status.round_trip == pytest.approx(0.01)
    radio.up = Air(loss=0.5)
    assert 0.3 < radio.wait(10_000).bridge.statuses(radio.now)[0].loss < 0.7
    radio.up = Air(loss=1)
    assert not radio.wait(4000).bridge.statuses(radio.now)[0].connected
    assert ["no answer" in log.text for log in radio.bridge.take_logs()] == [True]


@both
def test_sending_keeps_within_a_slow_port(protocol):
    radio = connected(protocol, baud=2400)
    radio.play(SIDEWAYS, frames=300)
    assert sum(len(data) for _, data in radio.written) * 10 / 2400 < radio.now + 0.2
    assert radio.benches[0].position.y > 1


def test_a_deaf_robot_does_not_delay_another_on_its_radio():
    places = []
    for deaf in (False, True):
        radio = connected("rf-2016", 2)
        if deaf:
            del radio.benches[1]
        radio.play(SIDEWAYS, SIDEWAYS._replace(id=ROBOTS[1]), frames=60)
        places.append(radio.benches[0].position)
    assert places[0] == places[1]
    assert places[0].y > 1


def test_lines_robots_cannot_share_a_port():
    with pytest.raises(UserError, match="port of its own"):
        Bridge(robot_settings(2, protocol="lines"))


def test_the_end_of_one_lines_answer_does_not_answer_the_next_line():
    bridge = Bridge(robot_settings(1, protocol="lines"))
    assert bridge.poll(0) == {PORT: b"H\r"}
    bridge.receive(PORT, b"D" * 6, 0.01)
    bridge.command([KICK], 0.01)
    kick = bridge.poll(0.01)
    bridge.receive(PORT, b"D" * 4, 0.02)
    assert bridge.poll(0.08) == kick == {PORT: b"M 0 329 120 4 100 5 -100\r"}


@both
@pytest.mark.parametrize("restarts", [False, True])
def test_ten_thousand_commands_over_a_bad_radio(protocol, restarts):
    radio, random = connected(protocol), Random(3)
    faults = {"loss": 0.3, "corruption": 0.15, "duplication": 0.15, "splitting": 0.3}
    radio.down, radio.up = PlainAir(1, **faults), PlainAir(2, **faults)
    (bench,) = radio.benches
    asked, fired, driving, answering = 0, Counter(), 0, 0
    for frame in range(10_000):
        kicks = frame % 40 == 0
        asked += kicks
        pulses = len(bench.pulses)
        radio.play(SIDEWAYS._replace(kick=2.5 * kicks))
        fired[asked] += len(bench.pulses) - pulses
        assert radio.bridge.next_deadline() > (radio.ms - 10) / 1000  # or its thread would spin
        if protocol == "rf-2016":  # a damaged sign gets past the checksum of `lines`
            velocity, spin = bench.motion
            assert bench.motors.grabber <= 0
            assert velocity.y > -0.1
            assert abs(velocity.x) < 0.08
            assert abs(spin) < 1
        driving += bench.motion[0].y > 0.3
        answering += radio.bridge.statuses(radio.now)[0].connected
        if restarts and random.random() < 0.002:
            bench.mcu.restart()
        if restarts and random.random() < 0.005:
            radio.bridge = Bridge(radio.robots)

    assert max(fired.values()) == 1
    assert sum(fired.values()) > 0.7 * asked
    assert driving > 3000
    assert answering > 7500
