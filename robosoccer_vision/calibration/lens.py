"""A lens apart from where it hangs, and how to hang it over a pitch."""

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import PositiveFloat, PositiveInt

from robosoccer_core.camera_model import CameraModel, Points
from robosoccer_core.errors import UserError
from robosoccer_core.settings.section import Section

_UNTIL_EXACT = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 200, 1e-7)


class Lens(Section):
    """As ROS's `plumb_bob` model describes it."""

    size: tuple[PositiveInt, PositiveInt]
    focal: tuple[PositiveFloat, PositiveFloat]
    centre: tuple[float, float]
    distortion: tuple[float, float, float, float, float]

    @classmethod
    def of(cls, camera: CameraModel) -> "Lens":
        return cls(**{name: getattr(camera, name) for name in cls.model_fields})

    @property
    def matrix(self) -> NDArray[np.float64]:
        (fx, fy), (cx, cy) = self.focal, self.centre
        return np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]])

    def straightened(self, pixels: ArrayLike) -> Points:
        """Where pixels would be if the lens did not distort."""
        seen = np.array(pixels, float).reshape(-1, 1, 2)
        ideal = cv2.undistortPointsIter(
            seen, self.matrix, np.array(self.distortion), np.eye(3), self.matrix, _UNTIL_EXACT
        )
        return np.asarray(ideal, float).reshape(-1, 2)

    def camera(self, floor: Points, pixels: ArrayLike, mount_height: float) -> CameraModel:
        """The camera that has this lens and sees these points of the floor at these pixels."""
        to_pixels, _ = cv2.findHomography(floor, self.straightened(pixels))
        if to_pixels is None:
            raise UserError("The lens does not fit the pitch's corners; calibrate the lens again.")
        ideal = CameraModel.from_homography(to_pixels, self.size, mount_height, self.centre)
        to_rays = np.linalg.solve(self.matrix, to_pixels)
        homography = tuple(to_rays.ravel().tolist())
        return CameraModel(**dict(self), homography=homography, position=ideal.position)
