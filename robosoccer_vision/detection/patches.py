"""Small pictures cut from a frame at a fixed scale in metres, whatever its resolution."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image
from robosoccer_core.geometry import Vec

Floats = NDArray[np.float32]

_NO_MAP = np.empty(0, np.float32)  # OpenCV's second map, when the first holds both x and y

_UNCLIPPED = np.interp(np.arange(256), (0, 248, 255), (0, 248, 310)).astype(np.float32)
_DEEPEST_SHADOW = 0.3  # of the full light; what is darker is not in shadow, but black


def odd(count: float) -> int:
    """Returns the nearest odd number, and at least 1."""
    return max(1, 2 * round((count - 1) / 2) + 1)


def as_vec(point: complex) -> Vec:
    return Vec(point.real, point.imag)


class Pose(NamedTuple):
    """Where something lies in the picture, and how the pitch's axes run there."""

    pixel: complex
    east: complex  # px for each metre along the pitch's x
    north: complex
    turn: complex = 1  # its angle is the heading on the pitch, its length the apparent size

    def step(self, offset: complex) -> complex:
        """Returns an offset in the thing's own metres, in pixels."""
        on_pitch = offset * self.turn
        return on_pitch.real * self.east + on_pitch.imag * self.north

    def moved(self, offset: complex, turn: complex = 1) -> "Pose":
        pixel, east, north, own_turn = self
        offset *= own_turn
        return Pose(pixel + offset.real * east + offset.imag * north, east, north, own_turn * turn)

    def is_within(self, distance: float, pixel: complex) -> bool:
        """Returns whether a pixel is about that near, in the thing's own metres."""
        return abs(pixel - self.pixel) < distance * abs(self.turn * self.east)

    def offset_of(self, pixel: complex) -> complex:
        """Returns where a pixel is, in the thing's own metres."""
        away = (pixel - self.pixel).conjugate()
        area = (self.east.conjugate() * self.north).imag
        return complex((away * self.north).imag, -(away * self.east).imag) / area / self.turn


class Grid:
    """Evenly spaced points about an origin: x along each row, y from row to row.

    With `unclip`, a channel at the top of its range is taken to have been brighter still, which
    gives overexposed dots their colours back. With `relight`, dark areas that are wider than that
    many metres are taken for shadows, and brightened to match the rest of the patch.
    """

    def __init__(
        self,
        length: float,
        width: float,
        spacing: float,
        *,
        unclip: bool = False,
        relight: float | None = None,
    ) -> None:
        self.spacing, self._unclip = spacing, unclip
        self._closing = np.ones((odd(relight / spacing),) * 2, np.uint8) if relight else None
        self.shape = (round(width / spacing), round(length / spacing))
        y, x = ((np.arange(count) - (count - 1) / 2) * spacing for count in self.shape)
        self.points = (x + 1j * y[:, None]).ravel()
        self._terms = np.array(
            [np.ones(self.points.size), self.points.real, self.points.imag], np.complex64
        )

    def averages(self, centres: Sequence[complex], radius: float) -> Floats:
        """Returns weights that turn a patch into its mean colour round each of these points."""
        inside = np.abs(self.points - np.array(centres)[:, None]) < radius
        return (inside / inside.sum(axis=1, keepdims=True)).astype(np.float32)

    def sample(self, image: Image, poses: Sequence[Pose]) -> Floats:
        """Returns the colours at every pose's points, as pose, point, channel.

        Each is the mean of two samples an odd number of rows apart. That undoes the combing
        of interlaced video, and smooths a picture that is finer than the grid.
        """
        first, second = [], []
        for pixel, east, north, turn in poses:
            x, y = turn.real * east + turn.imag * north, turn.real * north - turn.imag * east
            apart = (x + y) * self.spacing / 4
            apart = complex(apart.real, apart.imag // 1 + 0.5)
            first += [pixel - apart, x, y]
            second += [pixel + apart, x, y]
        pixels = np.array(first + second, np.complex64).reshape(-1, 3).dot(self._terms)
        where = pixels.view(np.float32).reshape(len(pixels), -1, 2)
        seen = cv2.remap(image, where, _NO_MAP, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
        if self._unclip:
            seen = cv2.LUT(seen, _UNCLIPPED)
        mean = cv2.addWeighted(
            seen[: len(poses)], 0.5, seen[len(poses) :], 0.5, 0, dtype=cv2.CV_32F
        )
        patches = np.asarray(mean, np.float32)
        if self._closing is not None:
            for patch in patches:
                patch /= self._light(patch, self._closing)[:, None]
        return patches

    def _light(self, patch: Floats, closing: Image) -> Floats:
        """Returns the light at each point, as a share of the patch's brightest."""
        blue, green, red = patch.T
        brightest = np.maximum(np.maximum(blue, green), red).reshape(self.shape)
        light = cv2.morphologyEx(brightest, cv2.MORPH_CLOSE, closing).ravel()
        return np.asarray(np.maximum(light / max(light.max(), 1), _DEEPEST_SHADOW), np.float32)
