"""Words for the bricks' integer log records and collision reports."""

from collections.abc import Sequence

from robosoccer_comms.driver import Severity
from robosoccer_comms.protocols.nxt import BUMPERS

ANNOUNCE, REFUSED, KICK_LOST = 1000, 1001, 1002

_RCX, _NXT = 0, 1
_TEXTS = {
    (_RCX, 1): "started",
    (_RCX, 4): "saw garbled pulses; shield the light sensors",
    (_NXT, REFUSED): "refused a message of type",
    (_NXT, KICK_LOST): "a kick was not confirmed, and is not repeated",
    (_NXT, 1003): "saw garbled pulses; shield the light sensors",
    (_NXT, 1004): "the RCX does not answer; start its program, and check the light levels",
}
_SEVERITIES = dict(enumerate((Severity.DEBUG, Severity.INFO, Severity.WARNING)))
_BUMPERS = dict(enumerate(BUMPERS))


def describe_log(
    source: int, severity: int, number: int, details: Sequence[int]
) -> tuple[Severity, str]:
    brick = "RCX" if source == _RCX else "NXT"
    words = (f"{brick} log {number}:", _TEXTS.get((source, number)), *map(str, details))
    return _SEVERITIES.get(severity, Severity.ERROR), " ".join(filter(None, words)).rstrip(":")


def describe_collision(sensor: int) -> tuple[Severity, str]:
    return Severity.WARNING, f"collision at {_BUMPERS.get(sensor, '?')} ({sensor})"
