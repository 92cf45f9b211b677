"""How the overhead camera sees the pitch: metres to pixels, and back.

The pitch's origin is its centre, with +x to the right of the picture and +y to its top. Pixel
centres are at integers, as in OpenCV.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings
from robosoccer_core.settings.game import Pitch

Points = NDArray[np.float64]
"""One row of x and y for each point."""

_GUESSED_FILL = 0.9  # of the frame, by a pitch that nobody has measured
_UNTIL_EXACT = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 200, 1e-7)  # steps, px


def pitch_corners(pitch: Pitch) -> Points:
    """Top left, top right, bottom right and bottom left, in metres."""
    return np.array([(-1, 1), (1, 1), (1, -1), (-1, -1)]) * (pitch.length / 2, pitch.width / 2)


@dataclass(frozen=True)
class CameraModel:
    """A lens as ROS's `plumb_bob` describes it, and where it hangs."""

    size: tuple[int, int]  # width and height, px
    focal: tuple[float, float]  # px
    centre: tuple[float, float]  # px, where the lens's axis meets the picture
    distortion: tuple[float, ...]  # camera_info's D: k1, k2, p1, p2, k3
    homography: tuple[float, ...]  # 3x3 by rows, from the floor to rays (x/z, y/z) of the camera
    position: tuple[float, float, float]  # m, of the lens over the pitch

    @classmethod
    def from_homography(
        cls,
        floor_to_pixels: ArrayLike,
        size: tuple[int, int],
        mount_height: float,
        centre: ArrayLike | None = None,
        radial: tuple[float, float] = (0.0, 0.0),
    ) -> CameraModel:
        """The camera that would map the floor so if its lens had no `radial` distortion.

        A flat scene says little about focal length, so that follows from `mount_height`.
        """
        cx, cy = (np.array(size) - 1) / 2 if centre is None else np.asarray(centre, float)
        about_axis = np.array([[1, 0, -cx], [0, 1, -cy], [0, 0, 1]]) @ np.asarray(floor_to_pixels)
        on_axis = np.linalg.inv(about_axis)[:, 2]
        pixels_per_metre = np.linalg.norm(about_axis[:2, :2], axis=1) * abs(on_axis[2])
        fx, fy = pixels_per_metre * mount_height
        to_rays = about_axis / np.array([[fx], [fy], [1.0]])
        straight_down = np.cross(to_rays[:, 0], to_rays[:, 1])
        below = np.linalg.solve(to_rays, straight_down)
        return cls(
            size=size,
            focal=(float(fx), float(fy)),
            centre=(float(cx), float(cy)),
            distortion=(float(radial[0]), float(radial[1]), 0.0, 0.0, 0.0),
            homography=tuple((to_rays / to_rays[2, 2]).ravel().tolist()),
            position=(float(below[0] / below[2]), float(below[1] / below[2]), mount_height),
        )

    @classmethod
    def from_corners(
        cls, corners_px: ArrayLike, size: tuple[int, int], settings: Settings
    ) -> CameraModel:
        """From the floor's top left, top right, bottom right and bottom left, with no lens."""
        corners = _points(corners_px).astype(np.float32)
        if len(corners) != 4 or not _turns_clockwise(corners):
            raise UserError(
                "These are not the corners of a pitch. Give four, in the order top left, "
                "top right, bottom right, bottom left."
            )
        floor = pitch_corners(settings.pitch).astype(np.float32)
        homography = cv2.getPerspectiveTransform(floor, corners)
        return cls.from_homography(homography, size, settings.camera.mount_height)

    @classmethod
    def overhead(cls, size: tuple[int, int], settings: Settings) -> CameraModel:
        """A guess: the camera looks straight down, and the pitch nearly fills the frame."""
        pitch = settings.pitch
        scale = _GUESSED_FILL * min(size[0] / pitch.length, size[1] / pitch.width)
        corners = (np.array(size) - 1) / 2 + pitch_corners(pitch) * (scale, -scale)
        return cls.from_corners(corners, size, settings)

    @cached_property
    def matrix(self) -> NDArray[np.float64]:
        """camera_info's K."""
        (fx, fy), (cx, cy) = self.focal, self.centre
        matrix = np.array([[fx, 0.0, cx], [0.0, fy, cy], [0.0, 0.0, 1.0]])
        matrix.flags.writeable = False
        return matrix

    def to_pixels(self, points: ArrayLike, height: float = 0.0) -> Points:
        """Where points that are `height` above the floor appear."""
        on_floor = self._along_sight(
            _points(points), self.position[2] / (self.position[2] - height)
        )
        if not len(on_floor):
            return on_floor
        rays = cv2.perspectiveTransform(on_floor[None], self._to_rays)[0]
        k1, k2, p1, p2, k3 = self.distortion
        r2 = rays[:, :1] ** 2 + rays[:, 1:] ** 2
        bent = rays * (1 + r2 * (k1 + r2 * (k2 + r2 * k3)))
        if p1 or p2:
            bent += 2 * rays * (rays @ [[p2], [p1]]) + r2 * (p2, p1)
        return bent * self.focal + self.centre

    def to_pitch(self, pixels: ArrayLike, height: float = 0.0) -> Points:
        """Where the things seen at `pixels` are, given that they are `height` above the floor."""
        seen = _points(pixels)
        if not len(seen):
            return seen
        lens = np.array(self.distortion)
        on_floor = cv2.undistortPointsIter(
            seen[None], self.matrix, lens, self._to_floor, np.eye(3), _UNTIL_EXACT
        )
        return self._along_sight(_points(on_floor), 1 - height / self.position[2])

    def scaled(self, size: tuple[int, int]) -> CameraModel:
        """The same view, resized to `size`."""
        sx, sy = size[0] / self.size[0], size[1] / self.size[1]
        return replace(
            self,
            size=size,
            focal=(self.focal[0] * sx, self.focal[1] * sy),
            centre=((self.centre[0] + 0.5) * sx - 0.5, (self.centre[1] + 0.5) * sy - 0.5),
        )

    @cached_property
    def _to_rays(self) -> NDArray[np.float64]:
        return np.array(self.homography).reshape(3, 3)

    @cached_property
    def _to_floor(self) -> NDArray[np.float64]:
        return np.linalg.inv(self._to_rays).astype(np.float64)

    def _along_sight(self, points: Points, factor: float) -> Points:
        """Parallax: rising along a line of sight scales a point about the spot below the lens."""
        if factor == 1:
            return points
        return points * factor + (self.position[0] * (1 - factor), self.position[1] * (1 - factor))


def _points(values: ArrayLike) -> Points:
    return np.ascontiguousarray(values, np.float64).reshape(-1, 2)


def _turns_clockwise(corners: NDArray[np.float32]) -> bool:
    sides = np.roll(corners, -1, axis=0) - corners
    following = np.roll(sides, -1, axis=0)
    return bool(np.all(sides[:, 0] * following[:, 1] > sides[:, 1] * following[:, 0]))
