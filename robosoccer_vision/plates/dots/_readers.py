"""Finds and reads dot plates, whole or with one corner dot hidden."""

from collections.abc import Sequence

import cv2
import numpy as np

from robosoccer_core.frame import Image
from robosoccer_core.identity import RobotId, Team
from robosoccer_vision.detection.colour import BallColour, Colours
from robosoccer_vision.detection.fitting import Fit, PatternFitter
from robosoccer_vision.detection.patches import Floats, Grid, Pose
from robosoccer_vision.detection.plates import Plate
from robosoccer_vision.detection.templates import Match, Templates
from robosoccer_vision.detection.view import SearchWindow
from robosoccer_vision.plates.dots import DOT_RADIUS, MARKERS, SIDE, dot_plate
from robosoccer_vision.plates.dots.corners import Code, decode

_CORNERS = ("front left", "front right", "back right", "back left")  # clockwise
_ODD = _CORNERS.index("back left")
_SHAPES = dot_plate("base", "centre", *_CORNERS)
_IDS = {(team, marker): RobotId(team, MARKERS.index(marker)) for team in Team for marker in MARKERS}
_PINK, _GREEN, _HIDDEN = 1.0, -1.0, -0.2  # how pink each looks
_FITTED_SIDE = 0.19  # m; takes in the plate's outline, as green dots can melt into the base
_FAINTEST_SEED, _SEEDS_APART = 0.025, 0.05  # mean colour over a plate; m
_DARK = 0.25  # of the floor's brightness; keeps noise in shadows from counting as saturation
_GREEN_SHARE = 0.28  # of the plate's contrast, that its greenest part must show
_LEAST_EXPLAINED_HIDDEN = 0.56
_CERTAIN = 0.62  # a whole plate that explains more needs no further check
_TRUST_HIDDEN = 0.9
_BRIGHTER_THAN_BASE = 1.12
_FAINTEST_CENTRE = 0.08  # its difference from the base; a ball on a green floor has none
_DARKEST_CENTRE = 0.45  # of the corners' brightness


def _look(*corners: float) -> dict[str, float]:
    """Returns how pink each part of a plate looks. The dots tint the base and the centre."""
    tint = sum(corners)
    rest = {"around": 0.0, "base": -0.5 + 0.1 * tint, "centre": -0.3 + 0.05 * tint}
    return rest | dict(zip(_CORNERS, corners, strict=True))


