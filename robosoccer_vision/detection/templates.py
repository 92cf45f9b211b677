"""A plate's rough pose near a pixel, found by trying every heading, size and place."""

import math
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from robosoccer_vision.detection.fitting import Shapes, paint
from robosoccer_vision.detection.patches import Floats, Grid, Pose

_SIZES = (0.88, 1.1)  # loose plates lie lower than those on robots, and look smaller
_LEAST_VARIANCE = 1e-4  # keeps a blank patch from dividing by zero


class Match(NamedTuple):
    score: float  # correlation with the template
    pose: Pose


class _SlidingTemplates:
    """Slides square templates, `side` metres across, over patches that were cut on `grid`."""

    def __init__(self, grid: Grid, side: float, headings: int) -> None:
        self.grid = grid
        self._inner = Grid(side, side, grid.spacing)
        play = (grid.shape[0] - self._inner.shape[0] + 1) * grid.spacing
        self._shifts = Grid(play, play, grid.spacing).points
        indices = np.arange(grid.points.size).reshape(grid.shape)
        self._windows = sliding_window_view(indices, self._inner.shape).ravel()
        self._turns = np.outer(
            _SIZES, np.exp(1j * np.arange(headings) * math.tau / headings)
        ).ravel()
        self._points = np.asarray(self._inner.points / self._turns[:, None], np.complex128)

    def _shifted(self, patches: Floats) -> Floats:
        """Returns one row of values for each patch and shift."""
        rows = patches.reshape(-1, self.grid.points.size).take(self._windows, axis=1, mode="clip")
        return rows.reshape(-1, self._inner.points.size)

    def _best(self, scores: Floats, poses: Sequence[Pose]) -> list[Match]:
        """Returns each pose's best match. The last two axes of `scores` are shift and turn."""
        matches = []
        for pose, row in zip(poses, scores.reshape(len(poses), -1), strict=True):
            shift, turn = divmod(int(row.argmax()), len(self._turns))
            rough = pose.moved(self._shifts.item(shift % len(self._shifts)), self._turns.item(turn))
            matches.append(Match(float(row.max()), rough))
        return matches


class Templates(_SlidingTemplates):
    """Templates in one measure of colour.

    `looks` gives, for each kind of plate, how much of that measure each part has. A part that a
    look leaves out is ignored.
    """

    def __init__(
        self,
        shapes: Shapes,
        looks: Sequence[Mapping[str, float]],
        grid: Grid,
        side: float,
        headings: int,
    ) -> None:
        super().__init__(grid, side, headings)
        shares = paint(shapes, self._points)
        covered = sum(shares[name] for name in looks[0])
        counted = covered / np.sum(covered, axis=1, keepdims=True)
        expected = np.array([sum(shares[name] * look[name] for name in look) for look in looks])
        expected /= np.maximum(covered, 1e-9)
        expected -= np.sum(expected * counted, axis=2, keepdims=True)
        expected /= np.sqrt(np.sum(expected**2 * counted, axis=2, keepdims=True))
        self._counted = counted.T.astype(np.float32)
        self._expected = np.ascontiguousarray((expected * counted).swapaxes(1, 2), np.float32)

    def match(self, measures: Floats, poses: Sequence[Pose]) -> list[Match]:
        """Returns the best match in each patch, given its measures as measure, pose, point."""
        values = self._shifted(measures.swapaxes(0, 1))
        variance = values**2 @ self._counted - (values @ self._counted) ** 2
        spread = np.sqrt(np.maximum(variance, _LEAST_VARIANCE))
        products = reduce(np.maximum, (values @ look for look in self._expected))
        return self._best(products / spread, poses)


class FreeTemplates(_SlidingTemplates):
    """Templates whose parts may have any colours. They turn about `anchor`, a point of the plate.

    The score is the multiple correlation: the root of the share of variance that the parts explain.
    """

    def __init__(
        self, shapes: Shapes, anchor: complex, grid: Grid, side: float, headings: int
    ) -> None:
        super().__init__(grid, side, headings)
        self._anchor = anchor
        shares = paint(shapes, self._points + anchor)
        covered = 1 - shares.pop("around")
        root = np.sqrt(np.maximum(covered, 1e-9))
        marks = [share / root for share in list(shares.values())[1:]]
        basis = np.linalg.qr(np.stack([root, *marks], axis=-1))[0] * root[..., None]
        self._covered = covered.T.astype(np.float32)
        self._basis = basis.transpose(1, 2, 0).reshape(basis.shape[1], -1).astype(np.float32)

    def match(self, patches: Floats, poses: Sequence[Pose]) -> list[Match]:
        """Returns the best match in each patch, given its colours as pose, point, channel."""
        values = self._shifted((patches - patches.mean(axis=1, keepdims=True)).swapaxes(1, 2))
        shape = (len(poses), patches.shape[2], len(self._shifts), -1)
        energies = np.square(values @ self._basis).reshape(shape).sum(axis=1)
        energies = energies.reshape(*energies.shape[:2], -1, len(self._turns))
        variance = np.square(values).reshape(shape).sum(axis=1) @ self._covered - energies[:, :, 0]
        scores = np.sqrt(energies[:, :, 1:].sum(axis=2) / np.maximum(variance, 1))
        return [
            Match(score, pose.moved(-self._anchor)) for score, pose in self._best(scores, poses)
        ]
