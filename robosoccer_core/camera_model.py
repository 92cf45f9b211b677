"""How the overhead camera sees the pitch: metres to pixels, and back.

The pitch's origin is its centre, with +x to the right of the picture and +y to its top. With the
goals at top and bottom, +x is to the top. A mirrored picture has its left and right exchanged.
Pixel centres are at integers, as in OpenCV.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from robosoccer_core.distortion import distorted, undistorted
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings
from robosoccer_core.settings.game import Pitch

Points = NDArray[np.float64]
"""One row of x and y for each point."""

MOST_STRETCH = 1.35
"""The most that a picture is stretched along one axis. More means the wrong pitch or corners."""

_GUESSED_FILL = 0.9  # of the frame, by a pitch that nobody has measured
_ASPECT_TOLERANCE = 0.01


def pitch_corners(pitch: Pitch) -> Points:
    """Returns where the straight walls meet, or would: clockwise from the top left, in m."""
    return np.array([(-1, 1), (1, 1), (1, -1), (-1, -1)]) * (pitch.length / 2, pitch.width / 2)


def scale_between(made_for: tuple[int, int], size: tuple[int, int]) -> tuple[float, float]:
    """Returns the scales from a calibration's pixels to a frame's, of the same proportions."""
    across, down = size[0] / made_for[0], size[1] / made_for[1]
    if not math.isclose(across, down, rel_tol=_ASPECT_TOLERANCE):
        raise UserError(
            "The calibration is for {0}x{1} frames, but this one is {2}x{3}. Set the camera to "
            "{0}x{1}, or calibrate again into a new file.".format(*made_for, *size)
        )
    return across, down


def in_clockwise_order(corners: ArrayLike) -> Points:
    """Returns four corners that go either way round, clockwise as a mirror would show them."""
    points = _points(corners)
    if len(points) != 4 or _turns_clockwise(points):
        return points
    return points[[1, 0, 3, 2] if _is_level(points[1] - points[0]) else [3, 2, 1, 0]]


@dataclass(frozen=True)
class CameraModel:
    """A lens as ROS's camera_info describes it, and where it hangs."""

    size: tuple[int, int]  # width and height, px
    focal: tuple[float, float]  # px
    centre: tuple[float, float]  # px, where the lens's axis meets the picture
    distortion: tuple[float, ...]  # camera_info's D
    homography: tuple[float, ...]  # 3x3 by rows, from the floor to rays (x/z, y/z) of the camera
    position: tuple[float, float, float]  # m, of the lens over the pitch
    fisheye: bool = False  # the equidistant model, and not the pinhole one
    skew: float = 0.0  # px, the second number of camera_info's K

    @classmethod
    def from_homography(
        cls,
        floor_to_pixels: ArrayLike,
        size: tuple[int, int],
        mount_height: float,
        centre: ArrayLike | None = None,
        radial: tuple[float, float] = (0.0, 0.0),
    ) -> CameraModel:
        """Returns the camera that would map the floor so if its lens had no `radial` distortion.

        A flat scene says little about focal length, so that follows from `mount_height`.
        """
        cx, cy = (np.array(size) - 1) / 2 if centre is None else np.asarray(centre, float)
        about_axis = np.array([[1, 0, -cx], [0, 1, -cy], [0, 0, 1]]) @ np.asarray(floor_to_pixels)
        on_axis = np.linalg.inv(about_axis)[:, 2]
        about_axis *= on_axis[2]  # so that depth is 1 where the axis meets the floor
        # Depth changes along the floor by sin(2 tilt) / (2 height), away from the camera.
        slope = about_axis[2, :2]
        tilt = math.asin(min(1.0, 2 * mount_height * math.hypot(*slope))) / 2
        distance = mount_height / math.cos(tilt)
        aside = slope * distance**2
        upwards = about_axis[:2, :2] @ aside / mount_height
        fx, fy = np.hypot(np.hypot(*about_axis[:2, :2].T), upwards) * distance
        to_rays = about_axis / np.array([[fx], [fy], [1.0]])
        x, y = on_axis[:2] / on_axis[2] - aside
        return cls(
            size=size,
            focal=(float(fx), float(fy)),
            centre=(float(cx), float(cy)),
            distortion=(float(radial[0]), float(radial[1]), 0.0, 0.0, 0.0),
            homography=tuple((to_rays / to_rays[2, 2]).ravel().tolist()),
            position=(float(x), float(y), mount_height),
        )

    @classmethod
    def from_corners(
        cls, corners_px: ArrayLike, size: tuple[int, int], settings: Settings
    ) -> CameraModel:
        """Returns an undistorted camera, given the floor's corners clockwise from top left."""
        corners = _points(corners_px).astype(np.float32)
        if len(corners) != 4 or not _turns_clockwise(corners):
            raise UserError(
                "These are not the corners of a pitch. Give four, in the order top left, "
                "top right, bottom right, bottom left."
            )
        floor, height = pitch_corners(settings.pitch).astype("f"), settings.camera.mount_height
        upright, sideways = (
            cls.from_homography(cv2.getPerspectiveTransform(floor, order), size, height)
            for order in (corners, np.roll(corners, 1, axis=0))
        )
        may_be_sideways = size[1] > size[0] or upright.stretch > MOST_STRETCH
        goal_on_top = (
            may_be_sideways
            and _is_level(corners[1] - corners[0])
            and sideways.stretch < min(upright.stretch, MOST_STRETCH)
        )
        return (sideways if goal_on_top else upright).with_mirror(settings.camera.mirrored)

    @classmethod
    def overhead(cls, size: tuple[int, int], settings: Settings) -> CameraModel:
        """Returns a guess: the camera looks straight down, and the pitch nearly fills the frame."""
        halves = pitch_corners(settings.pitch) * (1, -1)
        if size[1] > size[0]:
            halves = halves[:, ::-1] * (1, -1)
        scale = _GUESSED_FILL * np.min(size / np.ptp(halves, axis=0))
        return cls.from_corners((np.array(size) - 1) / 2 + halves * scale, size, settings)

    @property
    def stretch(self) -> float:
        """How much longer a pixel is one way than the other."""
        return max(self.focal) / min(self.focal)

    @property
    def mirrored(self) -> bool:
        """Whether what turns counter-clockwise on the pitch turns clockwise in the picture."""
        return bool(np.linalg.det(self._to_rays) * self._to_rays[2, 2] > 0)

    def with_mirror(self, mirrored: bool) -> CameraModel:
        """Returns the same picture's model, given whether the camera mirrors it left to right."""
        if mirrored == self.mirrored:
            return self
        return self.with_axes(*((-1, 1) if _is_level(self._to_rays[:2, 0]) else (1, -1)))

    def with_axes(self, x: int, y: int) -> CameraModel:
        """Returns the same picture's model, with each pitch axis kept (1) or reversed (-1)."""
        return replace(
            self,
            homography=tuple((self._to_rays * (x, y, 1)).ravel().tolist()),
            position=(x * self.position[0], y * self.position[1], self.position[2]),
        )

    @cached_property
    def matrix(self) -> NDArray[np.float64]:
        """camera_info's K."""
        (fx, fy), (cx, cy) = self.focal, self.centre
        matrix = np.array([[fx, self.skew, cx], [0.0, fy, cy], [0.0, 0.0, 1.0]])
        matrix.flags.writeable = False
        return matrix

    def to_pixels(self, points: ArrayLike, height: float = 0.0) -> Points:
        """Returns the pixels at which points `height` m above the floor appear."""
        on_floor = self._along_sight(
            _points(points), self.position[2] / (self.position[2] - height)
        )
        if not len(on_floor):
            return on_floor
        rays = cv2.perspectiveTransform(on_floor[None], self._to_rays)[0]
        bent = distorted(rays, self.distortion, fisheye=self.fisheye)
        pixels = bent * self.focal + self.centre
        if self.skew:
            pixels[:, 0] += self.skew * bent[:, 1]
        return pixels

    def to_pitch(self, pixels: ArrayLike, height: float = 0.0) -> Points:
        """Returns the positions, in m, of things at `pixels` that are `height` m up."""
        seen = _points(pixels)
        if not len(seen):
            return seen
        bent = (seen - self.centre) / self.focal
        if self.skew:
            bent[:, 0] -= self.skew / self.focal[0] * bent[:, 1]
        rays = undistorted(bent, self.distortion, fisheye=self.fisheye)
        on_floor = cv2.perspectiveTransform(rays[None], self._to_floor)
        return self._along_sight(_points(on_floor), 1 - height / self.position[2])

    def scaled(self, size: tuple[int, int]) -> CameraModel:
        """Returns the same view, resized to `size`."""
        sx, sy = size[0] / self.size[0], size[1] / self.size[1]
        return replace(
            self,
            size=size,
            focal=(self.focal[0] * sx, self.focal[1] * sy),
            centre=((self.centre[0] + 0.5) * sx - 0.5, (self.centre[1] + 0.5) * sy - 0.5),
            skew=self.skew * sx,
        )

    def resized(self, size: tuple[int, int]) -> CameraModel:
        """As `scaled`, but it refuses frames of other proportions."""
        if size == self.size:
            return self
        scale_between(self.size, size)
        return self.scaled(size)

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


def _is_level(step: NDArray[np.floating]) -> bool:
    """Whether it runs more across the picture than up or down."""
    return bool(abs(step[0]) >= abs(step[1]))


def _turns_clockwise(corners: NDArray[np.floating]) -> bool:
    sides = np.roll(corners, -1, axis=0) - corners
    following = np.roll(sides, -1, axis=0)
    return bool(np.all(sides[:, 0] * following[:, 1] > sides[:, 1] * following[:, 0]))