class WholeReader:
    """Looks for plates that show all four corners. It can also follow one that then hides a dot."""

    least_match = 0.55
    least_explained = 0.48
    least_size = 0.6
    _looks: Sequence[dict[str, float]] = (
        _look(_GREEN, _GREEN, _GREEN, _PINK),
        _look(_PINK, _PINK, _PINK, _GREEN),
    )

    def __init__(self, colours: Colours) -> None:
        self._colours = colours
        around = Grid(0.224, 0.224, spacing=0.014, unclip=True)
        self._templates = Templates(_SHAPES, self._looks, around, side=0.168, headings=20)
        grid = Grid(_FITTED_SIDE, _FITTED_SIDE, spacing=0.0112, unclip=True)
        self.fitter = PatternFitter(_SHAPES, grid, brightness_weight=0.16)
        self._dots = grid.averages([complex(*dot.centre) for dot in _SHAPES[1:]], 0.8 * DOT_RADIUS)

    def seeds(self, window: SearchWindow) -> list[complex]:
        """Returns places with both green and pink in them."""
        window = window.halved
        green, pink = self._green_and_pink(window)
        both = cv2.blur(np.minimum(green + pink, 8 * np.minimum(green, 2 * pink)), (3, 3))
        return window.peaks(both, _FAINTEST_SEED, _SEEDS_APART)

    def match(self, image: Image, seeds: Sequence[Pose]) -> list[Match]:
        patches = self._templates.grid.sample(image, seeds)
        return self._templates.match(self._colours.pink(patches)[None], seeds)

    def read(self, fits: Sequence[Fit]) -> list[Plate | str]:
        dots = np.concatenate([self._dots.dot(fit.patch) for fit in fits])
        pinkness = self._colours.pink(dots).reshape(len(fits), -1).tolist()
        blue, green, red = self._colours.balanced(dots).T
        brightness = np.maximum(np.maximum(blue, green), red).reshape(len(fits), -1).tolist()
        return list(map(self._read, fits, pinkness, brightness))

    def _green_and_pink(self, window: SearchWindow) -> tuple[Floats, Floats]:
        """Returns how much of each colour a plate at each pixel would cover."""
        plate = (window.span(SIDE),) * 2
        green = np.maximum(self._colours.green(window.colours), 0)
        pink = np.maximum(self._colours.pink(window.colours), 0)
        cv2.blur(green, plate, dst=green)
        cv2.blur(pink, plate, dst=pink)
        return green, pink

    def _read(self, fit: Fit, pinkness: list[float], brightness: list[float]) -> Plate | str:
        """Reads one fit. Each list is of the centre and then the corners."""
        centre, *corners = brightness
        saturation = [
            pink / (bright + _DARK) for pink, bright in zip(pinkness[1:], corners, strict=True)
        ]
        code = decode(saturation, corners)
        if isinstance(code, str):
            return code
        apart = cv2.norm(fit.colours[1], fit.colours[0], cv2.NORM_INF | cv2.NORM_RELATIVE)
        if centre < _DARKEST_CENTRE * sum(corners) / 4 or apart < _FAINTEST_CENTRE:
            return "it has no centre dot"
        doubtful = code.hidden is not None or fit.explained < _CERTAIN
        if doubtful and (fault := self._problem(fit, code, pinkness[1:])):
            return fault
        team = self._colours.team_of_dot(fit.colours[1])
        if team is None:
            return "the centre is neither blue nor yellow"
        robot = _IDS[team, code.marker]
        if code.odd == _ODD and not doubtful:
            return Plate(robot, fit.pose, fit.explained, colours=fit.colours)
        trust = 1.0 if code.hidden is None else _TRUST_HIDDEN
        return Plate(robot, fit.pose.moved(0, 1j ** (_ODD - code.odd)), trust * fit.explained)

    def _problem(self, fit: Fit, code: Code, pinkness: list[float]) -> str | None:
        """Returns why the corners in view, although they spell a code, are no plate's."""
        greenest = max(self._colours.green(fit.colours[:-1]).tolist())
        only_pinks = code.marker == "pink" and code.hidden == code.odd
        if greenest < _GREEN_SHARE * (max(pinkness) - min(pinkness)) and not only_pinks:
            return "no part of it is green"
        if code.hidden is not None and fit.explained < _LEAST_EXPLAINED_HIDDEN:
            return f"a dot is hidden, and the rest fits poorly ({fit.explained:.2f})"
        if fit.explained > _LEAST_EXPLAINED_HIDDEN and code.hidden is None:
            return None
        seen = [corner for corner in range(4) if corner != code.hidden]
        base, corners = fit.colours[0], fit.colours[2:6]
        if pinks := [corner for corner in seen if pinkness[corner] > 0]:
            if self._colours.ball(BallColour.RED, corners[pinks]).mean() < 0:
                return "its pink could be wood"
        elif corners[seen, 1].min() < _BRIGHTER_THAN_BASE * base[1]:
            return "it is plain green, with no dots"
        return None


class HiddenDotReader(WholeReader):
    """Looks for plates that show three corners, of which none may be pink."""

    _looks = (
        _look(_GREEN, _GREEN, _GREEN, _HIDDEN),
        _look(_HIDDEN, _GREEN, _GREEN, _PINK),
        _look(_GREEN, _HIDDEN, _GREEN, _PINK),
        _look(_GREEN, _GREEN, _HIDDEN, _PINK),
        _look(_PINK, _PINK, _PINK, _HIDDEN),
        _look(_HIDDEN, _PINK, _PINK, _GREEN),
        _look(_PINK, _HIDDEN, _PINK, _GREEN),
        _look(_PINK, _PINK, _HIDDEN, _GREEN),
    )

    def seeds(self, window: SearchWindow) -> list[complex]:
        """Returns places with green in them."""
        window = window.halved
        green, pink = self._green_and_pink(window)
        return window.peaks(
            cv2.blur(green + np.minimum(pink, 4 * green), (3, 3)), 2 * _FAINTEST_SEED, _SEEDS_APART
        )
