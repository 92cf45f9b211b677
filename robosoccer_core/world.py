"""The tracked state of play: all that a planner knows about the pitch."""

from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import MAX_TEAM_SIZE, RobotId, Team

ALL_ROBOTS = tuple(RobotId(team, number) for team in Team for number in range(MAX_TEAM_SIZE))
PATH_STEP = 0.1
"""Seconds between the points of `Ball.path`."""


class Ball(NamedTuple):
    position: Vec  # m
    velocity: Vec = ZERO  # m/s
    age: float = 0.0  # s since it was last seen
    uncertainty: float = 0.0  # m, one standard deviation of the position
    holder: RobotId | None = None  # the robot that has it in its grabbers
    path: tuple[Vec, ...] = ()  # PATH_STEP apart from now until it stops; one point if held


class Robot(NamedTuple):
    id: RobotId
    position: Vec  # m
    heading: float = 0.0  # rad
    velocity: Vec = ZERO  # m/s, in the pitch frame
    spin: float = 0.0  # rad/s
    age: float = 0.0  # s since it was last seen
    uncertainty: float = 0.0  # m, one standard deviation of the position


class World(NamedTuple):
    stamp: float  # s, when the frame behind this state was captured
    frame: int  # its number
    ball: Ball | None  # None while it is absent
    robots: tuple[Robot, ...]  # only those that are on the pitch
    lead: float = 0.0  # s, how far past `stamp` everything has been predicted

    def robot(self, wanted: RobotId) -> Robot | None:
        return next((robot for robot in self.robots if robot.id == wanted), None)

    def team(self, team: Team) -> tuple[Robot, ...]:
        return tuple(robot for robot in self.robots if robot.id.team is team)
