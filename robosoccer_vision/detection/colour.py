"""The one place where colours are judged. Everything else in the detector looks at shape.

Another way of judging them, such as fixed ranges or a trained table, implements `Colours`.
"""

from typing import Protocol

import cv2
import numpy as np

from robosoccer_core.frame import Image
from robosoccer_core.identity import Team
from robosoccer_vision.detection.patches import Floats

_DRIFT = 0.5  # share of each new look at the floor that replaces what was known
_DARKEST = 12.0  # of 255; below it, more gain would only raise noise
_STRONGEST_CAST = 1.3  # a channel further than this from grey shows paint, not light
_GREEN_FLOOR = {"t": 1.0, "dots": 1.4}  # green over red and blue; T plates are usually on green
_BLEED = 0.3  # share of a green floor's colour that a camera smears into the ball
_PINK_AXIS = np.array([0.3, -1.0, 0.7], np.float32)
_RED_OVER_BLUE = 1.5  # washed-out yellow gains blue, but always has more red than green has


class Colours(Protocol):
    """Each measure takes rows, columns and BGR, and gives rows and columns.

    A measure is about 1 for a vivid example of its colour, and 0 or less for any other.
    """

    def adapt(self, floor: Image) -> None:
        """Follow the light, given a list of pixels from all over the pitch."""

    def red(self, pixels: Floats) -> Floats:
        """The ball's colour."""

    def pink(self, pixels: Floats) -> Floats:
        """Positive for pink dots, and negative for green ones."""

    def green(self, pixels: Floats) -> Floats:
        """Green dots, and the base of a plate."""

    def marks(self, pixels: Floats) -> list[Floats]:
        """For blue and then yellow, a measure that is higher on its colour than on a plate's green."""

    def team(self, mark: Floats, green: Floats) -> Team | None:
        """Whose colour `mark` is, on a plate whose green looks like `green`. Both are BGR."""


class RelativeColours:
    """Judges colours against the floor's and against each other, so it needs no thresholds set."""

    def __init__(self, plate_style: str) -> None:
        self._green_floor = _GREEN_FLOOR[plate_style]
        self._gains = np.full(3, 1 / 128, np.float32)
        self._floor_red = 0.0
        self._adapted = False

    def adapt(self, floor: Image) -> None:
        blue, green, red = grey = _median(floor)
        brightness = sum(grey) / 3
        if 2 * green > self._green_floor * (red + blue):
            brightness, grey = green, [green] * 3  # it shows how bright the light is, not its tint
        tint = np.clip(np.array(grey) * 3 / sum(grey), 1 / _STRONGEST_CAST, _STRONGEST_CAST)
        share = _DRIFT if self._adapted else 1.0
        self._gains += share * (1 / (tint * brightness) - self._gains)
        self._adapted = True
        self._floor_red = min(0.0, red * self._gains[2].item() - green * self._gains[1].item())

    def red(self, pixels: Floats) -> Floats:
        blue, green, red = self._balanced(pixels)
        # Wood, skin and shaded yellow have more green than blue, which the ball has not.
        off_hue = np.maximum(np.maximum(green - blue, blue - red), 0)
        return red - green - off_hue - _BLEED * self._floor_red

    def pink(self, pixels: Floats) -> Floats:
        return pixels @ (self._gains * _PINK_AXIS)

    def green(self, pixels: Floats) -> Floats:
        blue, green, red = self._balanced(pixels)
        return green - np.maximum(red, blue)

    def marks(self, pixels: Floats) -> list[Floats]:
        blue, green, red = self._balanced(pixels)
        return [blue - green, red - green]

    def team(self, mark: Floats, green: Floats) -> Team | None:
        blue, _, red = ((mark - green) * self._gains).tolist()
        return Team.YELLOW if _RED_OVER_BLUE * red > blue else Team.BLUE

    def _balanced(self, pixels: Floats) -> list[Floats]:
        return [
            channel * gain for channel, gain in zip(cv2.split(pixels), self._gains, strict=True)
        ]


def _median(pixels: Image) -> list[float]:
    middle = np.sort(pixels, axis=0, kind="stable")[len(pixels) // 2]
    return [max(channel, _DARKEST) for channel in middle.tolist()]
