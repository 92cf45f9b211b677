"""What a planner asks of its robots, and what they report back."""

from enum import IntEnum
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import RobotId


class Grabber(IntEnum):
    """What the grabbers should do."""

    KEEP = 0
    OPEN = 1
    CLOSE = 2


class Command(NamedTuple):
    """What one robot should do until the next frame. The defaults stand still.

    Vectors are in the robot's own frame: x forward, y to its left.
    """

    id: RobotId
    velocity: Vec = ZERO  # m/s
    spin: float = 0.0  # rad/s
    # m/s to give the ball. A run of commands that ask for a kick is one kick; it opens the
    # grabbers first.
    kick: float = 0.0
    grabber: Grabber = Grabber.KEEP
    # What is left of the move that `velocity` and `spin` begin, for robots that only take steps.
    travel: Vec = ZERO  # m
    turn: float = 0.0  # rad


class Commands(NamedTuple):
    stamp: float  # s, when the frame behind these commands was captured
    frame: int
    robots: tuple[Command, ...]


class CommandsSent(NamedTuple):
    commands: Commands
    latency: float  # s from their frame's capture to the bytes being written; NaN if they wait


class RobotStatus(NamedTuple):
    """The state of one robot's link, and what its sensors last reported."""

    id: RobotId
    connected: bool = False  # it has answered lately
    has_ball: bool | None = None  # its ball sensor; None if it does not say
    battery: float | None = None  # V
    round_trip: float | None = None  # s
    loss: float = 0.0  # share of recent packets that went unanswered


class RobotStatuses(NamedTuple):
    stamp: float  # s, on the bridge's clock
    robots: tuple[RobotStatus, ...]
