"""A lens's intrinsics, and the camera model that they give over a pitch."""

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import PositiveFloat, PositiveInt, model_validator

from robosoccer_core.camera_model import CameraModel, Points
from robosoccer_core.distortion import term_counts, undistorted
from robosoccer_core.errors import UserError
from robosoccer_core.settings.section import Section

_PINHOLE_MODELS = {5: "plumb_bob", 8: "rational_polynomial", 12: "thin_prism", 14: "tilted"}


class Lens(Section):
    """As camera_info describes it. The fields are those of `CameraModel`."""

    size: tuple[PositiveInt, PositiveInt]
    focal: tuple[PositiveFloat, PositiveFloat]
    centre: tuple[float, float]
    distortion: tuple[float, ...]
    fisheye: bool = False
    skew: float = 0.0

    @model_validator(mode="after")
    def _terms_fit_the_model(self) -> "Lens":
        if len(self.distortion) not in term_counts(fisheye=self.fisheye):
            raise ValueError("distortion needs 5, 8, 12 or 14 numbers, or 4 with `fisheye: true`")
        return self

    @classmethod
    def of(cls, camera: CameraModel) -> "Lens":
        return cls(**{name: getattr(camera, name) for name in cls.model_fields})

    @property
    def model(self) -> str:
        """The name of its distortion model."""
        return "equidistant" if self.fisheye else _PINHOLE_MODELS[len(self.distortion)]

    @property
    def matrix(self) -> NDArray[np.float64]:
        (fx, fy), (cx, cy) = self.focal, self.centre
        return np.array([[fx, self.skew, cx], [0, fy, cy], [0, 0, 1]])

    def straightened(self, pixels: ArrayLike) -> Points:
        """Returns where pixels would be if the lens did not distort."""
        linear = self.matrix[:2, :2].T
        bent = (np.reshape(pixels, (-1, 2)) - self.centre) @ np.linalg.inv(linear)
        return undistorted(bent, self.distortion, fisheye=self.fisheye) @ linear + self.centre

    def camera(self, floor: ArrayLike, pixels: ArrayLike, mount_height: float) -> CameraModel:
        """Returns the camera with this lens that sees these floor points at these pixels."""
        to_pixels, _ = cv2.findHomography(np.asarray(floor, float), self.straightened(pixels))
        if to_pixels is None:
            raise UserError("The lens does not fit the pitch's corners; calibrate the lens again.")
        ideal = CameraModel.from_homography(to_pixels, self.size, mount_height, self.centre)
        to_rays = np.linalg.inv(self.matrix) @ to_pixels
        homography = tuple(to_rays.ravel().tolist())
        return CameraModel(**dict(self), homography=homography, position=ideal.position)
