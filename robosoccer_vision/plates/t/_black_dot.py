"""Reads T plates whose colours have faded or are overexposed, starting from the black dot."""

from collections.abc import Sequence

import cv2
import numpy as np

from robosoccer_core.frame import Image
from robosoccer_core.geometry import Vec
from robosoccer_core.plates import Box
from robosoccer_vision.detection.colour import WHITE, BallColour, Colours
from robosoccer_vision.detection.fitting import Fit, paint, weighting
from robosoccer_vision.detection.patches import Grid, Pose
from robosoccer_vision.detection.plates import Plate
from robosoccer_vision.detection.templates import FreeTemplates, Match
from robosoccer_vision.detection.view import SearchWindow
from robosoccer_vision.plates.t import DOT_RADIUS, DOT_X, PLATE_LENGTH, PLATE_WIDTH
from robosoccer_vision.plates.t._reader import RELIT, SHAPES, TReader

_RING = 1.55 * DOT_RADIUS  # m from the dot's centre, where the plate is bright on every side
_RING_POINTS = np.exp(2j * np.pi * np.arange(8) / 8)
_RED_ALLOWANCE = 60  # of 255; a ball is as dark in green as a dot, but far brighter in red
_DARK = np.float32(20)  # of 255; keeps noise in shadows from counting as depth
_FAINTEST_SEED = 0.04
_BRIGHTNESS_WEIGHT = 0.4
_WEIGHTING = weighting(_BRIGHTNESS_WEIGHT)
_PALEST_DOT = 0.8  # of the base's brightness in the green channel
_REDDEST_DOT = 0.3
_FAINTEST_GREEN = 0.06
_FAINTEST_T = 0.04
_LIKENESSES = ((0.8, 0.5), (0.6, 0.85))  # least of the T and the dot; a clear one excuses the other
_TRUST = 0.85  # so that a reading by colour wins where there are both

_BORDER = 0.02  # m round the plate, where the robot or the floor is darker
_DARKEST_RING = 185  # of 255, round the dot, which blurs into it
_PALEST_BORDER = 0.85  # of the plate's brightness
_LIKE_DOT = 0.7
_WHITE_SHARE = 0.9  # of the plate, less its dot
_FACE_SHARE = 0.9  # of a point that the plate covers, for it to count
_OUTLINE_TRUST = 0.8  # so that a reading of the T itself wins where there are both


def _dark_spots(window: SearchWindow, darkest_ring: int = 0) -> list[complex]:
    """Returns dark spots with an evenly bright ring round them."""
    _, green, red = cv2.split(window.image)
    light = cv2.max(green, cv2.subtract(red, np.full_like(red, _RED_ALLOWANCE)))
    offsets = np.round(_RING_POINTS * _RING * window.scale)
    reach = int(offsets.real.max())
    ring = np.zeros((2 * reach + 1,) * 2, np.uint8)
    ring[reach + offsets.imag.astype(int), reach + offsets.real.astype(int)] = 1
    darkest = cv2.erode(light, ring)
    brightest = np.add(cv2.dilate(light, ring), _DARK, dtype=np.float32)
    evenness = np.add(darkest, _DARK, dtype=np.float32) / brightest
    depth = cv2.subtract(darkest, light) * evenness / brightest
    depth[darkest < darkest_ring] = 0
    return window.peaks(depth, _FAINTEST_SEED, apart=DOT_RADIUS)


class BlackDotReader(TReader):
    """Reads a faded plate from the shape of the T beside its dot."""

    least_match = 0.5
    least_explained = 0.25

    def __init__(self, colours: Colours) -> None:
        around_dot = Grid(0.325, 0.325, spacing=0.013, relight=RELIT)
        self._templates = FreeTemplates(SHAPES, DOT_X, around_dot, side=0.299, headings=24)
        grid = Grid(0.175, 0.098, spacing=0.007, relight=RELIT)
        super().__init__(colours, grid, _BRIGHTNESS_WEIGHT)

    def seeds(self, window: SearchWindow) -> list[complex]:
        return _dark_spots(window)

    def match(self, image: Image, seeds: Sequence[Pose]) -> list[Match]:
        return self._templates.match(self._templates.grid.sample(image, seeds) @ _WEIGHTING, seeds)

    def _read(self, fit: Fit) -> Plate | str:
        base, t, dot = fit.colours
        if (
            dot[1] > _PALEST_DOT * base[1]
            or self._colours.ball(BallColour.RED, dot[None]) > _REDDEST_DOT
        ):
            return "no black dot behind the T"
        clipped = base[1] > WHITE
        marks = self._colours.marks(np.array([base, t]))
        if not clipped and marks[:, 0].sum() > -_FAINTEST_GREEN:
            return "the plate is not green"
        if np.abs(marks[:, 1] - marks[:, 0]).max() < _FAINTEST_T:
            return "the T is too faint"
        like_t, like_dot = self._t_correlation(fit, _WEIGHTING), self._dot_correlation(fit)
        if not any(like_t >= of_t and like_dot >= of_dot for of_t, of_dot in _LIKENESSES):
            return f"not the shape of a T ({like_t:.2f}) and its dot ({like_dot:.2f})"
        return self._plate(fit, _TRUST)


class OutlineReader(TReader):
    """Reads a plate that is overexposed to white from its outline."""

    least_match = 0.45
    least_explained = 0.3

    def __init__(self, colours: Colours) -> None:
        length, width = PLATE_LENGTH + 2 * _BORDER, PLATE_WIDTH + 2 * _BORDER
        plain = [Box("border", Vec(), length, width), *(s for s in SHAPES if s.colour != "t")]
        around_dot = Grid(0.4, 0.4, spacing=0.016)
        self._templates = FreeTemplates(plain, DOT_X, around_dot, side=0.368, headings=24)
        grid = Grid(length + _BORDER, width + _BORDER, spacing=0.007)
        super().__init__(colours, grid, brightness_weight=1.0)
        shares = paint(SHAPES, grid.points)
        self._face = shares["base"] + shares["t"] > _FACE_SHARE

    def seeds(self, window: SearchWindow) -> list[complex]:
        """Returns dark spots on white."""
        return _dark_spots(window, _DARKEST_RING)

    def match(self, image: Image, seeds: Sequence[Pose]) -> list[Match]:
        return self._templates.match(self._templates.grid.sample(image, seeds)[..., 1:2], seeds)

    def _read(self, fit: Fit) -> Plate | str:
        base, _, _, border = fit.colours
        if (fit.patch[self._face, 1] > WHITE).mean() < _WHITE_SHARE:
            return "not the outline of an overexposed plate"
        if border[1] > _PALEST_BORDER * base[1] or self._dot_correlation(fit) < _LIKE_DOT:
            return "white, but with no outline or no black dot"
        return self._plate(fit, _OUTLINE_TRUST)
