"""What an NXT's reports say about its wheels and sensors."""

from typing import NamedTuple

from robosoccer_comms.protocols.nxt import BUMPERS, Report
from robosoccer_core.settings.nxt import Nxt

_AT_TAPE = 1 << len(BUMPERS)
_NO_ECHO = 255


class Readings(NamedTuple):
    stamp: float  # s, when they were asked for
    tachos: tuple[int, ...]  # ports A to C; they count on when the brick restarts
    bumpers: frozenset[str]  # pressed at any time since the report before
    light: float | None  # of the floor, 0 to 1; None with no such sensor
    distance: float | None  # m to the nearest echo; None if there is none
    at_tape: bool  # it has stopped itself, and has not yet been backed off


class ReportReader:
    """Give it reports in the order in which they were made."""

    def __init__(self, settings: Nxt) -> None:
        self.latest: Readings | None = None
        self._swarm = settings.layout == "swarm"
        self._uptime = 0
        self._earlier_tachos: tuple[int, ...] = (0, 0, 0)

    def take(self, report: Report, stamp: float) -> None:
        if self.latest and report.uptime < self._uptime:
            self._earlier_tachos = self.latest.tachos
        self._uptime = report.uptime
        tachos = report.tacho_a, report.tacho_b, report.tacho_c
        self.latest = Readings(
            stamp,
            tuple(old + new for old, new in zip(self._earlier_tachos, tachos, strict=True)),
            frozenset(name for bit, name in enumerate(BUMPERS) if report.flags >> bit & 1),
            report.light / 100 if self._swarm else None,
            report.echo / 100 if self._swarm and report.echo < _NO_ECHO else None,
            bool(report.flags & _AT_TAPE),
        )
