"""The geometry of the pitch, shared by the referee and the planners.

A `side` is the sign of x at one end: -1 for the left goal and +1 for the right.
"""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.settings.game import Pitch


def goal_centre(pitch: Pitch, side: float) -> Vec:
    """The middle of the goal line."""
    return Vec(side * pitch.length / 2, 0.0)


def goal_posts(pitch: Pitch, side: float) -> tuple[Vec, Vec]:
    """The post at negative y, then the one at positive y."""
    x, y = side * pitch.length / 2, pitch.goal_width / 2
    return Vec(x, -y), Vec(x, y)


def penalty_spot(pitch: Pitch, side: float) -> Vec:
    """Where the ball lies for a penalty at the goal on `side`."""
    return Vec(side * pitch.length * (0.5 - pitch.penalty_share), 0.0)


def depth_in_defence_area(pitch: Pitch, side: float, point: Vec) -> float:
    """How far `point` is inside the area's front and side lines; negative outside."""
    if not pitch.has_defence_areas:
        return -math.inf
    past_front = side * point.x - (pitch.length / 2 - pitch.defence_depth)
    return min(past_front, pitch.defence_width / 2 - abs(point.y))


def in_defence_area(pitch: Pitch, side: float, point: Vec, margin: float = 0.0) -> bool:
    """Whether `point` is in the area, grown by `margin`. Never on a pitch without areas."""
    return depth_in_defence_area(pitch, side, point) + margin > 0


def outside_defence_area(pitch: Pitch, side: float, point: Vec, margin: float = 0.0) -> Vec:
    """The nearest point that is not in the area, grown by `margin`."""
    if not in_defence_area(pitch, side, point, margin):
        return point
    by_front = Vec(side * (pitch.length / 2 - pitch.defence_depth - margin), point.y)
    by_flank = Vec(point.x, math.copysign(pitch.defence_width / 2 + margin, point.y))
    if abs(by_flank.y) > pitch.width / 2:
        return by_front
    return min(by_front, by_flank, key=point.distance)


def inside_walls(pitch: Pitch, point: Vec, margin: float = 0.0) -> Vec:
    """The nearest point that is `margin` or more from the side walls and the goal lines."""
    x, y = max(pitch.length / 2 - margin, 0.0), max(pitch.width / 2 - margin, 0.0)
    return Vec(clamp(point.x, -x, x), clamp(point.y, -y, y))


def wall_distance(pitch: Pitch, point: Vec) -> float:
    """To the nearest side wall or goal line; negative beyond it."""
    return min(pitch.length / 2 - abs(point.x), pitch.width / 2 - abs(point.y))
