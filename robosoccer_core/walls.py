"""The straight walls of a convex outline."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec, clamp

TOLERANCE = 1e-9
"""Metres, or a cosine, below which a difference is only rounding."""


class Wall(NamedTuple):
    start: Vec
    end: Vec
    normal: Vec  # of length 1, pointing into the pitch
    offset: float  # m from the origin to the wall's line

    def distance(self, point: Vec) -> float:
        """Returns the metres from the wall's line to `point`, negative beyond the wall."""
        return self.normal.dot(point) + self.offset


def walls_of(corners: Sequence[Vec]) -> tuple[Wall, ...]:
    """Returns a wall from each corner to the next, given them counter-clockwise."""
    walls = []
    for start, end in zip(corners, [*corners[1:], *corners[:1]], strict=True):
        if start != end:
            normal = (end - start).left().unit()
            walls.append(Wall(start, end, normal, -normal.dot(start)))
    return tuple(walls)


def nearest_on_walls(walls: Sequence[Wall], point: Vec, margin: float) -> Vec:
    """Returns the nearest point on the outline shrunk by `margin`; the origin if none is left."""
    candidates = []
    for wall in walls:
        foot, along = point + wall.normal * (margin - wall.distance(point)), wall.normal.left()
        low, high = -math.inf, math.inf  # how far the other walls let it slide along this one
        for other in walls:
            slope, lacking = other.normal.dot(along), margin - other.distance(foot)
            if slope > TOLERANCE:
                low = max(low, lacking / slope)
            elif slope < -TOLERANCE:
                high = min(high, lacking / slope)
        if low <= high and margin <= wall.offset:
            candidates.append(foot + along * clamp(0.0, low, high))
    return min(candidates, key=point.distance, default=ZERO)
