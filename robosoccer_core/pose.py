"""A position and a heading in the plane, and the transforms between frames that it defines."""

from __future__ import annotations

from typing import NamedTuple

from robosoccer_core.aliases import alias_members
from robosoccer_core.geometry import ZERO, Vec, wrap_angle


@alias_members(to_inner="to_local", to_outer="to_world", since="relative_to")
class Pose2D(NamedTuple):
    """A pose in some world frame. Its own, local frame has x forwards and y to the left."""

    position: Vec = ZERO  # m
    heading: float = 0.0  # rad, counter-clockwise from x

    def to_world(self, point: Vec) -> Vec:
        """Transforms a point from the local frame to the world frame."""
        return self.position + point.rotated(self.heading)

    def to_local(self, point: Vec) -> Vec:
        """Transforms a point from the world frame to the local frame."""
        return (point - self.position).rotated(-self.heading)

    def ahead(self, distance: float) -> Vec:
        """Returns the point `distance` m straight ahead, in the world frame."""
        return self.position + Vec.polar(self.heading, distance)

    def moved(self, step: Pose2D) -> Pose2D:
        """Returns the pose after `step`, which is given in the local frame."""
        return Pose2D(self.to_world(step.position), wrap_angle(self.heading + step.heading))

    def relative_to(self, earlier: Pose2D) -> Pose2D:
        """Returns this pose in the local frame of `earlier`: the inverse of `moved`."""
        return Pose2D(earlier.to_local(self.position), wrap_angle(self.heading - earlier.heading))

    def mirrored(self) -> Pose2D:
        """Returns the pose turned by half a turn about the world's origin."""
        return Pose2D(-self.position, (-Vec.polar(self.heading)).angle)
