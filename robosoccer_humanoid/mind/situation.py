"""What a player knows at this step, which its states read, and the wishes that they write."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.mind.ball import BallFilter
from robosoccer_humanoid.mind.interface import (
    Abilities,
    Game,
    HeadAngles,
    MotionRequest,
    Pose,
    Posture,
    Role,
)
from robosoccer_humanoid.mind.localisation import Localiser

BALL_LOST = 4.0
"""Seconds unseen after which a player no longer counts on its own ball."""


class Tactics(NamedTuple):
    curved_approach: bool = True  # or straight at the ball, and then round it
    switching_roles: bool = True  # or each number keeps its role


@dataclass
class Situation:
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
    barred_until: float = -math.inf  # the other team is kicking off
    post_seen_at: float = -math.inf
    swerve: float = 0.0  # rad by which the kick is aimed aside, to get past a robot
    left_foot: bool = False  # the one that it is lining up
    request: MotionRequest = field(default_factory=MotionRequest)
    head: HeadAngles = field(default_factory=HeadAngles)

    @property
    def pose(self) -> Pose:
        return self.localiser.pose

    @property
    def sees_ball(self) -> bool:
        return self.own_ball.age < BALL_LOST

    @property
    def confused(self) -> bool:
        return self.localiser.confused or self.localiser.lost
