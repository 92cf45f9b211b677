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
_DARKEST_FLOOR = 12.0  # of 255; below it, more gain would only raise noise
_STRONGEST_CAST = 1.35  # a floor's channel further than this from grey is the floor's own colour
_GREEN_FLOOR = 1.1  # green over the mean of red and blue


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
        """The colour of a plate's base and of green dots."""

    def team(self, mark: Floats, green: Floats) -> Team | None:
        """Whose colour `mark` is, on a plate whose green looks like `green`. Both are BGR."""


class RelativeColours:
    """Judges colours against the floor's and against each other, so it needs no thresholds set."""

    def __init__(self) -> None:
        self._floor: Floats | None = None
        self._gains = np.full(3, 1 / 128, np.float32)

    def adapt(self, floor: Image) -> None:
        seen = np.sort(floor, axis=0, kind="stable")[len(floor) // 2].astype(np.float32)
        self._floor = seen if self._floor is None else self._floor + _DRIFT * (seen - self._floor)
        blue, green, red = np.maximum(self._floor, _DARKEST_FLOOR).tolist()
        grey = (blue + green + red) / 3
        if 2 * green > _GREEN_FLOOR * (red + blue):  # says how bright the light is, not its tint
            white = [green] * 3
        else:
            low, high = grey / _STRONGEST_CAST, grey * _STRONGEST_CAST
            white = [min(max(channel, low), high) for channel in (blue, green, red)]
        self._gains = 1 / np.array(white, np.float32)

    def red(self, pixels: Floats) -> Floats:
        blue, green, red = self._balanced(pixels)
        # Wood, skin and shaded yellow have more green than blue, which the ball has not.
        return red - green - np.maximum(np.maximum(green - blue, blue - red), 0)

    def pink(self, pixels: Floats) -> Floats:
        return pixels @ (self._gains * np.array([0, -1, 1], np.float32))

    def green(self, pixels: Floats) -> Floats:
        blue, green, red = self._balanced(pixels)
        return green - np.maximum(red, blue)

    def team(self, mark: Floats, green: Floats) -> Team | None:
        blue, _, red = ((mark - green) * self._gains).tolist()
        if red == blue:
            return None
        return Team.YELLOW if red > blue else Team.BLUE

    def _balanced(self, pixels: Floats) -> list[Floats]:
        return [
            channel * gain for channel, gain in zip(cv2.split(pixels), self._gains, strict=True)
        ]
