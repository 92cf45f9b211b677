"""What a search starts from: where to look, how large things are there, and what is known."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import Rejected
from robosoccer_core.frame import Image
from robosoccer_core.geometry import Vec
from robosoccer_core.plates import PlatePattern
from robosoccer_core.settings import Settings
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.patches import Floats, Pose, as_vec, odd

_CELLS_ACROSS = 160  # of the tables that stand in for the camera model
_MARGIN = 0.06  # m beyond the walls that still counts as pitch
_BOW = 0.05  # m more, if the model knows nothing of the lens that bows the walls
_FINEST_SEARCH = 150.0  # px/m; a picture with more is halved before it is searched
_FLOOR_SAMPLES = 300


@dataclass
class SearchWindow:
    """Part of a frame, shrunk for searching."""

    image: Image
    corner: complex  # px, the frame's pixel at the window's top left
    shrink: int
    scale: float  # of the window's pixels in a metre

    @cached_property
    def colours(self) -> Floats:
        """The picture, stored a channel at a time, which makes weighing the channels quicker."""
        return np.array(cv2.split(self.image), np.float32).transpose(1, 2, 0)

    def span(self, metres: float) -> int:
        """Returns the nearest odd number of pixels."""
        return odd(metres * self.scale)

    @cached_property
    def halved(self) -> "SearchWindow":
        return SearchWindow(_halved(self.image), self.corner, 2 * self.shrink, self.scale / 2)

    def peaks(self, evidence: Floats, least: float, apart: float) -> list[complex]:
        """Returns the frame's pixels at the peaks of `evidence`, highest first."""
        side = max(3, self.span(2 * apart))
        highest = cv2.dilate(evidence, np.ones((side, side), np.uint8))
        found = np.flatnonzero(evidence >= np.maximum(highest, least, out=highest))
        found = found[np.argsort(-evidence.ravel()[found], kind="stable")]
        rows, columns = np.divmod(found, evidence.shape[1])
        centre = self.corner + (self.shrink - 1) / 2 * (1 + 1j)
        return list((centre + self.shrink * (columns + 1j * rows)).tolist())


class PitchView:
    """Tables of one camera's geometry at one height. Unless `bounded`, all of it is pitch."""

    def __init__(
        self, camera: CameraModel, settings: Settings, height: float, *, bounded: bool
    ) -> None:
        self._size = camera.size
        self._cell = math.ceil(camera.size[0] / _CELLS_ACROSS)
        x, y = (np.arange(0, side + self._cell, self._cell) for side in camera.size)
        pixels = x + 1j * y[:, None]
        points = camera.to_pitch(pixels.ravel().view(float), height).view(complex)
        points = np.nan_to_num(points.reshape(pixels.shape))
        self._points = points
        self._rows, self._columns = points.shape
        down, across = self._down, self._across = np.gradient(points, self._cell)
        area = (across.conj() * down).imag
        area[area == 0] = 1.0  # where the lens model has no answer
        self._east = (down.imag - 1j * across.imag) / area
        self._north = (1j * across.real - down.real) / area

        beyond = _beyond_walls(points, settings)
        margin = _MARGIN if any(camera.distortion) else _MARGIN + _BOW
        self._inside = beyond < (margin if bounded else math.inf)
        in_frame = (x < camera.size[0]) & (y[:, None] < camera.size[1])
        on_floor = (beyond < 0) & in_frame
        if not on_floor.any():  # a model of some other view
            self._inside = on_floor = in_frame
        self._scale = float(np.median(np.abs(area[on_floor]) ** -0.5))
        left, top, columns, rows = cv2.boundingRect(self._inside.astype(np.uint8))
        self._bounds = [self._cell * edge for edge in (left, top, left + columns, top + rows)]
        floor = pixels[on_floor]
        floor = floor[np.linspace(0, len(floor) - 1, _FLOOR_SAMPLES).astype(int)]
        self._floor = (floor.imag * camera.size[0] + floor.real).astype(int)

    def pose(self, pixel: complex, turn: complex = 1) -> Pose:
        cell = self._cell_at(pixel)
        return Pose(pixel, self._east.item(cell), self._north.item(cell), turn)

    def position(self, pixel: complex) -> Vec:
        """Returns where on the pitch a pixel is."""
        row, column = cell = self._cell_at(pixel)
        across = self._across.item(cell) * (pixel.real - self._cell * column)
        down = self._down.item(cell) * (pixel.imag - self._cell * row)
        return as_vec(self._points.item(cell) + across + down)

    def on_pitch(self, pixel: complex) -> bool:
        in_frame = 0 <= pixel.real < self._size[0] and 0 <= pixel.imag < self._size[1]
        return in_frame and bool(self._inside.item(self._cell_at(pixel)))

    def floor(self, image: Image) -> Image:
        """Returns pixels from all over the pitch."""
        return image.reshape(-1, 3).take(self._floor, axis=0)

    def window(
        self, image: Image, around: complex | None = None, reach: float = 0.0
    ) -> SearchWindow:
        """Returns the whole pitch, or what lies within `reach` metres of a pixel."""
        left, top, right, bottom = self._bounds
        if around is not None:
            row, column = (self._cell * index for index in self._cell_at(around))
            half = round(reach * self._scale)
            left, right = max(0, column - half), column + half
            top, bottom = max(0, row - half), row + half
        window = SearchWindow(image[top:bottom, left:right], complex(left, top), 1, self._scale)
        while window.scale > _FINEST_SEARCH:
            window = window.halved
        return window

    def _cell_at(self, pixel: complex) -> tuple[int, int]:
        row, column = int(pixel.imag / self._cell + 0.5), int(pixel.real / self._cell + 0.5)
        if 0 <= row < self._rows and 0 <= column < self._columns:
            return row, column
        return min(max(row, 0), self._rows - 1), min(max(column, 0), self._columns - 1)


class SearchContext(NamedTuple):
    """What a finder works with in every frame of one camera."""

    pattern: PlatePattern
    colours: Colours
    view: PitchView  # at the height of what it seeks
    rejected: list[Rejected]  # whatever it turns down

    def reject(self, pixel: complex, kind: Literal["plate", "ball"], reason: str) -> None:
        self.rejected.append(Rejected(as_vec(pixel), kind, reason))


@dataclass
class Scene:
    """One frame, with what is known of it so far."""

    image: Image
    before: Image | None  # the frame before it
    count: int  # of frames since the last reset
    view: PitchView
    plates: Sequence[Pose] = ()

    @cached_property
    def whole_pitch(self) -> SearchWindow:
        """Shrunk at most once, for the plates and the ball alike."""
        return self.view.window(self.image)


def _beyond_walls(points: NDArray[np.complex128], settings: Settings) -> NDArray[np.float64]:
    """Returns metres outside the pitch and its goals; negative within."""
    pitch = settings.pitch
    x, y = np.abs(points.real) - pitch.length / 2, np.abs(points.imag)
    beyond_field = np.maximum(x, y - pitch.width / 2)
    for wall in pitch.corner_walls:
        inside = wall.offset + wall.normal.x * points.real + wall.normal.y * points.imag
        beyond_field = np.maximum(beyond_field, -inside)
    beyond_goal = np.maximum(x - pitch.goal_depth, y - pitch.goal_width / 2)
    return np.minimum(beyond_field, beyond_goal)


def _halved(picture: Image) -> Image:
    rows, columns = max(1, picture.shape[0] // 2), max(1, picture.shape[1] // 2)
    even = picture[: 2 * rows, : 2 * columns]
    return np.asarray(cv2.resize(even, (columns, rows), interpolation=cv2.INTER_AREA), np.uint8)
