"""Dot plates: the team's colour in the centre, three corners alike and the back left one odd."""

import cv2
import numpy as np

from robosoccer_core.identity import MARKERS, RobotId, Team
from robosoccer_core.plate_design import DOT_PLATE_SIDE, plate_shapes
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.patches import Floats, Grid
from robosoccer_vision.detection.pattern import Fit, Pattern, Templates
from robosoccer_vision.detection.plates import Plate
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
_FAINTEST_SEED = 0.025
_FAINTEST_DOT = 0.06


class DotPlates:
    robots = len(MARKERS)
    size = (DOT_PLATE_SIDE, DOT_PLATE_SIDE)
    least_match = 0.55
    least_explained = 0.4

    def __init__(self, colours: Colours) -> None:
        self._colours = colours
        self.templates = Templates(_SHAPES, _PINKNESS, side=0.168, spacing=0.012)
        self.pattern = Pattern(_SHAPES, Grid(*self.size, spacing=0.007), brightness_weight=0.25)

    def seeds(self, window: Window) -> list[complex]:
        """Places with both green and pink in them."""
        window = window.halved()
        plate = (window.span(DOT_PLATE_SIDE),) * 2
        green = np.maximum(self._colours.green(window.colours), 0)
        pink = np.maximum(self._colours.pink(window.colours), 0)
        green, pink = cv2.blur(green, plate), cv2.blur(pink, plate)
        both = cv2.blur(np.minimum(green + pink, 8 * np.minimum(green, 2 * pink)), (3, 3))
        return window.peaks(both, _FAINTEST_SEED, apart=0.05)

    def measure(self, pixels: Floats) -> Floats:
        return self._colours.pink(pixels)

    def read(self, fit: Fit) -> Plate | str:
        _, centre, alike, odd = fit.colours
        _, _, alike_pinkness, odd_pinkness = self._colours.pink(fit.colours[None])[0].tolist()
        marker, green = ("pink", odd) if alike_pinkness > odd_pinkness else ("green", alike)
        if max(alike_pinkness, odd_pinkness) < _FAINTEST_DOT:
            return "no pink dot"
        if min(alike_pinkness, odd_pinkness) > -_FAINTEST_DOT:
            return "no green dot"
        team = self._colours.team(centre, green)
        if team is None:
            return "the centre is neither blue nor yellow"
        return Plate(RobotId(team, MARKERS.index(marker)), fit.pose, fit.explained)
