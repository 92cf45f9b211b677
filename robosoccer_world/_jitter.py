"""Learns how noisy the ball's detections are."""

import math
from collections import deque

from robosoccer_core.geometry import Vec

# The median length of a second difference of positions, in standard deviations of one coordinate.
_MEDIAN_BEND = math.sqrt(12 * math.log(2))
_STEP = 1.03
_NOISIEST = 0.02  # m
_LONGEST_FRAME = 0.07  # s; over longer ones, the ball's own acceleration would pass for noise


class Jitter:
    """Follows a median, so that kicks and false detections hardly move it."""

    def __init__(self, least: float) -> None:
        self.deviation = self._least = least
        self._trail: deque[Vec] = deque(maxlen=3)

    def add(self, seen: Vec | None, seconds: float) -> None:
        if seen is None or seconds > _LONGEST_FRAME:
            self._trail.clear()
            return
        self._trail.append(seen)
        if len(self._trail) == 3:
            (ax, ay), (bx, by), (cx, cy) = self._trail
            rough = math.hypot(ax - 2 * bx + cx, ay - 2 * by + cy) > _MEDIAN_BEND * self.deviation
            deviation = min(self.deviation * _STEP, _NOISIEST) if rough else self.deviation / _STEP
            self.deviation = max(deviation, self._least)
