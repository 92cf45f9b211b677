"""A place and a heading on the ground, flat for the walk's sums. The mind has its own type."""

from __future__ import annotations

import math
from typing import NamedTuple

from robosoccer_core.geometry import Vec, wrap_angle


class Pose(NamedTuple):
    x: float = 0.0
    y: float = 0.0
    heading: float = 0.0

    @property
    def position(self) -> Vec:
        return Vec(self.x, self.y)

    def moved(self, x: float, y: float = 0.0, turn: float = 0.0) -> Pose:
        """After a move that is given in this pose's own frame."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        heading = wrap_angle(self.heading + turn)
        return Pose(self.x + cos * x - sin * y, self.y + sin * x + cos * y, heading)

    def seen_from(self, origin: Pose) -> Pose:
        """The move that leads from `origin` to here."""
        cos, sin = math.cos(origin.heading), math.sin(origin.heading)
        x, y = self.x - origin.x, self.y - origin.y
        return Pose(cos * x + sin * y, cos * y - sin * x, wrap_angle(self.heading - origin.heading))

    def towards(self, other: Pose, share: float) -> Pose:
        return Pose(
            self.x + share * (other.x - self.x),
            self.y + share * (other.y - self.y),
            wrap_angle(self.heading + share * wrap_angle(other.heading - self.heading)),
        )


ORIGIN = Pose()
