"""The parts of a T plate, and how like them a patch is."""

import numpy as np
from numpy.typing import NDArray

from robosoccer_vision.detection.fitting import Fit, paint
from robosoccer_vision.detection.patches import Floats, Grid
from robosoccer_vision.plates.t.design import (
    DOT_RADIUS,
    DOT_X,
    T_BACK,
    T_CROSSBAR,
    T_LENGTH,
    T_STROKE,
    t_plate,
)

SHAPES = t_plate("base", "t", "dot")
LEAST_SIZE = 0.66  # of a plate's, below which a fit is of something else
_ARM = complex(T_BACK + T_STROKE / 2, (T_CROSSBAR - T_STROKE) / 2)
ENDS = (_ARM, _ARM.conjugate(), T_BACK + T_LENGTH - T_STROKE)  # of the arms and the stem
RELIT = 0.05  # m; a dark area that is wider is a shadow, and a narrower one may be the dot

_BEHIND_T = 0.012  # m of the base behind the crossbar that count as the T's surroundings
_ROUND_DOT = 1.9  # radii of the dot that count as its surroundings


class Likeness:
    """Correlates the T and the dot with their shapes, each in its own part of a fitted patch.

    A fit alone can owe its score to one strong part, such as any dark spot.
    """

    def __init__(self, grid: Grid) -> None:
        shares = paint(SHAPES, grid.points)
        self._t = _Region(grid.points.real > T_BACK - _BEHIND_T, shares["t"])
        near_dot = np.abs(grid.points - DOT_X) < _ROUND_DOT * DOT_RADIUS
        self._dot = _Region(near_dot, shares["dot"])

    def of_t(self, fit: Fit, weighting: Floats) -> float:
        """In the colour that sets the T apart from the base, under a `weighting` of channels."""
        base, t, _ = fit.colours
        return self._t.correlation(fit.patch.dot(weighting @ weighting @ (t - base)))

    def of_dot(self, fit: Fit) -> float:
        """In darkness."""
        return self._dot.correlation(-fit.patch[:, 1])


class _Region:
    def __init__(self, inside: NDArray[np.bool_], shape: NDArray[np.float64]) -> None:
        self._inside = np.flatnonzero(inside)
        centred = shape[inside] - shape[inside].mean()
        unit = np.array([centred, np.ones(centred.size)])
        self._probes = (unit / np.linalg.norm(unit, axis=1, keepdims=True)).astype(np.float32)

    def correlation(self, values: Floats) -> float:
        values = values.take(self._inside)
        along, mean = self._probes.dot(values).tolist()
        return float(along / max(values.dot(values) - mean**2, along**2, 1.0) ** 0.5)
