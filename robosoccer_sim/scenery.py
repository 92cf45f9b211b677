"""Renders all that stands still: the room's floor, the pitch, its walls and its goals.

The camera never moves, so walls are painted flat, on the part of the floor that they hide.
"""

from itertools import pairwise, product

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel, Points
from robosoccer_core.frame import Image
from robosoccer_core.games import Line, Look
from robosoccer_core.settings import Settings
from robosoccer_core.settings.game import Pitch
from robosoccer_sim.canvas import Canvas, Colour

WALL_THICKNESS = 0.018  # m, as are the other lengths
_GOAL_HEIGHT = 0.08
_CARPET_TILE = 0.25
_CARPET_THREAD = 0.008
_SHADOW_WIDTHS = (0.045, 0.085)  # two lamps, so two bands

_BLACK = (0, 0, 0)
_SHADOW_OPACITY = 0.2
_END_WALL_SHADE, _GOAL_FLOOR_SHADE = 0.88, 0.85  # shares of the light
_MAX_REACH = 1.5  # pitch lengths from the centre, beyond which the room is not painted
_GRID_STEP = 8  # px between the points at which the lens is worked out exactly


def paint_scenery(settings: Settings, camera: CameraModel, random: np.random.Generator) -> Image:
    """Returns the empty pitch as `camera` sees it, evenly lit."""
    look, pitch = settings.pitch.game.look, settings.pitch
    floor = _floor_under_grid(camera)
    reach = np.minimum(np.abs(floor).max(axis=(0, 1)), _MAX_REACH * max(pitch.length, pitch.width))
    canvas = Canvas(reach, camera.focal[0] / camera.position[2])
    _paint_carpet(canvas, look.carpet, random)
    _paint_walls(canvas, pitch, look, camera)
    if look.floor:
        _paint_floor(canvas, pitch, look.floor)
    if look.line:
        for line in pitch.game.painted_lines(pitch):
            _paint_line(canvas, line, look.line_width, look.line)
    _fill_corners(canvas, pitch, look, camera)

    width, height = camera.size
    coarse = canvas.to_pixels(floor).astype(np.float32)
    fine = cv2.resize(coarse, None, fx=_GRID_STEP, fy=_GRID_STEP)[_GRID_STEP:, _GRID_STEP:]
    x, y = cv2.split(fine[:height, :width])
    seen = cv2.remap(canvas.image, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return np.asarray(seen, np.uint8)


def _floor_under_grid(camera: CameraModel) -> Points:
    """Returns the floor seen in each cell of a grid, which overhangs the frame by a cell."""
    x, y = (np.arange(-_GRID_STEP, end + 2 * _GRID_STEP, _GRID_STEP) for end in camera.size)
    pixels = np.stack(np.meshgrid(x, y), axis=-1) + (_GRID_STEP - 1) / 2
    return camera.to_pitch(pixels).reshape(pixels.shape)


def _paint_carpet(canvas: Canvas, colour: Colour, random: np.random.Generator) -> None:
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


def _paint_walls(canvas: Canvas, pitch: Pitch, look: Look, camera: CameraModel) -> None:
    def wall(start: tuple[float, float], end: tuple[float, float], height: float) -> None:
        top = _floor_behind([start, end], height, camera)
        shade = 1.0 if start[1] == end[1] else _END_WALL_SHADE
        canvas.polygon([start, end, *top[::-1]], _shaded(look.wall, shade))
        canvas.box(top[0], top[1] + np.sign(end) * WALL_THICKNESS, look.wall_top)

    x, y = pitch.length / 2, pitch.width / 2
    post, back = pitch.goal_width / 2, x + pitch.goal_depth
    for sign in (-1, 1):
        wall((sign * back, -post), (sign * back, post), _GOAL_HEIGHT)
        wall((-x, sign * y), (x, sign * y), look.wall_height)
    for sx, sy in product((-1, 1), repeat=2):
        wall((sx * x, sy * post), (sx * back, sy * post), _GOAL_HEIGHT)
        wall((sx * x, sy * post), (sx * x, sy * y), look.wall_height)


def _fill_corners(canvas: Canvas, pitch: Pitch, look: Look, camera: CameraModel) -> None:
    """Paints each cut corner as a solid block, over the rectangle's floor and walls."""
    for start, end, normal, _ in pitch.corner_walls:
        corner = -np.sign(normal) * (pitch.length / 2, pitch.width / 2)
        top = _floor_behind([end, start, corner], look.wall_height, camera)
        canvas.polygon([start, end, *top[:2]], _shaded(look.wall, _END_WALL_SHADE))
        canvas.polygon(top, look.wall_top)


def _floor_behind(points: list, height: float, camera: CameraModel) -> Points:
    """Returns the points of the floor that `points` hide when they are `height` above it."""
    below, lens_height = np.array(camera.position[:2]), camera.position[2]
    return below + (np.array(points) - below) * lens_height / (lens_height - height)


def _shaded(colour: Colour, share: float) -> Colour:
    return tuple(share * level for level in colour)


def _paint_floor(canvas: Canvas, pitch: Pitch, colour: Colour) -> None:
    x, y = pitch.length / 2, pitch.width / 2
    back, post = x + pitch.goal_depth, pitch.goal_width / 2
    canvas.box((-back, -post), (back, post), _shaded(colour, _GOAL_FLOOR_SHADE))
    canvas.box((-x, -y), (x, y), colour)
    for sign, width in product((-1, 1), _SHADOW_WIDTHS):
        canvas.box((-x, sign * y), (x, sign * (y - width)), _BLACK, _SHADOW_OPACITY)


def _paint_line(canvas: Canvas, line: Line, width: float, colour: Colour) -> None:
    edges = -width / 2, width / 2  # of the paint, to the left of the line
    if line[0] == line[-1]:
        counter_clockwise = sum(start.cross(end) for start, end in pairwise(line)) > 0
        edges = 0.0, width if counter_clockwise else -width
    else:
        for bend in line[1:-1]:
            canvas.disc(bend, width / 2, colour)
    for start, end in sorted(pairwise(line), key=lambda ends: ends[0].x != ends[1].x):
        near, far = ((end - start).left().unit() * edge for edge in edges)
        if start.x == end.x or start.y == end.y:
            canvas.box(start + near, end + far, colour)  # whose edges are exact
        else:
            canvas.polygon([start + near, end + near, end + far, start + far], colour)
