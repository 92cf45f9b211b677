"""Why a robot does what it does."""

from typing import NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId


class Decision(NamedTuple):
    id: RobotId
    role: str = ""
    goal: str = ""
    action: str = ""
    failed: tuple[str, ...] = ()  # the preconditions that ruled out better actions
    utilities: tuple[tuple[str, float], ...] = ()  # every option that was weighed
    target: Vec | None = None  # m, where it is heading


class Decisions(NamedTuple):
    stamp: float  # s, when the frame behind these decisions was captured
    frame: int
    robots: tuple[Decision, ...]
