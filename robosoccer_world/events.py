"""What the referee records of a match."""

from enum import Enum
from typing import NamedTuple

from robosoccer_core.identity import Team


class EventKind(str, Enum):
    GOAL = "goal"
    FOUL = "foul"
    STUCK_BALL = "stuck ball"
    LOST_BALL = "lost ball"
    HALF_TIME = "half time"
    FULL_TIME = "full time"
    PERSON = "person"  # a call that overruled the referee

    def __str__(self) -> str:
        return self.value


class Event(NamedTuple):
    kind: EventKind
    team: Team | None  # that scored, fouled, or was awarded something by a person
    clock: float  # s of match time
    reason: str
