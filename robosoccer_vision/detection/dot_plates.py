"""Dot plates: the team's colour in the centre, three corners alike and the back left one odd."""

from collections.abc import Sequence

import cv2
import numpy as np

from robosoccer_core.identity import MARKERS, RobotId, Team
from robosoccer_core.plate_design import DOT_PLATE_SIDE, DOT_RADIUS, plate_shapes
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.patches import Floats, Grid
from robosoccer_vision.detection.pattern import Fit, Pattern, Templates
from robosoccer_vision.detection.plates import SURE, Plate
from robosoccer_vision.detection.view import Window

_PARTS = {"plate": "base", "blue": "centre", MARKERS[0]: "alike", MARKERS[1]: "odd"}
_SHAPES = [
    shape._replace(colour=_PARTS[shape.colour])
    for shape in plate_shapes("dots", RobotId(Team.BLUE, 0))
]
_PINKNESS = (
    {"around": 0.0, "base": -0.7, "centre": -0.4, "alike": -1.0, "odd": 1.0},
    {"around": 0.0, "base": -0.3, "centre": -0.2, "alike": 1.0, "odd": -1.0},
)
_FITTED_SIDE = 0.19  # m; takes in the plate's outline, as green dots can melt into the base
_FAINTEST_SEED = 0.025
_FAINTEST_CONTRAST = 0.15  # between a plate's pink and its green; the next three are shares of it
_EVENNESS = 0.65
_PINK_SHARE = 0.1
_GREEN_SHARE = 0.28


class DotPlates:
    robots = len(MARKERS)
    has_pink = True
    size = (DOT_PLATE_SIDE, DOT_PLATE_SIDE)
    least_match = 0.55
    least_explained = 0.43

    def __init__(self, colours: Colours) -> None:
        self._colours = colours
        self.templates = Templates(
            _SHAPES, _PINKNESS, side=0.168, spacing=0.014, reach=0.028, unclip=True
        )
        grid = Grid(_FITTED_SIDE, _FITTED_SIDE, spacing=0.0112, unclip=True)
        self.pattern = Pattern(_SHAPES, grid, brightness_weight=0.16)
        corners = [complex(*dot.centre) for dot in _SHAPES if dot.colour in ("alike", "odd")]
        self._corners = grid.averages(corners, 0.8 * DOT_RADIUS)

    def seeds(self, window: Window) -> list[complex]:
        """Places with both green and pink in them."""
        window = window.halved()
        plate = (window.span(DOT_PLATE_SIDE),) * 2
        green = np.maximum(self._colours.green(window.colours), 0)
        pink = np.maximum(self._colours.pink(window.colours), 0)
        green, pink = cv2.blur(green, plate), cv2.blur(pink, plate)
        both = cv2.blur(np.minimum(green + pink, 8 * np.minimum(green, 2 * pink)), (3, 3))
        return window.peaks(both, _FAINTEST_SEED, apart=0.05)

    def measures(self, pixels: Floats) -> Floats:
        return self._colours.pink(pixels)[None]

    def read(self, fits: Sequence[Fit]) -> list[Plate | str]:
        corners = self._colours.pink(self._corners @ np.array([fit.patch for fit in fits]))
        parts = self._colours.green(np.array([fit.colours for fit in fits]))[:, :-1]
        return list(map(self._read, fits, corners.tolist(), parts.tolist()))

    def _read(self, fit: Fit, corners: list[float], parts: list[float]) -> Plate | str:
        """`corners` says how pink each corner dot is, and `parts` how green each part is."""
        centre, alike, odd = fit.colours[1], fit.colours[2], fit.colours[3]
        *three, one = corners
        mean = sum(three) / 3
        if mean > one:
            marker, pink, green, pinks, greens = "pink", alike, odd, three, [one]
        else:
            marker, pink, green, pinks, greens = "green", odd, alike, [one], three
        contrast = abs(mean - one)
        if contrast < _FAINTEST_CONTRAST:
            return "its dots are too faint"
        if min(pinks) - max(greens) < _EVENNESS * contrast:
            return "its three like dots differ"
        if max(mean, one) < _PINK_SHARE * contrast:
            return "no dot is pink"
        if max(parts) < _GREEN_SHARE * contrast:
            return "no dot is green"
        if fit.explained < SURE and self._colours.red(pink[None]) < _PINK_SHARE * contrast:
            return "a poor fit, and its pink could be wood"
        team = self._colours.team(centre, green)
        if team is None:
            return "the centre is neither blue nor yellow"
        return Plate(RobotId(team, MARKERS.index(marker)), fit.pose, fit.explained)
