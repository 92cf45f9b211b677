"""A lens: measured from pictures of a chessboard, and fitted into a camera model."""

from collections.abc import Iterable
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import PositiveFloat, PositiveInt

from robosoccer_core.camera_model import CameraModel, Points
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import Settings
from robosoccer_core.settings.section import Section

_FEWEST_VIEWS = 3
_MOST_VIEWS = 40  # more only slow the fit
_MOVED = 0.02  # of the picture's width, that the board must move for a view to be new
_TILTED = np.radians(20)  # between boards; with less, the focal length is not measurable
_WORST_FIT = 2.0  # px RMS in a picture 640 wide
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


class ChessboardFit(NamedTuple):
    lens: Lens
    error: float  # px RMS
    views: int
    missed: tuple[str, ...]  # the frames in which no board was found
    focal_measured: bool  # if not, it is a guess from the camera's height, which is harmless


def fit_chessboard(
    frames: Iterable[Frame], inner_corners: tuple[int, int], settings: Settings
) -> ChessboardFit:
    """The lens that took these frames. The size of the board's squares does not matter."""
    if not all(3 <= side <= 50 for side in inner_corners):
        raise UserError("A board needs from 3 to 50 inner corners each way, such as 9x6.")
    views, missed, size = _find_boards(frames, inner_corners)
    if len(views) < _FEWEST_VIEWS:
        raise UserError(
            f"A board of {inner_corners[0]}x{inner_corners[1]} inner corners is in {len(views)} "
            f"different places, and {_FEWEST_VIEWS} are needed. Count the corners where four "
            f"squares meet, and take pictures with the board all over the view."
        )
    board = np.zeros((len(views[0]), 3), np.float32)
    board[:, :2] = np.indices(inner_corners).T.reshape(-1, 2)
    guess = CameraModel.overhead(size, settings).matrix
    simple = cv2.CALIB_USE_INTRINSIC_GUESS | cv2.CALIB_ZERO_TANGENT_DIST | cv2.CALIB_FIX_K3
    for flags in (simple | cv2.CALIB_FIX_FOCAL_LENGTH, simple):
        error, matrix, distortion, turns, _ = cv2.calibrateCamera(
            [board] * len(views), views, size, guess.copy(), np.zeros(5), flags=flags
        )
        normals = np.array([cv2.Rodrigues(turn)[0][:, 2] for turn in turns])
        tilted = bool(np.abs(normals @ normals.T).min() < np.cos(_TILTED))
        if not tilted:
            break
    if not error < _WORST_FIT * size[0] / 640:
        raise UserError(
            f"No lens explains these boards: the best misses by {error:.1f} px. "
            f"Keep the board flat and still, and use one camera."
        )
    lens = Lens(
        size=size,
        focal=matrix.diagonal()[:2].tolist(),
        centre=matrix[:2, 2].tolist(),
        distortion=distortion.ravel().tolist(),
    )
    return ChessboardFit(lens, error, len(views), tuple(missed), tilted)


def _find_boards(
    frames: Iterable[Frame], inner_corners: tuple[int, int]
) -> tuple[list[NDArray[np.float32]], list[str], tuple[int, int]]:
    views: list[NDArray[np.float32]] = []
    missed, size = [], (0, 0)
    for frame in frames:
        height, width = frame.image.shape[:2]
        if size not in ((0, 0), (width, height)):
            raise UserError(
                f"{frame.name} is {width}x{height}, and the pictures before it are "
                f"{size[0]}x{size[1]}; use pictures of one size"
            )
        size = width, height
        corners = _find_board(frame.image, inner_corners)
        if corners is None:
            missed.append(frame.name)
        elif all(np.abs(corners - view).max() > _MOVED * width for view in views):
            views.append(corners)
    return views[:: len(views) // _MOST_VIEWS + 1], missed, size


def _find_board(image: Image, inner_corners: tuple[int, int]) -> NDArray[np.float32] | None:
    grey = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)
    found, corners = cv2.findChessboardCornersSB(grey, inner_corners)
    if not found:
        thorough = cv2.CALIB_CB_EXHAUSTIVE | cv2.CALIB_CB_NORMALIZE_IMAGE
        found, corners = cv2.findChessboardCornersSB(grey, inner_corners, flags=thorough)
    return np.asarray(corners, np.float32) if found else None
