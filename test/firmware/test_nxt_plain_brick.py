"""The bridge against a brick that knows only LEGO's telegrams and the paper's messages."""

import math
import struct

import pytest

from robosoccer_comms.bridge import Bridge
from robosoccer_comms.driver import Severity, Step
from robosoccer_core.commands import Command
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings.robots import RobotSettings

ROBOT = RobotId(next(iter(Team)), 0)
ACK, MOVE, SPIN, STOP, KICK = range(5)


class PlainBrick:
    """It shares no code with the bridge, and fails on any telegram that is not exact."""

    def __init__(self, *mail, misses=(), delay=0):
        self.bridge = Bridge({ROBOT: RobotSettings(protocol="nxt")}, seed=0)
        self.mail, self.heard, self.misses, self.delay = list(mail), [], list(misses), delay
        self.tick, self.acks_due = 0, []

    def run(self, seconds, command=None):
        for tick in range(seconds * 100):
            self.tick = tick
            self.mail += [[ACK, 0]] * self.acks_due.count(tick - 1)
            self.bridge.command([command] if command else [], tick / 100)
            data = self.bridge.poll(tick / 100).get("sim", b"")
            while data:
                end = 2 + int.from_bytes(data[:2], "little")
                self.bridge.receive("sim", self.answer(data[2:end]), tick / 100)
                data = data[end:]

    def answer(self, telegram):
        if telegram == bytes.fromhex("00 13 0a 00 01"):
            if not self.mail:
                return bytes.fromhex("40 00 02 13 40") + bytes(61)
            words = self.mail.pop(0)
            data = struct.pack(f">{len(words)}i", *words) + b"\0"
            return bytes.fromhex("40 00 02 13 00 00") + bytes([len(data)]) + data.ljust(59, b"\0")
        assert telegram[:4] == bytes([0x80, 0x09, 0, len(telegram) - 4])
        assert telegram[-1] == 0
        words = [word for (word,) in struct.iter_unpack(">i", telegram[4:-1])]
        self.heard.append(words)
        if words[0] in self.misses:
            self.misses.remove(words[0])
        elif words[0] != MOVE:
            self.acks_due.append(self.tick + self.delay)
        return b""


def test_steps_become_the_papers_messages():
    brick = PlainBrick()
    steps = [Step("right", 0.1), Step("speed", 255), Step("spin", -math.pi / 2), Step("kick", 0.2)]
    receipt = brick.bridge.run(ROBOT, [*steps, Step("stop")], 0)
    brick.run(3)
    assert brick.heard == [
        [STOP, 0],
        [MOVE, 2, 270, 100],
        [STOP, 0],
        [SPIN, 2, -90, 160],
        [KICK, 0],
        [STOP, 0],
    ]
    assert receipt.accepted


def test_a_program_waits_until_the_brick_listens():
    brick = PlainBrick(misses=[STOP] * 3)
    receipt = brick.bridge.run(ROBOT, [Step("kick", 0.1)], 0)
    brick.run(4)
    assert brick.heard == [[STOP, 0]] * 4 + [[KICK, 0]]
    assert receipt.accepted


@pytest.mark.parametrize("delay", [0, 50, 130])
def test_a_lost_kick_is_not_resent_nor_acknowledged_by_an_earlier_message(delay):
    brick = PlainBrick([ACK, 0], misses=[KICK], delay=delay)
    receipt = brick.bridge.run(ROBOT, [Step("kick", 0.1)], 0)
    brick.run(20)
    assert brick.heard[-2:] == [[KICK, 0], [STOP, 0]]
    assert brick.heard.count([KICK, 0]) == 1
    assert (receipt.closed, receipt.accepted) == (True, False)


@pytest.mark.parametrize("step", [Step("spin", math.nan), Step("speed", 256), Step("open")])
def test_a_bad_step_is_refused_before_sending(step):
    with pytest.raises(UserError, match=step.name):
        PlainBrick().bridge.run(ROBOT, [step], 0)


def test_velocities_are_withheld_with_a_warning():
    brick = PlainBrick()
    brick.run(10, Command(ROBOT, Vec(0.3, 0)))
    [log] = brick.bridge.take_logs()
    assert log.severity == Severity.WARNING
    assert "robosoccer flash" in log.text
    assert brick.heard == []


def test_log_records_and_collisions_become_logs():
    brick = PlainBrick([2, 5, 0, 3, 77, 8, 9], [2, 3, 1, 1, 5], [1, 1, 4])
    brick.run(1)
    assert [(log.severity, log.text) for log in brick.bridge.take_logs()] == [
        (Severity.ERROR, "RCX log 77: 8 9"),
        (Severity.INFO, "NXT log 5"),
        (Severity.WARNING, "collision at rear (4)"),
    ]
