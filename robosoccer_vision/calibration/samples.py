"""Colours picked by clicking, and the HSV ranges that they span."""

from collections.abc import Iterable, Sequence
from typing import Literal

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image

ColourName = Literal["plate", "green", "yellow", "blue", "pink", "ball", "floor", "background"]
"""The last two are what a table must not take for the others: clicked, and gathered unasked."""

_HUES = 180
_PLAUSIBLE = {
    "plate": (35, 20, 20, 95, 255, 255),
    "green": (30, 20, 20, 90, 255, 255),
    "yellow": (12, 20, 20, 50, 255, 255),
    "blue": (75, 20, 20, 135, 255, 255),
    "pink": (135, 20, 20, 15, 255, 255),
    "ball": (160, 20, 20, 22, 255, 255),
}
_MARGINS = (5, 25, 35)  # of hue, saturation and value, round the samples
_BACKGROUND_GRID = (19, 13)  # columns and rows


def sample(
    image: Image, colour: str, click: tuple[float, float], *, any_hue: bool = False
) -> Image:
    """Returns the 3x3 pixels round a click, less those whose hue `colour` cannot have."""
    height, width = image.shape[:2]
    place = "{:g},{:g}".format(*click)
    if not (0 <= click[0] <= width - 1 and 0 <= click[1] <= height - 1):
        raise UserError(f"{place} is outside the {width}x{height} picture; give x,y from top left")
    x, y = map(round, click)
    square = image[max(0, y - 1) : y + 2, max(0, x - 1) : x + 2]
    if any_hue or colour not in _PLAUSIBLE:
        return square.reshape(-1, 3)
    plausible = in_range(to_hsv(square), _PLAUSIBLE[colour]) > 0
    if not plausible.any():
        raise UserError(
            f"Nothing at {place} has a plausible hue for '{colour}'. Pick the middle of the "
            f"object, or use --any-hue if it really is that colour."
        )
    return square[plausible]


def background(image: Image, ranges: Iterable[Sequence[int]]) -> Image:
    """Returns pixels from all over a picture that are in none of these ranges, darkest first."""
    shrunk = cv2.resize(image, _BACKGROUND_GRID, interpolation=cv2.INTER_NEAREST_EXACT)
    grid = np.asarray(shrunk, np.uint8)
    free = np.ones(grid.shape[:2], bool)
    for ends in ranges:
        free &= in_range(to_hsv(grid), ends) == 0
    pixels: Image = grid[free]
    return pixels[np.argsort(pixels.sum(axis=1), kind="stable")]


def range_of(samples: ArrayLike) -> tuple[int, ...]:
    """Returns the HSV range that holds these rows of blue, green and red, with a margin."""
    hsv = to_hsv(np.array(samples, np.uint8).reshape(1, -1, 3))[0].astype(int)
    hues = np.unique(hsv[:, 0])
    gaps = np.diff(hues, append=hues[0] + _HUES)
    widest = int(gaps.argmax())  # hues lie on a circle, and the range is all but its widest gap
    low = np.maximum(hsv.min(axis=0) - _MARGINS, 0)
    high = np.minimum(hsv.max(axis=0) + _MARGINS, 255)
    low[0], high[0] = 0, _HUES - 1
    if gaps[widest] > 2 * _MARGINS[0]:
        low[0] = (hues[(widest + 1) % len(hues)] - _MARGINS[0]) % _HUES
        high[0] = (hues[widest] + _MARGINS[0]) % _HUES
    return (*low.tolist(), *high.tolist())


def to_hsv(image: Image) -> Image:
    return np.asarray(cv2.cvtColor(image, cv2.COLOR_BGR2HSV), np.uint8)


def in_range(hsv: Image, ends: Sequence[int]) -> NDArray[np.uint8]:
    """Returns a mask that is 255 where a pixel is within an HSV range."""
    low, high = np.array(ends[:3]), np.array(ends[3:])
    if low[0] <= high[0]:
        return np.asarray(cv2.inRange(hsv, low, high), np.uint8)
    return in_range(hsv, (0, *ends[1:])) | in_range(hsv, (*low, _HUES - 1, *high[1:]))
