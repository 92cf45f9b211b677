"""Measures a lens from pictures of a chessboard."""

from collections.abc import Iterable
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.lens import Lens

_Views = list[NDArray[np.float32]]

_FEWEST_VIEWS = 3
_MOST_VIEWS = 40  # more only slow the fit
_MOVED = 0.02  # of the picture's width, that the board must move for a view to be new
_TILTED = np.radians(20)  # between boards; with less, the focal length is not measurable
_WORST_FIT = 2.0 / 640  # RMS, of the picture's width
_FLAT_FIT = 3.0  # times the error of free boards, that boards on one floor may have


class ChessboardFit(NamedTuple):
    lens: Lens
    error: float  # px RMS
    views: int
    missed: tuple[str, ...]  # the frames in which no board was found
    focal_measured: bool  # if not, it is a guess from the camera's height, which is harmless


def fit_chessboard(
    frames: Iterable[Frame], inner_corners: tuple[int, int], settings: Settings
) -> ChessboardFit:
    """Returns the lens that took these frames. The size of the board's squares does not matter."""
    if not all(3 <= side <= 50 for side in inner_corners):
        raise UserError("A board needs from 3 to 50 inner corners each way, such as 9x6.")
    views, missed, size = _find_boards(frames, inner_corners)
    if len(views) < _FEWEST_VIEWS:
        raise UserError(
            f"A board of {inner_corners[0]}x{inner_corners[1]} inner corners is in {len(views)} "
            f"different places, and {_FEWEST_VIEWS} are needed. Count the corners where four "
            f"squares meet, and take pictures with the board all over the view."
        )
    board = np.indices(inner_corners).T.reshape(-1, 2)
    guess = Lens.of(CameraModel.overhead(size, settings))
    lens, error, tilted = _fit_free_boards(views, board, guess)
    if not tilted:
        on_floor, floor_error = _fit_flat_boards(views, board, lens)
        if floor_error < _FLAT_FIT * error:
            lens, error = on_floor, floor_error
    if not error < _WORST_FIT * size[0]:
        raise UserError(
            f"No lens explains these boards: the best misses by {error:.1f} px. "
            f"Keep the board flat and still, and use one camera."
        )
    return ChessboardFit(lens, error, len(views), tuple(missed), tilted)


def _fit_free_boards(
    views: _Views, board: NDArray[np.int_], guess: Lens
) -> tuple[Lens, float, bool]:
    """Fits a pose for each board. Returns the lens, its error in px, and whether they tilt."""
    points = [np.pad(board, [(0, 0), (0, 1)]).astype(np.float32)] * len(views)
    simple = cv2.CALIB_USE_INTRINSIC_GUESS | cv2.CALIB_ZERO_TANGENT_DIST | cv2.CALIB_FIX_K3
    for flags in (simple | cv2.CALIB_FIX_FOCAL_LENGTH, simple):
        error, matrix, distortion, turns, _ = cv2.calibrateCamera(
            points, views, guess.size, guess.matrix, np.zeros(5), flags=flags
        )
        normals = np.array([cv2.Rodrigues(turn)[0][:, 2] for turn in turns])
        tilted = bool(np.abs(normals @ normals.T).min() < np.cos(_TILTED))
        if not tilted:
            break
    lens = Lens(
        size=guess.size,
        focal=np.abs(matrix.diagonal()[:2]).tolist(),
        centre=matrix[:2, 2].tolist(),
        distortion=(distortion.item(0), distortion.item(1), 0, 0, 0),
    )
    return lens, error, tilted


def _fit_flat_boards(views: _Views, board: NDArray[np.int_], start: Lens) -> tuple[Lens, float]:
    """Fits boards that lie on one floor, and so are the same size wherever they are.

    With a pose for each, much of the distortion would pass for a difference in distance.
    """
    from scipy.optimize import least_squares  # slow to load, and needed only here

    squares = (board - board.mean(axis=0)) @ (1, 1j)
    seen = np.reshape(views, (-1, 2))
    spread = np.mean([np.std(view.reshape(-1, 2) @ (1, 1j)) for view in views])
    square_px = spread / np.std(squares)

    def lens_of(values: NDArray[np.float64]) -> Lens:
        fy, cx, cy, k1, k2 = values[:5].tolist()
        changes = {"focal": (start.focal[0], fy), "centre": (cx, cy)}
        return start.model_copy(update=changes | {"distortion": (k1, k2, 0.0, 0.0, 0.0)})

    def misses(values: NDArray[np.float64]) -> NDArray[np.float64]:
        lens = lens_of(values)
        level = cv2.Rodrigues(np.append(values[5:], 0.0))[0] @ np.linalg.inv(lens.matrix)
        floor = cv2.perspectiveTransform(lens.straightened(seen)[None], level)
        boards = np.reshape(floor, (len(views), -1, 2)) @ (1, 1j)
        boards -= boards.mean(axis=1, keepdims=True)
        turns = boards @ squares.conj() / np.vdot(squares, squares)
        off = boards / np.abs(turns).mean() - np.outer(turns / np.abs(turns), squares)
        return np.asarray(off * square_px).ravel().view(np.float64)

    values = [start.focal[1], *start.centre, *start.distortion[:2], 0.0, 0.0]
    best = least_squares(misses, values, x_scale="jac", max_nfev=50)
    return lens_of(best.x), float(np.sqrt(2 * np.mean(best.fun**2)))


def _find_boards(
    frames: Iterable[Frame], inner_corners: tuple[int, int]
) -> tuple[_Views, list[str], tuple[int, int]]:
    views: _Views = []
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
