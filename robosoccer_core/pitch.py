"""The geometry of the pitch, shared by the referee and the planners.

A `side` is the sign of x at one end: -1 for the left goal and +1 for the right.
"""

import math

from robosoccer_core.games import Line, closed, end_box
from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.settings.game import Pitch
from robosoccer_core.walls import nearest_on_walls


def outline(pitch: Pitch) -> Line:
    """Returns the foot of the walls as a closed line, counter-clockwise, across the goal mouths."""
    return closed([wall.start for wall in pitch.walls])


def markings(pitch: Pitch) -> list[Line]:
    """Returns the game's lines within the outline, such as the halfway line."""
    return pitch.game.markings(pitch)


def goal_outline(pitch: Pitch, side: float) -> Line:
    """Returns the goal's three walls, from post to post."""
    line = pitch.length / 2
    return end_box(side * line, side * (line + pitch.goal_depth), pitch.goal_width)


def goal_centre(pitch: Pitch, side: float) -> Vec:
    """Returns the middle of the goal line."""
    return Vec(side * pitch.length / 2, 0.0)


def goal_posts(pitch: Pitch, side: float) -> tuple[Vec, Vec]:
    """Returns the post at negative y, then the one at positive y."""
    x, y = side * pitch.length / 2, pitch.goal_width / 2
    return Vec(x, -y), Vec(x, y)


def penalty_spot(pitch: Pitch, side: float) -> Vec:
    """Returns where the ball lies for a penalty at the goal on `side`."""
    return Vec(side * pitch.length * (0.5 - pitch.penalty_share), 0.0)


def depth_in_defence_area(pitch: Pitch, side: float, point: Vec) -> float:
    """Returns the metres from the area's front or side line in to `point`; negative outside."""
    if not pitch.has_defence_areas:
        return -math.inf
    past_front = side * point.x - (pitch.length / 2 - pitch.defence_depth)
    return min(past_front, pitch.defence_width / 2 - abs(point.y))


def in_defence_area(pitch: Pitch, side: float, point: Vec, margin: float = 0.0) -> bool:
    """Whether `point` is in the area, grown by `margin`. Never on a pitch without areas."""
    return depth_in_defence_area(pitch, side, point) + margin > 0


def outside_defence_area(pitch: Pitch, side: float, point: Vec, margin: float = 0.0) -> Vec:
    """Returns the nearest point that is not in the area, grown by `margin`."""
    if not in_defence_area(pitch, side, point, margin):
        return point
    by_front = Vec(side * (pitch.length / 2 - pitch.defence_depth - margin), point.y)
    by_flank = Vec(point.x, math.copysign(pitch.defence_width / 2 + margin, point.y))
    behind_corner = any(wall.distance(by_flank) < 0 for wall in pitch.corner_walls)
    if behind_corner or abs(by_flank.y) > pitch.width / 2:
        return by_front
    return min(by_front, by_flank, key=point.distance)


def inside_walls(pitch: Pitch, point: Vec, margin: float = 0.0) -> Vec:
    """Returns the nearest point that is `margin` m or more from the walls and the goal lines."""
    x, y = max(pitch.length / 2 - margin, 0.0), max(pitch.width / 2 - margin, 0.0)
    clamped = Vec(clamp(point.x, -x, x), clamp(point.y, -y, y))
    for wall in pitch.corner_walls:
        if wall.distance(clamped) < margin:
            return nearest_on_walls(pitch.walls, point, margin)
    return clamped


def wall_distance(pitch: Pitch, point: Vec) -> float:
    """Returns the metres to the nearest wall or goal line, negative beyond it."""
    distance = min(pitch.length / 2 - abs(point.x), pitch.width / 2 - abs(point.y))
    for wall in pitch.corner_walls:
        distance = min(distance, wall.distance(point))
    return distance
