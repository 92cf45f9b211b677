"""Reads a T plate by its colours: blue or yellow strokes on green."""

import cmath
from collections.abc import Sequence

import cv2
import numpy as np

from robosoccer_core.frame import Image
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.fitting import Fit, paint, weighting
from robosoccer_vision.detection.patches import Floats, Grid, Pose
from robosoccer_vision.detection.plates import Plate
from robosoccer_vision.detection.templates import Match, Templates
from robosoccer_vision.detection.view import SearchWindow
from robosoccer_vision.plates.t import PLATE_LENGTH, PLATE_WIDTH, T_STROKE
from robosoccer_vision.plates.t._reader import ENDS, RELIT, SHAPES, TReader

_LOOKS = ({"base": 0.0, "t": 1.0, "dot": 0.7},)
_FAINTEST_SEED = 0.05
_CLEAR_STROKE = 0.18  # more counts no more, or a robot's glaring parts would outvote a pale T
_SEED_BLUR = 0.024  # m; melts a T into one peak
_WIDEST_DISAGREEMENT = 0.35  # rad, between the T's axis and the fitted pattern's
_LEVELS, _ZERO_LEVEL = 80, 150  # in a unit of colour, and for none of it
_DARK = 20  # of 255; keeps noise in shadows from counting as contrast
_DIM = 0.3  # of the floor's brightness; the same for hue
_FAINTEST_T = 0.1
_FAINTEST_END = 0.28  # of the whole T's contrast; a stem may wash out beyond a shadow
_PALEST_DOT = 0.85  # of the base's brightness in the green channel
_RIM = 0.012  # m of the plate's length and width that are left out, as they blur into the robot
_CERTAIN = 0.72  # a fit that explains less must also pass for a T on its own
_LIKE_T, _LIKE_T_WITHOUT_DOT = 0.74, 0.82
_LIKE_DOT_IN_SHADE = 0.3
_REDDEST_PLATE = 0.9  # of its green
_NOISE = 0.25  # of the contrast between T and base, within which a point is wholly either
_BY_HUE = weighting(0.16)
_FOR_MOMENTS = weighting(0.25)  # or the edge of a shadow would turn the axis


