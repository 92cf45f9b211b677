"""All that stands still: the room's floor, the pitch, its walls and its goals.

The camera never moves, so walls are painted flat, on the part of the floor that they hide.
"""

from itertools import product
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel, Points, pitch_corners
from robosoccer_core.frame import Image
from robosoccer_core.settings import Settings
from robosoccer_core.settings.game import Pitch
from robosoccer_sim.canvas import Canvas, Colour

WALL_HEIGHT = 0.16  # m, as are the other lengths
WALL_THICKNESS = 0.018
_GOAL_HEIGHT = 0.08
_TAPE_WIDTH = 0.05
_CARPET_TILE = 0.25
_CARPET_THREAD = 0.008
_SHADOW_WIDTHS = (0.045, 0.085)  # two lamps, so two bands

_TAPE = (238, 243, 244)
_BLACK = (0, 0, 0)
_SHADOW_OPACITY = 0.2
_GRID_STEP = 8  # px between the points at which the lens is worked out exactly


class _Look(NamedTuple):
    carpet: Colour
    wall: Colour
    wall_top: Colour
    floor: Colour | None  # None where the pitch is taped out on the room's carpet


_LOOKS = {
    "dots": _Look(carpet=(98, 100, 104), wall=(92, 142, 182), wall_top=(140, 186, 218), floor=None),
    "t": _Look(carpet=(62, 66, 76), wall=(32, 33, 33), wall_top=(52, 52, 54), floor=(90, 148, 98)),
}


def paint_scenery(settings: Settings, camera: CameraModel, random: np.random.Generator) -> Image:
    """The empty pitch as `camera` sees it, evenly lit."""
    look, pitch = _LOOKS[settings.plates.style], settings.pitch
    floor = _floor_under_grid(camera)
    reach = np.minimum(np.abs(floor).max(axis=(0, 1)), 1.5 * max(pitch.length, pitch.width))
    canvas = Canvas(reach, camera.focal[0] / camera.position[2])
    _lay_carpet(canvas, look.carpet, random)
    _raise_walls(canvas, pitch, look, camera)
    if look.floor:
        _paint_floor(canvas, pitch, look.floor)
    else:
        _lay_tape(canvas, pitch)

    width, height = camera.size
    coarse = canvas.to_pixels(floor).astype(np.float32)
    fine = cv2.resize(coarse, None, fx=_GRID_STEP, fy=_GRID_STEP)[_GRID_STEP:, _GRID_STEP:]
    x, y = cv2.split(fine[:height, :width])
    seen = cv2.remap(canvas.image, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return np.asarray(seen, np.uint8)


def _floor_under_grid(camera: CameraModel) -> Points:
    """What is seen at the middle of each cell of a grid, which overhangs the frame by a cell."""
    x, y = (np.arange(-_GRID_STEP, end + 2 * _GRID_STEP, _GRID_STEP) for end in camera.size)
    pixels = np.stack(np.meshgrid(x, y), axis=-1) + (_GRID_STEP - 1) / 2
    return camera.to_pitch(pixels).reshape(pixels.shape)


def _lay_carpet(canvas: Canvas, colour: Colour, random: np.random.Generator) -> None:
    rows, columns = canvas.image.shape[:2]

    def patches(length: float, width: float, contrast: float) -> NDArray:
        shape = int(rows / canvas.scale / width) + 1, int(columns / canvas.scale / length) + 1
        shades = random.normal(0, contrast, shape).astype(np.int8)
        return cv2.resize(shades, (columns, rows), interpolation=cv2.INTER_NEAREST)

    pattern = (
        patches(_CARPET_TILE, 1.7 * _CARPET_TILE, 5)
        + patches(1.3 * _CARPET_TILE, 0.6 * _CARPET_TILE, 4)
        + patches(_CARPET_THREAD, 3 * _CARPET_THREAD, 3.5)
    )
    canvas.image[:] = cv2.merge([(pattern + np.int16(level)).astype(np.uint8) for level in colour])


def _raise_walls(canvas: Canvas, pitch: Pitch, look: _Look, camera: CameraModel) -> None:
    below, lens_height = np.array(camera.position[:2]), camera.position[2]

    def wall(start: tuple[float, float], end: tuple[float, float], height: float) -> None:
        foot = np.array([start, end])
        top = below + (foot - below) * lens_height / (lens_height - height)
        lengthways = start[1] == end[1]
        shade = 1.0 if lengthways else 0.88
        canvas.polygon([*foot, *top[::-1]], tuple(shade * level for level in look.wall))
        outwards = np.sign(end) * WALL_THICKNESS
        canvas.box(top[0], top[1] + outwards, look.wall_top)

    x, y = pitch.length / 2, pitch.width / 2
    post, back = pitch.goal_width / 2, x + pitch.goal_depth
    for sign in (-1, 1):
        wall((sign * back, -post), (sign * back, post), _GOAL_HEIGHT)
        wall((-x, sign * y), (x, sign * y), WALL_HEIGHT)
    for sx, sy in product((-1, 1), repeat=2):
        wall((sx * x, sy * post), (sx * back, sy * post), _GOAL_HEIGHT)
        wall((sx * x, sy * post), (sx * x, sy * y), WALL_HEIGHT)


def _paint_floor(canvas: Canvas, pitch: Pitch, colour: Colour) -> None:
    x, y = pitch_corners(pitch)[1]
    back, post = x + pitch.goal_depth, pitch.goal_width / 2
    canvas.box((-back, -post), (back, post), tuple(0.85 * level for level in colour))
    canvas.box((-x, -y), (x, y), colour)
    for sign, width in product((-1, 1), _SHADOW_WIDTHS):
        canvas.box((-x, sign * y), (x, sign * (y - width)), _BLACK, _SHADOW_OPACITY)


def _lay_tape(canvas: Canvas, pitch: Pitch) -> None:
    def outline(left: float, right: float, y: float) -> None:
        """Tape just inside a rectangle."""
        canvas.box((left, -y), (left + _TAPE_WIDTH, y), _TAPE)
        canvas.box((right - _TAPE_WIDTH, -y), (right, y), _TAPE)
        canvas.box((left, -y), (right, _TAPE_WIDTH - y), _TAPE)
        canvas.box((left, y - _TAPE_WIDTH), (right, y), _TAPE)

    x, y, half = pitch.length / 2, pitch.width / 2, _TAPE_WIDTH / 2
    outline(-x, x, y)
    canvas.box((-half, -y), (half, y), _TAPE)
    canvas.box((-x, -half), (x, half), _TAPE)
    if pitch.has_defence_areas:
        outline(-x, pitch.defence_depth - x, pitch.defence_width / 2)
        outline(x - pitch.defence_depth, x, pitch.defence_width / 2)
