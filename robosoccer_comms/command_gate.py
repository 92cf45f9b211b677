"""Decides whose commands reach each robot, and logs every kind of command that it drops."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection

from robosoccer_comms.driver import Log, Severity
from robosoccer_comms.safety import MAX_AGE, AgeFilter
from robosoccer_core.commands import Command, Commands
from robosoccer_core.identity import RobotId

MANUAL_HOLD = 0.5  # s for which a manual command keeps its robot from the planner
_TOLERATED_DROPS = 30  # in a row; the frame that calibrates the camera is always late
_LOG_PERIOD = 10.0  # s before the same thing is logged again


class CommandGate:
    """Filters commands. Each method returns those to send, or None.

    `clock` is the time by which they are stamped, and `steady` one that never steps.
    """

    def __init__(
        self, driven: Collection[RobotId], foreign_clock: bool, on_log: Callable[[Log], None]
    ) -> None:
        self.driven = driven
        self.stopped = False
        self._foreign_clock, self._on_log = foreign_clock, on_log
        self._age_filters: dict[str, AgeFilter] = defaultdict(lambda: AgeFilter(foreign_clock))
        self._faulty_in_a_row: Counter[str] = Counter()
        self._manual_until: dict[RobotId, float] = {}
        self._logged_at: dict[tuple[Severity, str, str], float] = {}

    def from_planner(
        self, topic: str, commands: Commands, clock: float, steady: float
    ) -> Commands | None:
        """Admits fresh commands. A few drops, as at a start, are not logged as errors."""
        tolerated = commands.stamp and self._faulty_in_a_row[topic] < _TOLERATED_DROPS
        severity = Severity.INFO if tolerated else Severity.ERROR
        self._faulty_in_a_row[topic] += 1
        if not self._is_fresh(topic, commands.stamp, clock, steady, severity):
            return None
        robots = self._for_driven_robots(topic, commands, steady, severity)
        if len(robots) == len(commands.robots):
            self._faulty_in_a_row[topic] = 0
        free = [each for each in robots if self._manual_until.get(each.id, -math.inf) < steady]
        return None if self.stopped else commands._replace(robots=tuple(free))

    def from_operator(
        self, topic: str, commands: Commands, clock: float, steady: float
    ) -> Commands | None:
        """Admits manual commands, which take their robots from the planner. No stamp is now."""
        error = Severity.ERROR
        if commands.stamp and not self._is_fresh(topic, commands.stamp, clock, steady, error):
            return None
        if not commands.robots:
            self._log(error, topic, "dropping commands for no robot", "fill in `robots`", steady)
        if not (robots := self._for_driven_robots(topic, commands, steady, error)):
            return None
        if self.stopped:
            why = "the emergency stop is latched"
            self._log(Severity.WARNING, topic, "dropping commands", why, steady)
            return None
        for robot in (each.id for each in robots):
            self._manual_until[robot] = steady + MANUAL_HOLD
            self._log(Severity.INFO, topic, f"driving {robot}", "its planner waits", steady)
        return Commands(commands.stamp or clock, commands.frame, robots)

    def _is_fresh(
        self, topic: str, stamp: float, clock: float, steady: float, severity: Severity
    ) -> bool:
        if self._age_filters[topic].admits(stamp, clock, steady):
            return True
        if not stamp:
            kind, why = "unstamped", "copy the stamp of the world that they answer"
        elif self._foreign_clock:
            kind, why = "stale", f"they are over {MAX_AGE:g} s late, or have only just begun"
        elif stamp > clock:
            kind, why = "early", f"their stamp is {stamp - clock:.2f} s in the future"
        else:
            kind, why = "stale", f"they are {clock - stamp:.2f} s old; the limit is {MAX_AGE:g} s"
        self._log(severity, topic, f"dropping {kind} commands", why, steady)
        return False

    def _for_driven_robots(
        self, topic: str, commands: Commands, steady: float, severity: Severity
    ) -> tuple[Command, ...]:
        for command in commands.robots:
            if command.id not in self.driven:
                why = f"this bridge drives {', '.join(map(str, self.driven)) or 'no robot'}"
                self._log(severity, topic, f"dropping commands for {command.id}", why, steady)
        return tuple(command for command in commands.robots if command.id in self.driven)

    def _log(self, severity: Severity, topic: str, event: str, why: str, steady: float) -> None:
        if steady >= self._logged_at.get((severity, topic, event), -math.inf) + _LOG_PERIOD:
            self._logged_at[severity, topic, event] = steady
            self._on_log(Log(severity, topic, f"{event}: {why}"))
