"""What marks the edge of a pitch: a white line along the walls, or the end of a green floor.

Only differences between neighbouring pixels count, so lighting and colour casts matter little.
"""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image

Plane = NDArray[np.float32]
"""One number for each pixel."""

_LINE_REACH = 4  # px of the rough picture, from the middle of a line to clear of it
_STEP_REACH = 2
_WALL_ALLOWANCE = 2.5  # a pale wall differs from a line this much less than the floor does
_DARK = 12.0  # levels added to each channel, as ratios of near-black are only noise


class Cue(NamedTuple):
    rough: Callable[[Image], Plane]  # high on the line or the floor, and low on the walls
    sharp: Callable[[Image], Plane]  # likewise, but linear in light, so that edges stay in place
    top_edges: Callable[[Plane], Plane]  # from `rough`, high where the pitch may end upwards
    faintest: float  # the least `top_edges` that is more than noise
    has_line: bool


def _whiteness(image: Image) -> Plane:
    blue, green, red = cv2.split(image)
    return np.minimum(np.minimum(blue, green), red).astype(np.float32)


def _greenness(image: Image) -> Plane:
    """The same in the walls' shadows as in full light."""
    return np.log(image.astype(np.float32) + _DARK) @ np.array([-0.5, 1, -0.5], np.float32)


def _green_light(image: Image) -> Plane:
    return image.astype(np.float32) @ np.array([-0.25, 1.5, -0.25], np.float32)


def _lines(plane: Plane) -> Plane:
    padded = np.pad(plane, ((_LINE_REACH, _LINE_REACH), (0, 0)))
    above, below = padded[: -2 * _LINE_REACH], padded[2 * _LINE_REACH :]
    return np.minimum(_WALL_ALLOWANCE * (plane - above), plane - below)


def _steps(plane: Plane) -> Plane:
    padded = np.pad(plane, ((_STEP_REACH, _STEP_REACH), (0, 0)), mode="edge")
    return padded[2 * _STEP_REACH :] - padded[: -2 * _STEP_REACH]


WHITE_LINE = Cue(_whiteness, _whiteness, _lines, faintest=8.0, has_line=True)
GREEN_FLOOR = Cue(_greenness, _green_light, _steps, faintest=0.04, has_line=False)
