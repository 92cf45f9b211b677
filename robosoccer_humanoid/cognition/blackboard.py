"""The blackboard: what a player's states read at each step, and the requests that they write."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition.ball_filter import BallFilter
from robosoccer_humanoid.cognition.interface import (
    Abilities,
    Game,
    HeadAngles,
    MotionRequest,
    Posture,
    Role,
)
from robosoccer_humanoid.cognition.localisation import Localiser

BALL_LOST = 4.0
"""Seconds unseen after which a player no longer counts on its own ball."""


class Tactics(NamedTuple):
    """Switches for the baselines that `robosoccer bench humanoid` compares with."""

    curved_approach: bool = True  # or straight at the ball, and then round it
    switching_roles: bool = True  # or each number keeps its role


@dataclass
class Blackboard:
    number: int
    abilities: Abilities
    tactics: Tactics
    localiser: Localiser
    own_ball: BallFilter
    role: Role
    time: float = 0.0
    game: Game = field(default_factory=Game)
    posture: Posture = Posture.UPRIGHT
    ball: Vec | None = None  # in the robot's frame: its own, or else a teammate's
    obstacles: tuple[Vec, ...] = ()  # in the robot's frame
    chases: bool = False  # the ball is this player's to go for
    barred_until: float = -math.inf  # while the other team is kicking off
    post_seen_at: float = -math.inf
    swerve: float = 0.0  # rad by which the kick is aimed aside, to get past a robot
    left_foot: bool = False  # the one that it is lining up
    request: MotionRequest = field(default_factory=MotionRequest)
    head: HeadAngles = field(default_factory=HeadAngles)

    @property
    def pose(self) -> Pose2D:
        return self.localiser.pose

    @property
    def sees_ball(self) -> bool:
        return self.own_ball.age < BALL_LOST

    @property
    def confused(self) -> bool:
        return self.localiser.confused or self.localiser.lost


Situation = Blackboard
