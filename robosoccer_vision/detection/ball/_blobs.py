"""Whether a spot of the ball's colour has the ball's size and outline."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from robosoccer_vision.detection.patches import Floats, Grid

_CELLS_IN_RADIUS = 3
_SIDE = 31  # cells
# Lengths in radii of the ball.
_CORE = 0.8
_NEAR = 2.2  # within which arms are looked for; the background lies beyond
_HALO, _RING = 2.5, 2.33
_LONGEST_ARM = 1.5

_NOISE, _FULL = 0.15, 0.85  # shares of the core's contrast, below and above which all is alike
_JOINING = np.ones((2, 2), np.uint8)  # parts with no more than a cell between them are one blob


class Blob(NamedTuple):
    """The area round a spot that has at least half of its contrast."""

    length: float  # in diameters of the ball
    width: float
    arms: float  # 0 for a disc or an ellipse, and about 0.2 for a cross
    clutter: float  # area in the patch that has that contrast too, in areas of the ball


class BlobMeter:
    """Measures blobs in patches that were cut on `grid`, centred on a spot."""

    def __init__(self, radius: float) -> None:
        cell = radius / _CELLS_IN_RADIUS
        self.grid = Grid(_SIDE * cell, _SIDE * cell, cell)
        points = self.grid.points / radius
        distance = np.abs(points)
        self._core = np.flatnonzero(distance < _CORE)
        self._background = np.flatnonzero(distance > _NEAR)[::5]
        self._halo = np.flatnonzero((distance > 1.01) & (distance <= _HALO))
        self._ring = np.flatnonzero(np.abs(distance - _RING) < 0.5 / _CELLS_IN_RADIUS)
        reach = (distance < _NEAR) * np.minimum(distance, _LONGEST_ARM)
        bearings = np.exp(1j * np.angle(points))
        self._harmonics = (reach * bearings ** np.array([[0], [2], [4]])).astype(np.complex64)

    def core(self, patch: Floats) -> Floats:
        """Returns the mean of the patch over the middle of the ball."""
        return np.asarray(patch.take(self._core, axis=0).mean(axis=0))

    def halo(self, patch: Floats) -> Floats:
        """Returns the points from the ball's edge to a little beyond its blur."""
        return patch.take(self._halo, axis=0)

    def ring(self, patch: Floats) -> Floats:
        """Returns the points on a circle just beyond the ball's blur."""
        return patch.take(self._ring, axis=0)

    def measure(self, values: Floats) -> Blob:
        """Measures the central blob in `values`, a measure of colour at each point."""
        background = np.sort(values.take(self._background)).item(len(self._background) // 2)
        shares = (values - background) / max(float(self.core(values)) - background, 1e-3)
        mask = (shares > 0.5).view(np.uint8).reshape(_SIDE, _SIDE)
        labels = cv2.connectedComponents(cv2.dilate(mask, _JOINING), connectivity=4)[1] * mask
        label = np.bincount(labels.take(self._core), minlength=2)[1:].argmax() + 1
        moments = cv2.moments((labels == label).view(np.uint8))
        area = max(moments["m00"], 1)
        mean = (moments["mu20"] + moments["mu02"]) / 2
        skew = math.hypot((moments["mu20"] - moments["mu02"]) / 2, moments["mu11"])
        length, width = (
            2 * math.sqrt(max(variance, 0) / area) / _CELLS_IN_RADIUS
            for variance in (mean + skew, mean - skew)
        )
        weights = np.minimum(np.maximum(shares, _NOISE), _FULL) - _NOISE
        total, second, fourth = np.abs(self._harmonics.dot(weights)).tolist()
        total = max(total, 1e-3)
        arms = fourth / total - (second / total) ** 2  # an ellipse has that much of the fourth
        clutter = (cv2.countNonZero(mask) - area) / (math.pi * _CELLS_IN_RADIUS**2)
        return Blob(length, width, arms, clutter)
