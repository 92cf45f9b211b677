"""The shortest way round what is known to stand on the field."""

import heapq
import math
from collections.abc import Sequence
from typing import NamedTuple

from robosoccer_core.geometry import Vec, distance_to_segment

_CORNERS = 8


class Obstacle(NamedTuple):
    centre: Vec
    clearance: float  # m that a robot's centre keeps from it


def route(start: Vec, goal: Vec, obstacles: Sequence[Obstacle], limit: float) -> list[Vec]:
    """Corners and then the goal, with x and y within `limit`. Straight, if there is no way."""
    corners = [
        centre + Vec.polar(math.tau * index / _CORNERS, 1.01 * room / math.cos(math.pi / _CORNERS))
        for centre, room in obstacles
        for index in range(_CORNERS)
    ]
    unvisited = {goal, *(corner for corner in corners if max(map(abs, corner)) < limit)}

    def clear(a: Vec, b: Vec) -> bool:
        """An end that is already too near may be left or reached, but by coming no nearer."""
        ends = {a, b} & {start, goal}
        return all(
            distance_to_segment(centre, a, b)
            >= min([room, *(0.98 * centre.distance(end) for end in ends)])
            for centre, room in obstacles
        )

    frontier = [(0.0, 0.0, [start])]
    while frontier:
        _, length, path = heapq.heappop(frontier)
        here = path[-1]
        if len(path) > 1 and (here not in unvisited or not clear(path[-2], here)):
            continue
        if here == goal:
            return path[1:] or [goal]
        unvisited.discard(here)
        for there in unvisited:
            further = length + here.distance(there)
            heapq.heappush(frontier, (further + there.distance(goal), further, [*path, there]))
    return [goal]
