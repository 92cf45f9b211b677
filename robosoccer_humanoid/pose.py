"""The walk's pose: `Pose2D` as three plain numbers, as `Motion.odometry` returns it."""

from __future__ import annotations

import math
from typing import NamedTuple

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.pose import Pose2D


class FlatPose(NamedTuple):
    x: float = 0.0  # m
    y: float = 0.0  # m
    heading: float = 0.0  # rad

    @property
    def position(self) -> Vec:
        return Vec(self.x, self.y)

    @property
    def pose2d(self) -> Pose2D:
        return Pose2D(self.position, self.heading)

    def moved(self, x: float, y: float = 0.0, turn: float = 0.0) -> FlatPose:
        """Returns the pose after a move in its own frame."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        heading = wrap_angle(self.heading + turn)
        return FlatPose(self.x + cos * x - sin * y, self.y + sin * x + cos * y, heading)

    def seen_from(self, origin: FlatPose) -> FlatPose:
        """Returns the move that leads from `origin` to here."""
        (x, y), turn = self.pose2d.relative_to(origin.pose2d)
        return FlatPose(x, y, turn)

    def towards(self, other: FlatPose, share: float) -> FlatPose:
        """Interpolates: a `share` of 0 gives this pose, and 1 gives `other`."""
        return FlatPose(
            self.x + share * (other.x - self.x),
            self.y + share * (other.y - self.y),
            wrap_angle(self.heading + share * wrap_angle(other.heading - self.heading)),
        )


ORIGIN = FlatPose()
Pose = FlatPose
