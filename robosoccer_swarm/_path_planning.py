"""Path planning: A* on the visibility graph of round obstacles."""

import heapq
import math
from collections.abc import Sequence

from robosoccer_core.geometry import Vec, distance_to_segment

_CORNERS = 8  # of the polygon round each obstacle
_OUTSET, _INSET = 1.01, 0.98  # factors on a clearance, so that a path may graze it


def plan_path(
    start: Vec, goal: Vec, obstacles: Sequence[Vec], room: float, limit: float
) -> list[Vec]:
    """Returns waypoints ending at `goal`, or only that if there is no way.

    They keep `room` m from each obstacle's centre, and x and y within `limit` m.
    """
    step, radius = math.tau / _CORNERS, _OUTSET * room / math.cos(math.pi / _CORNERS)
    corners = [each + Vec.polar(step * n, radius) for each in obstacles for n in range(_CORNERS)]
    unvisited = {goal, *(corner for corner in corners if max(map(abs, corner)) < limit)}

    def clear(a: Vec, b: Vec) -> bool:
        """Whether a leg is free. One from or to an end that is too near may come no nearer."""
        ends = {a, b} & {start, goal}
        return all(
            distance_to_segment(centre, a, b)
            >= min([room, *(_INSET * centre.distance(end) for end in ends)])
            for centre in obstacles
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
