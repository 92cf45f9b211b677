"""What marks the edge of a pitch: a white line along the walls, or the end of a green floor.

Only differences between neighbouring pixels count, so lighting and colour casts matter little.
Lengths are in pixels of a 640x480 picture, or of one SHRINK times smaller for rough evidence.
"""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image

Plane = NDArray[np.float32]
"""One number for each pixel."""

SHRINK = 2

_CLEAR_PERCENTILE = 98.5  # edges this strong count in full
_LINE_REACH = 4  # from the middle of a line to clear of it
_WALL_ALLOWANCE = 2.5  # a pale wall differs from a line this much less than the floor does
_FAINTEST_LINE = 8.0  # levels

_DARK = 12.0  # levels added to each channel, as ratios of near-black are only noise
_LIGHT_REACH, _COLOUR_REACH = 1, 3  # video carries colour less sharply than light
_FAINTEST_GREEN, _CLEAR_LIGHT = 0.04, 0.15  # steps in the logarithm
_ROBOT_SIZE, _SPECK_SIZE, _CHASSIS_MARGIN = 25, 2, 5
_PLATE_CONTRAST, _PLATE_LEAD = 0.35, 0.05  # over its surroundings and the floor, in the logarithm


class Cues(NamedTuple):
    """A picture, prepared for the search for one kind of pitch."""

    has_line: bool
    evidence: list[Plane]  # shrunken; 0 to 1 that the pitch ends upwards, after 0-3 quarter turns
    brightness: Plane  # falls from the line or floor to the wall; linear, so edges stay in place
    hidden: Plane  # 1 where something stands in the way


def white_line(image: Image) -> Cues:
    blue, green, red = cv2.split(image)
    whiteness = np.minimum(np.minimum(blue, green), red).astype(np.float32)

    def lines(plane: Plane) -> Plane:
        padded = np.pad(plane, ((_LINE_REACH, _LINE_REACH), (0, 0)))
        above, below = padded[: -2 * _LINE_REACH], padded[2 * _LINE_REACH :]
        return np.minimum(_WALL_ALLOWANCE * (plane - above), plane - below)

    evidence = _saturated(_each_way(lines, _shrunken(whiteness)), _FAINTEST_LINE)
    return Cues(True, evidence, whiteness, np.zeros_like(whiteness))


def green_floor(image: Image) -> Cues:
    """Light alone also steps at a wall's shadow, and colour alone is vague, so both must."""
    linear = image.astype(np.float32)
    logarithm = np.log(_shrunken(linear) + _DARK)
    greenness = logarithm @ np.array([-0.5, 1, -0.5], np.float32)
    greener = _saturated(_each_way(_step(_COLOUR_REACH), greenness), _FAINTEST_GREEN)
    lighter = _each_way(_step(_LIGHT_REACH), logarithm[..., 1])
    robots = _robots(logarithm)
    evidence = [
        colour * np.tanh(light.clip(0) / _CLEAR_LIGHT) * np.rot90(1 - robots, turns)
        for turns, (colour, light) in enumerate(zip(greener, lighter, strict=True))
    ]
    brightness = linear @ np.array([-0.25, 1.5, -0.25], np.float32)
    hidden = cv2.resize(robots, image.shape[1::-1])
    return Cues(False, evidence, brightness, np.asarray(hidden, np.float32))


def _robots(logarithm: Plane) -> Plane:
    """Small bright things. A green plate that overhangs a wall would pass for floor."""

    def square(side: int) -> NDArray[np.uint8]:
        return np.ones((side, side), np.uint8)

    blue, green, red = cv2.split(logarithm)
    light = np.maximum(np.maximum(blue, green), red)
    rows, columns = light.shape
    floor = np.median(light[rows // 3 : -rows // 3, columns // 3 : -columns // 3])
    standing_out = cv2.morphologyEx(light, cv2.MORPH_TOPHAT, square(_ROBOT_SIZE))
    bright = ((standing_out > _PLATE_CONTRAST) & (light > floor + _PLATE_LEAD)).astype(np.float32)
    plates = cv2.erode(bright, square(2 * _SPECK_SIZE + 1))
    grown = cv2.dilate(plates, square(2 * (_SPECK_SIZE + _CHASSIS_MARGIN) + 1))
    return np.asarray(grown, np.float32)


def _shrunken(values: Plane) -> Plane:
    small = cv2.resize(values, None, fx=1 / SHRINK, fy=1 / SHRINK, interpolation=cv2.INTER_AREA)
    return np.asarray(cv2.GaussianBlur(small, (0, 0), 0.7), np.float32)


def _each_way(measure: Callable[[Plane], Plane], plane: Plane) -> list[Plane]:
    return [measure(np.rot90(plane, turns)) for turns in range(4)]


def _step(reach: int) -> Callable[[Plane], Plane]:
    def rise_downwards(plane: Plane) -> Plane:
        padded = np.pad(plane, ((reach, reach), (0, 0)), mode="edge")
        return padded[2 * reach :] - padded[: -2 * reach]

    return rise_downwards


def _saturated(edges: list[Plane], faintest: float) -> list[Plane]:
    """From 0 to 1, so that a long edge outvotes a short and glaring one."""
    clear = min(float(np.percentile(edge, _CLEAR_PERCENTILE)) for edge in edges[::2])
    return [np.tanh(edge.clip(0) / max(clear, faintest)) for edge in edges]
