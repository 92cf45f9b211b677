"""What robots say to each other. Everybody hears everything, and anything may be lost."""

from typing import NamedTuple

from robosoccer_core.identity import RobotId
from robosoccer_swarm.odometry import Pose
from robosoccer_swarm.states import FREE, State


class AskLocations(NamedTuple):
    caller: RobotId


class Location(NamedTuple):
    """The answer to `AskLocations`. Robots also offer it unasked, which shows that they live."""

    robot: RobotId
    pose: Pose
    uncertainty: float  # m
    state: State
    partner: RobotId | None  # whom it helps, or is helped by

    @property
    def busy(self) -> bool:
        return self.state not in FREE


class Help(NamedTuple):
    caller: RobotId
    helper: RobotId
    pose: Pose  # the caller's


class Arrived(NamedTuple):
    helper: RobotId
    caller: RobotId


Exchange = AskLocations | Location | Help | Arrived
