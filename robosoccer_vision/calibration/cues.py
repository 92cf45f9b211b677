"""What marks the edge of a pitch: a white line along the walls, or the end of a green floor.

Only differences between neighbouring pixels count, so lighting and colour casts matter little.
Lengths are in pixels of a 640x480 picture, or of one SHRINK times smaller for rough evidence.
"""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image

Plane = NDArray[np.float32]
"""One number for each pixel."""

SHRINK = 2
_BLUR = 0.7  # one standard deviation, in the smaller picture

_CLEAR_PERCENTILE = 98.5  # edges this strong count in full
_LINE_REACH = 4  # from the middle of a line to clear of it
_WALL_ALLOWANCE = 2.5  # a pale wall differs from a line this much less than the floor does
_MIN_LINE_CONTRAST, _BLACK = 8.0, 6  # levels
_BORDER_MARGIN = 3
_PADDING_RIPPLE = 2  # levels by which compression ripples a padded margin
_MIN_PADDING = 15  # rows that must be padded together

DARK = 12.0  # levels added to each channel, as ratios of near-black are only noise
_LIGHT_REACH, _COLOUR_REACH = 1, 3  # video carries colour less sharply than light
_CLEAR_GREEN, _CLEAR_LIGHT = 0.12, 0.15  # steps in the logarithm
# Shares of the floor's light that are surely wall, and surely floor. The sides cast deep shadows.
_LIT_SIDES, _LIT_ENDS = (0.05, 0.3), (0.22, 0.62)
_ROBOT_REACH, _SPECK_REACH, _CHASSIS_MARGIN = 12, 1, 6
_PLATE_CONTRAST, _PLATE_LEAD = 0.35, 0.05  # over its surroundings and the floor, in the logarithm


class Cues(NamedTuple):
    """A picture, prepared for the search for one kind of pitch."""

    has_line: bool
    evidence: list[Plane]  # shrunken; 0 to 1 that the pitch ends upwards, after 0-3 quarter turns
    brightness: Plane  # falls from the line or floor to the wall; linear, so edges stay in place
    hidden: Plane  # 1 where something stands in the way
    padding: Plane  # 1 where the picture may have been filled out to its frame
    greenness: Plane | None = None  # shrunken; 1 on the floor and 0 on grey, if the floor is green


def white_line(image: Image) -> Cues:
    """Returns the evidence of a white boundary line: a ridge in the least of the channels."""
    blue, green, red = cv2.split(image)
    whiteness = np.minimum(np.minimum(blue, green), red).astype(np.float32)
    small = _downsampled(whiteness)

    def lines(plane: Plane) -> Plane:
        padded = np.pad(plane, ((_LINE_REACH, _LINE_REACH), (0, 0)))
        above, below = padded[: -2 * _LINE_REACH], padded[2 * _LINE_REACH :]
        return np.minimum(_WALL_ALLOWANCE * (plane - above), plane - below)

    edges = [lines(np.rot90(small, turns)) for turns in range(4)]
    clear = min(float(np.percentile(edge, _CLEAR_PERCENTILE)) for edge in edges[::2])
    evidence = [_saturated(edge, max(clear, _MIN_LINE_CONTRAST)) for edge in edges]
    # A black border that cuts the line would pass for the line's own edge.
    border = (_brightest(image) < _BLACK).astype(np.float32)
    return Cues(True, evidence, whiteness, _dilated(border, _BORDER_MARGIN), _padding(image))


def green_floor(image: Image) -> Cues:
    """Returns where both light and colour step: shadows step in light, and colour is vague."""
    linear = image.astype(np.float32)
    logarithm = np.log(_downsampled(linear) + DARK)
    greenness = logarithm @ np.array([-0.5, 1, -0.5], np.float32)
    light = _brightest(logarithm)
    rows, columns = light.shape
    middle = np.s_[rows // 3 : -rows // 3, columns // 3 : -columns // 3]
    light -= np.median(light[middle])
    robots = _robot_mask(light)

    def evidence(turns: int) -> Plane:
        greener = _rise(np.rot90(greenness, turns), _COLOUR_REACH)
        lighter = _rise(np.rot90(logarithm[..., 1], turns), _LIGHT_REACH)
        inside = np.exp(_from_below(np.rot90(light, turns), _COLOUR_REACH))
        wall, floor = _LIT_ENDS if turns % 2 else _LIT_SIDES
        floor_below = ((inside - wall) / (floor - wall)).clip(0, 1)
        step = _saturated(greener, _CLEAR_GREEN) * _saturated(lighter, _CLEAR_LIGHT)
        return step * floor_below * np.rot90(1 - robots, turns)

    brightness = linear @ np.array([-0.25, 1.5, -0.25], np.float32)
    hidden = np.asarray(cv2.resize(robots, image.shape[1::-1]), np.float32)
    sides = [evidence(turns) for turns in range(4)]
    usual = np.median(greenness[middle])
    relative = greenness / usual if usual > _CLEAR_GREEN else None
    return Cues(False, sides, brightness, hidden, _padding(image), relative)


def _padding(image: Image) -> Plane:
    """Returns a mask of margins that repeat the frame's edge, as a letterbox does."""
    padding = np.zeros(image.shape[:2], np.float32)
    for turns in range(4):
        green = np.rot90(image[..., 1], turns)
        differs = np.abs(green - green[:, :1].astype(np.int16)) > _PADDING_RIPPLE
        runs = np.where(differs.any(axis=1), differs.argmax(axis=1), green.shape[1])
        runs = cv2.erode(runs.astype(np.float32), np.ones((_MIN_PADDING, 1), np.uint8))
        np.rot90(padding, turns)[np.arange(green.shape[1]) < runs.reshape(-1, 1)] = 1
    return padding


def _robot_mask(light: Plane) -> Plane:
    """Returns a mask of small bright things: a plate over a wall would pass for floor."""
    standing_out = cv2.morphologyEx(light, cv2.MORPH_TOPHAT, _square(_ROBOT_REACH))
    bright = ((standing_out > _PLATE_CONTRAST) & (light > _PLATE_LEAD)).astype(np.float32)
    return _dilated(bright, _CHASSIS_MARGIN)


def _dilated(mask: Plane, margin: int) -> Plane:
    """Returns the mask without its specks, and wider by `margin`."""
    solid = cv2.erode(mask, _square(_SPECK_REACH))
    return np.asarray(cv2.dilate(solid, _square(_SPECK_REACH + margin)), np.float32)


def _square(reach: int) -> NDArray[np.uint8]:
    return np.ones((2 * reach + 1, 2 * reach + 1), np.uint8)


def _downsampled(values: Plane) -> Plane:
    small = cv2.resize(values, None, fx=1 / SHRINK, fy=1 / SHRINK, interpolation=cv2.INTER_AREA)
    return np.asarray(cv2.GaussianBlur(small, (0, 0), _BLUR), np.float32)


def _brightest(image: NDArray) -> NDArray:
    return np.maximum(np.maximum(image[..., 0], image[..., 1]), image[..., 2])


def _from_below(plane: Plane, reach: int) -> Plane:
    """Returns for each pixel the value `reach` rows further down."""
    return plane.take(np.arange(len(plane)) + reach, axis=0, mode="clip")


def _rise(plane: Plane, reach: int) -> Plane:
    return _from_below(plane, reach) - _from_below(plane, -reach)


def _saturated(edges: Plane, clear: float) -> Plane:
    """Squashes edges to between 0 and 1, so that a long edge outvotes a short and glaring one."""
    return np.tanh(edges.clip(0) / clear)