class StrokeReader(TReader):
    least_match = 0.5
    least_explained = 0.42
    _relit: float | None = None
    _brightness_weight = 0.6

    def __init__(self, colours: Colours) -> None:
        around = Grid(0.304, 0.304, spacing=0.016, relight=self._relit)
        self._templates = Templates(SHAPES, _LOOKS, around, side=0.208, headings=20)
        grid = Grid(PLATE_LENGTH - _RIM, PLATE_WIDTH - _RIM, spacing=0.007, relight=self._relit)
        super().__init__(colours, grid, self._brightness_weight)
        self._ends = grid.averages(ENDS, 0.4 * T_STROKE)
        near = paint(SHAPES, grid.points, edge=0.004)["t"] > 0.1
        self._powers = (near[:, None] * grid.points[:, None] ** np.arange(4)).astype(np.complex64)

    def seeds(self, window: SearchWindow) -> list[complex]:
        """Returns places with bright strokes that have green on both sides."""
        across = np.ones((window.span(2 * T_STROKE),) * 2, np.uint8)
        blue, _, red = cv2.split(window.image)
        strokes = np.zeros(blue.shape, np.uint8)
        for mark, light in zip(self._colours.marks(window.colours), (blue, red), strict=True):
            coloured = cv2.morphologyEx(_in_levels(mark), cv2.MORPH_TOPHAT, across)
            above = cv2.morphologyEx(light, cv2.MORPH_TOPHAT, across)
            bright = cv2.divide(above, cv2.add(light, np.full_like(light, _DARK)), scale=_LEVELS)
            cv2.max(strokes, cv2.min(coloured, bright), dst=strokes)
        return _peaks(window, strokes)

    def match(self, image: Image, seeds: Sequence[Pose]) -> list[Match]:
        patches = self._templates.grid.sample(image, seeds)
        return self._templates.match(self._colours.marks(patches), seeds)

    def _read(self, fit: Fit) -> Plate | str:
        base, t, dot = fit.colours
        marks = self._colours.marks(np.concatenate([fit.colours[:2], self._ends.dot(fit.patch)]))
        if marks.item(0, 0) + marks.item(1, 0) > -_FAINTEST_T:
            return "the plate is not green"
        contrast, *ends = max((marks[:, 1:] - marks[:, :1]).tolist())
        if contrast < _FAINTEST_T:
            return "the T is too faint"
        if min(ends) < _FAINTEST_END * contrast:
            return "the T lacks an arm or its stem"
        if dot.item(1) > _PALEST_DOT * base.item(1):
            if self._t_correlation(fit, _BY_HUE) < _LIKE_T_WITHOUT_DOT:
                return "no black dot behind the T"
        elif fit.explained < _CERTAIN and self._t_correlation(fit, _BY_HUE) < _LIKE_T:
            return "not the shape of a T"
        if isinstance(plate := self._plate(fit), str):
            return plate
        turn = self._turn_by_moments(fit.patch, base, t)
        if turn is None or abs(cmath.phase(turn)) > _WIDEST_DISAGREEMENT:
            return "the T does not point away from its dot"
        return plate._replace(pose=fit.pose.moved(0, turn * abs(fit.last_step) / fit.last_step))

    def _turn_by_moments(self, patch: Floats, base: Floats, t: Floats) -> complex | None:
        """Returns how the T lies in its patch. Second moments give its axis, and third its front.

        The skew is taken along that axis, not the picture's, so no heading is a special case.
        """
        contrast = _FOR_MOMENTS.dot(t - base)
        share = (patch.dot(contrast) - base.dot(contrast)) / contrast.dot(t - base)
        weights = np.minimum(np.maximum(share, _NOISE), 1 - _NOISE) - _NOISE
        area, first, second, third = weights.dot(self._powers).tolist()
        if not area:
            return None
        centre = first / area
        axis = cmath.rect(1, cmath.phase(second / area - centre**2) / 2)
        skew = third / area - 3 * centre * second / area + 2 * centre**3
        return axis if (skew / axis**3).real > 0 else None


class ShadedStrokeReader(StrokeReader):
    """Goes by hue, for a T that is darker than its plate or lies across the edge of a shadow."""

    least_explained = 0.5
    _relit = RELIT
    _brightness_weight = 0.16

    def seeds(self, window: SearchWindow) -> list[complex]:
        """Returns places with strokes of another hue that have green on both sides."""
        across = np.ones((window.span(2 * T_STROKE),) * 2, np.uint8)
        light = self._colours.balanced(window.colours)[..., 1] + _DIM
        hues = map(_in_levels, self._colours.marks(window.colours) / light)
        blue, yellow = (cv2.morphologyEx(hue, cv2.MORPH_TOPHAT, across) for hue in hues)
        return _peaks(window, np.maximum(blue, yellow))

    def _read(self, fit: Fit) -> Plate | str:
        _, green, red = self._colours.balanced(fit.colours[0]).tolist()
        if red > _REDDEST_PLATE * green:  # white tape on a brown floor has a blue T's hues
            return "the plate is not green"
        if self._dot_correlation(fit) < _LIKE_DOT_IN_SHADE:
            return "no black dot behind the T"
        return super()._read(fit)


def _in_levels(measure: Floats) -> Image:
    """Returns a measure of colour as bytes, on which morphology is quickest."""
    return np.asarray(cv2.addWeighted(measure, _LEVELS, measure, 0, _ZERO_LEVEL, dtype=cv2.CV_8U))


def _peaks(window: SearchWindow, strokes: Image) -> list[complex]:
    coarse = window.halved
    clear = np.minimum(strokes, round(_CLEAR_STROKE * _LEVELS))
    small = cv2.resize(clear, coarse.image.shape[1::-1]).astype(np.float32)
    massed = np.asarray(cv2.GaussianBlur(small, (0, 0), _SEED_BLUR * coarse.scale), np.float32)
    return coarse.peaks(massed, _FAINTEST_SEED * _LEVELS, apart=T_STROKE)
