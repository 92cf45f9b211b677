import pytest

from robosoccer_comms.command_gate import MANUAL_HOLD, CommandGate
from robosoccer_comms.driver import Severity
from robosoccer_core.commands import Command, Commands
from robosoccer_core.identity import RobotId, Team

BLUE, YELLOW, STRANGER = RobotId(Team.BLUE, 0), RobotId(Team.YELLOW, 0), RobotId(Team.BLUE, 3)
NOW = 1000.0


class Gate:
    def __init__(self, foreign_clock=False):
        self.logs = []
        self.gate = CommandGate([BLUE, YELLOW], foreign_clock, self.logs.append)

    def person(self, stamp, *robots):
        return self.gate.from_operator("manual", commands(stamp, robots), NOW, 0.0)

    def planner(self, stamp, *robots, at=0.0, topic="home"):
        sent = self.gate.from_planner(topic, commands(stamp, robots), NOW + at, at)
        return sent and [command.id for command in sent.robots]


def commands(stamp, robots):
    return Commands(stamp, 0, tuple(map(Command, robots)))


@pytest.mark.parametrize("foreign_clock", [False, True])
def test_an_unstamped_manual_command_is_taken_as_of_now(foreign_clock):
    assert Gate(foreign_clock).person(0.0, BLUE) == commands(NOW, [BLUE])


def test_a_manual_command_overrules_its_robot_s_planner_for_a_moment_and_says_so():
    gate, later = Gate(), MANUAL_HOLD + 0.01
    gate.person(0.0, BLUE)
    assert gate.planner(NOW, BLUE, YELLOW) == [YELLOW]
    assert gate.planner(NOW + later, BLUE, YELLOW, at=later) == [BLUE, YELLOW]
    assert list(map(str, gate.logs)) == ["manual: driving blue_0: its planner waits"]


@pytest.mark.parametrize(
    ("stamp", "robots", "stopped", "words"),
    [
        (NOW - 2, [BLUE], False, "2.00 s old"),
        (NOW + 3, [BLUE], False, "3.00 s in the future"),
        (0.0, [STRANGER], False, "blue_3: this bridge drives blue_0, yellow_0"),
        (0.0, [], False, "fill in `robots`"),
        (0.0, [BLUE], True, "the emergency stop is latched"),
    ],
)
def test_a_dropped_manual_command_is_logged_once_and_overrules_nobody(
    stamp, robots, stopped, words
):
    gate = Gate()
    gate.gate.stopped = stopped
    assert [gate.person(stamp, *robots) for _ in range(3)] == [None] * 3
    (log,) = gate.logs
    assert words in log.text
    assert log.severity >= Severity.WARNING
    gate.gate.stopped = False
    assert gate.planner(NOW, BLUE) == [BLUE]


def test_an_unknown_robot_does_not_hold_up_a_known_one():
    assert Gate().person(NOW, STRANGER, BLUE) == commands(NOW, [BLUE])
    assert Gate().planner(NOW, STRANGER, BLUE) == [BLUE]


def test_a_planner_that_stays_late_is_an_error_even_beside_one_that_is_not():
    gate = Gate()
    for _ in range(40):
        assert gate.planner(NOW - 1, YELLOW, topic="away") is None
        assert gate.planner(NOW, BLUE) == [BLUE]
    assert [log[:2] for log in gate.logs] == [(Severity.INFO, "away"), (Severity.ERROR, "away")]


@pytest.mark.parametrize("foreign_clock", [False, True])
def test_a_planner_must_stamp_its_commands(foreign_clock):
    gate = Gate(foreign_clock)
    assert not any(gate.planner(0.0, BLUE, at=frame / 30) for frame in range(60))
    (log,) = gate.logs
    assert (log.severity, "copy the stamp" in log.text) == (Severity.ERROR, True)


def test_no_planner_is_heard_during_a_stop():
    gate = Gate()
    gate.gate.stopped = True
    assert gate.planner(NOW, BLUE) is None
