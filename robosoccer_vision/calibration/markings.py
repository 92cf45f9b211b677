"""The lines painted on a pitch, seen from straight above through a fitted camera.

Any four of them enclose a rectangle that could pass for the pitch. But only the real pitch has
markings that are the same in both halves, and that end at its sides.
"""

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.settings.game import Pitch
from robosoccer_vision.calibration.cues import Cues, Plane
from robosoccer_vision.calibration.edges import covered, values_at

Mask = NDArray[np.bool_]

# Lengths are in metres.
_CELL = 0.015
_MARGIN = 0.3  # beyond the sides, that is looked at
_CLEAR = 0.09  # from the middle of a line to clear of it, or from a side to clear of its line
_MIN_LENGTH = 0.4  # of a marking; robots and their parts are shorter
_TOLERANCE = 0.075  # by which a marking may miss its mirror image
_MIN_CONTRAST = 0.4  # share of the boundary line's contrast
_MAX_UNMATCHED, _MAX_UNMATCHED_SHARE = 1.0, 0.36
_CONTINUOUS = 0.8  # share of the way across a side, that a line which crosses it is seen


class Markings:
    def __init__(self, cues: Cues, camera: CameraModel, pitch: Pitch, line_width: float) -> None:
        halves = (_cells(side / 2 + _MARGIN) for side in (pitch.length, pitch.width))
        grid = np.stack(np.meshgrid(*(np.arange(-n, n + 1) * _CELL for n in halves)), axis=-1)
        pixels = camera.to_pixels(grid)
        plan = values_at(cues.brightness, pixels.reshape(grid.shape))
        seen = ~covered(cues.padding, pixels).reshape(plan.shape)
        boundary = np.zeros_like(seen)
        edge, width = _cells(_MARGIN), max(_cells(line_width), 1)
        boundary[edge:-edge, edge:-edge] = True
        boundary[edge + width : -edge - width, edge + width : -edge - width] = False
        floor = np.median(plan[edge:-edge, edge:-edge][seen[edge:-edge, edge:-edge]])
        least = _MIN_CONTRAST * (np.median(plan[boundary & seen]) - floor)
        # Lines along the pitch, and lines across it. In both, a line runs along a row.
        self._views = [
            ((_ridges(each) > least) & visible, visible)
            for each, visible in ((plan, seen), (plan.T, seen.T))
        ]

    def asymmetric(self) -> bool:
        """Whether much of what is painted has no mirror image in the other half."""
        inner = (slice(_cells(_MARGIN + _CLEAR), -_cells(_MARGIN + _CLEAR)),) * 2
        for ridges, seen in self._views:
            lines = _morph(ridges, cv2.MORPH_OPEN, 0, _MIN_LENGTH / 2)[inner]
            lines[1:] &= ~lines[:-1]  # one cell thick, so that cells count length
            could_match = _morph(ridges | ~seen, cv2.MORPH_DILATE, _TOLERANCE, _TOLERANCE)[inner]
            for axis in (0, 1):
                comparable = (lines & np.flip(seen[inner], axis)).sum() * _CELL
                unmatched = (lines & ~np.flip(could_match, axis)).sum() * _CELL
                if unmatched > max(_MAX_UNMATCHED, _MAX_UNMATCHED_SHARE * comparable):
                    return True
        return False

    def cross_a_side(self) -> bool:
        """Whether two lines or more run on through one side. One might be a cable."""
        margin, clear = _cells(_MARGIN), _cells(_CLEAR)
        for ridges, seen in self._views:
            thick = _morph(ridges, cv2.MORPH_DILATE, _CELL, 0)
            for rows, visible in ((thick, seen), (thick[:, ::-1], seen[:, ::-1])):
                outside, inside = slice(margin - clear), slice(margin + clear, 2 * margin)
                in_view = visible[:, outside].sum(axis=1)
                crossing = (
                    (in_view > clear)
                    & (rows[:, outside].sum(axis=1) > _CONTINUOUS * in_view)
                    & (rows[:, inside].mean(axis=1) > _CONTINUOUS)
                )[margin - 1 : 1 - margin]
                if np.count_nonzero(np.diff(crossing, prepend=False) & crossing) >= 2:
                    return True
        return False


def _cells(metres: float) -> int:
    return round(metres / _CELL)


def _ridges(plan: NDArray) -> Plane:
    """Returns by how much each cell is brighter than what is above and below it."""
    reach = _cells(_CLEAR)
    padded = np.pad(plan, ((reach, reach), (0, 0)), mode="edge")
    return np.asarray(plan - np.maximum(padded[: -2 * reach], padded[2 * reach :]), np.float32)


def _morph(mask: Mask, operation: int, across: float, along: float) -> Mask:
    """Applies a morphological operation with a box that reaches so many metres either way."""
    box = np.ones((2 * _cells(across) + 1, 2 * _cells(along) + 1), np.uint8)
    return cv2.morphologyEx(mask.astype(np.uint8), operation, box) > 0
