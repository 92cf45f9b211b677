"""Learns how noisy the ball's detections are."""

import math
from collections import deque

from robosoccer_core.geometry import Vec

# The median length of a second difference of positions, in standard deviations of one coordinate.
_MEDIAN = math.sqrt(12 * math.log(2))
_STEP = 1.03  # the factor by which one frame changes the estimate
_MAX_DEVIATION = 0.02  # m
_MAX_INTERVAL = 0.07  # s; over longer ones, the ball's own acceleration would pass for noise


class NoiseEstimator:
    """Estimates the ball's measurement noise, in m, by a running median, which resists outliers."""

    def __init__(self, least: float) -> None:
        self.deviation = self._least = least
        self._trail: deque[Vec] = deque(maxlen=3)

    def add(self, seen: Vec | None, seconds: float) -> None:
        if seen is None or seconds > _MAX_INTERVAL:
            self._trail.clear()
            return
        self._trail.append(seen)
        if len(self._trail) == 3:
            (ax, ay), (bx, by), (cx, cy) = self._trail
            noisier = math.hypot(ax - 2 * bx + cx, ay - 2 * by + cy) > _MEDIAN * self.deviation
            stepped = self.deviation * _STEP if noisier else self.deviation / _STEP
            self.deviation = max(min(stepped, _MAX_DEVIATION), self._least)
