"""What the readers of T plates share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from robosoccer_core.identity import RobotId
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.fitting import Fit, PatternFitter, paint
from robosoccer_vision.detection.patches import Floats, Grid
from robosoccer_vision.detection.plates import Plate
from robosoccer_vision.plates.t import (
    DOT_RADIUS,
    DOT_X,
    T_BACK,
    T_CROSSBAR,
    T_LENGTH,
    T_STROKE,
    t_plate,
)

SHAPES = t_plate("base", "t", "dot")
_ARM = complex(T_BACK + T_STROKE / 2, (T_CROSSBAR - T_STROKE) / 2)
ENDS = (_ARM, _ARM.conjugate(), T_BACK + T_LENGTH - T_STROKE)  # of the arms and the stem
RELIT = 0.05  # m; a dark area that is wider is a shadow, and a narrower one may be the dot

_BEHIND_T = 0.012  # m of the base behind the crossbar that count as the T's surroundings
_ROUND_DOT = 1.9  # radii of the dot that count as its surroundings


class TReader(ABC):
    """Judges the T and the dot apart, as a fit can owe its score to any one dark spot."""

    least_size = 0.66

    def __init__(self, colours: Colours, grid: Grid, brightness_weight: float) -> None:
        self._colours = colours
        self.fitter = PatternFitter(SHAPES, grid, brightness_weight)
        shares = paint(SHAPES, grid.points)
        self._t = _Region(grid.points.real > T_BACK - _BEHIND_T, shares["t"])
        near_dot = np.abs(grid.points - DOT_X) < _ROUND_DOT * DOT_RADIUS
        self._dot = _Region(near_dot, shares["dot"])

    def read(self, fits: Sequence[Fit]) -> list[Plate | str]:
        return [self._read(fit) for fit in fits]

    @abstractmethod
    def _read(self, fit: Fit) -> Plate | str: ...

    def _plate(self, fit: Fit, trust: float = 1.0) -> Plate | str:
        team = self._colours.team_on_green(fit.colours[1], fit.colours[0])
        if team is None:
            return "the T is neither blue nor yellow"
        return Plate(RobotId(team, 0), fit.pose, trust * fit.explained)

    def _t_correlation(self, fit: Fit, weighting: Floats) -> float:
        """Correlates the T with its shape, in the colour that sets it apart from the base."""
        base, t, _ = fit.colours
        return self._t.correlation(fit.patch.dot(weighting @ weighting @ (t - base)))

    def _dot_correlation(self, fit: Fit) -> float:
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
