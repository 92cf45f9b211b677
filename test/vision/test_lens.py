import cv2
import numpy as np
import pytest
from support.footage import real_footage

from robosoccer_core.camera_model import CameraModel, pitch_corners
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.calibration.automatic import find_pitch
from robosoccer_vision.calibration.chessboard import fit_chessboard
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.sources import open_source

LENS = Lens(size=(640, 480), focal=(600, 610), centre=(325, 235), distortion=(-0.2, 0.05, 0, 0, 0))


@pytest.mark.parametrize(
    ("name", "board", "game"), [("calib2016_a", (8, 5), "2v2"), ("calib2012_main", (9, 6), "1v1")]
)
def test_a_real_lens_explains_how_the_walls_bow(name, board, game):
    settings = load_settings(game)
    frames = list(iter(open_source(Camera(source=str(real_footage(name)))).read, None))
    fit = fit_chessboard(frames, board, settings)
    assert fit.error < 0.3
    assert (fit.missed, fit.focal_measured) == ((), False)

    floor = pitch_corners(settings.pitch)
    outline = np.linspace(floor, np.roll(floor, -1, axis=0), 20)
    by_walls = find_pitch(frames[0].image, settings)
    corners = by_walls.to_pixels(floor)

    def miss(camera):
        return np.linalg.norm(camera.to_pixels(outline) - by_walls.to_pixels(outline), axis=1).max()

    assert miss(CameraModel.from_corners(corners, fit.lens.size, settings)) > 10
    assert miss(fit.lens.camera(floor, corners, settings.camera.mount_height)) < 3.5


def test_tilted_boards_give_the_focal_length():
    squares = np.pad(np.indices((6, 8)).sum(axis=0) % 2, 1, constant_values=1)
    board = np.kron(squares * 255, np.ones((40, 40))).astype(np.uint8)
    ideal = LENS.straightened(np.indices(LENS.size).T).reshape(1, -1, 2)
    frames = []
    for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1), (0, 0)]:
        turn = cv2.Rodrigues(np.array([0.4 * y, -0.4 * x, 0.1]))[0]
        view = LENS.matrix @ np.c_[turn[:, :2], (150 * x - 200, 90 * y - 160, 850)]
        on_board = cv2.perspectiveTransform(ideal, np.linalg.inv(view)).astype(np.float32)
        grey = cv2.remap(board, on_board.reshape(480, 640, 2), None, 1, borderValue=128)
        frames.append(Frame(cv2.merge([grey] * 3), 0.0, 0))
    fit = fit_chessboard(frames, (7, 5), load_settings())
    assert fit.focal_measured
    assert fit.lens.focal == pytest.approx(LENS.focal, rel=0.02)
    assert fit.lens.distortion[0] == pytest.approx(-0.2, abs=0.03)
    with pytest.raises(UserError, match="in 1 different places"):
        fit_chessboard(frames[:1] * 3, (7, 5), load_settings())
