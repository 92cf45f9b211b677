"""Small pictures cut from a frame at a fixed scale in metres, whatever its resolution."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image

Floats = NDArray[np.float32]


class Pose(NamedTuple):
    """Where something lies in the picture, and how the pitch's axes run there."""

    pixel: complex
    east: complex  # px for each metre along the pitch's x
    north: complex
    turn: complex = 1  # its angle is the heading on the pitch, its length the apparent size

    def step(self, offset: complex) -> complex:
        """An offset in the thing's own metres, in pixels."""
        on_pitch = offset * self.turn
        return on_pitch.real * self.east + on_pitch.imag * self.north

    def moved(self, offset: complex, turn: complex = 1) -> "Pose":
        return Pose(self.pixel + self.step(offset), self.east, self.north, self.turn * turn)

    def offset_of(self, pixel: complex) -> complex:
        """Where a pixel is, in the thing's own metres."""
        away = (pixel - self.pixel).conjugate()
        area = (self.east.conjugate() * self.north).imag
        return complex((away * self.north).imag, -(away * self.east).imag) / area / self.turn


class Grid:
    """Evenly spaced points about an origin: x along each row, y from row to row."""

    def __init__(self, length: float, width: float, spacing: float) -> None:
        self.spacing = spacing
        self.shape = (round(width / spacing), round(length / spacing))
        y, x = ((np.arange(count) - (count - 1) / 2) * spacing for count in self.shape)
        self.points = (x + 1j * y[:, None]).ravel()
        self._terms = np.array(
            [np.ones(self.points.size), self.points.real, self.points.imag], np.complex64
        )

    def cut(self, image: Image, poses: Sequence[Pose]) -> Floats:
        """The colours at every pose's points, as pose, point, channel.

        Each is the mean of two rows, which undoes the combing of interlaced video.
        """
        axes = [(pose.pixel, pose.step(1), pose.step(1j)) for pose in poses]
        both = [(pixel + row, x, y) for row in (-0.5j, 0.5j) for pixel, x, y in axes]
        pixels = np.array(both, np.complex64) @ self._terms
        where = pixels.view(np.float32).reshape(len(both), -1, 2)
        rows = cv2.remap(image, where, None, cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE)  # type: ignore[call-overload]
        upper, lower = rows[: len(axes)], rows[len(axes) :]
        return cv2.addWeighted(upper, 0.5, lower, 0.5, 0).astype(np.float32)
