from dataclasses import replace

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from robosoccer_core.camera_model import CameraModel, pitch_corners
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings

SETTINGS = Settings()
SIZE = (640, 480)
CORNERS = [(47, 13), (609, 17), (600, 463), (48, 457)]
BENT = replace(
    CameraModel.from_corners(CORNERS, SIZE, SETTINGS), distortion=(-0.2, 0.05, 0.002, -0.001, 0.01)
)


def test_four_corners_map_to_the_corners_of_the_pitch():
    camera = CameraModel.from_corners(CORNERS, SIZE, SETTINGS)
    expected = [(-1.5, 1.1), (1.5, 1.1), (1.5, -1.1), (-1.5, -1.1)]
    np.testing.assert_allclose(camera.to_pitch(CORNERS), expected, atol=1e-6)


@pytest.mark.parametrize(
    "corners",
    [CORNERS[:3], CORNERS[::-1], [CORNERS[i] for i in (0, 1, 3, 2)], [(5, 5)] * 4],
    ids=["three", "mirrored", "crossed", "one point"],
)
def test_corners_that_outline_no_pitch_are_refused(corners):
    with pytest.raises(UserError, match="top left, top right"):
        CameraModel.from_corners(corners, SIZE, SETTINGS)


@hypothesis_settings(derandomize=True, deadline=None)
@given(st.floats(-1.7, 1.7), st.floats(-1.2, 1.2), st.floats(0, 0.3))
def test_to_pitch_undoes_to_pixels(x, y, height):
    back = BENT.to_pitch(BENT.to_pixels([(x, y)], height), height)
    np.testing.assert_allclose(back, [(x, y)], atol=1e-7)


def test_a_tilted_camera_is_recovered_and_projects_raised_points_as_opencv_does():
    matrix = np.array([[480.0, 0, 319.5], [0, 480, 239.5], [0, 0, 1]])
    rotation = cv2.Rodrigues(np.array([0.04, -0.03, 0.02]))[0] @ np.diag([1.0, -1, -1])
    position = np.array([0.1, -0.07, SETTINGS.camera.mount_height])

    def project(height, distortion):
        points = np.c_[pitch_corners(SETTINGS.pitch), np.full(4, height)]
        turn = cv2.Rodrigues(rotation)[0]
        return cv2.projectPoints(points, turn, -rotation @ position, matrix, distortion)[0][:, 0]

    camera = CameraModel.from_corners(project(0.0, None), SIZE, SETTINGS)
    camera = replace(camera, distortion=BENT.distortion)
    np.testing.assert_allclose(camera.position, position, atol=0.002)
    np.testing.assert_allclose(camera.matrix, matrix, atol=1.5)
    seen = camera.to_pixels(pitch_corners(SETTINGS.pitch), 0.2)
    np.testing.assert_allclose(seen, project(0.2, BENT.distortion), atol=0.3)


def test_scaling_keeps_the_edges_of_the_picture_in_place():
    large = BENT.scaled((1920, 1080))
    np.testing.assert_allclose(
        large.to_pitch([(-0.5, -0.5), (1919.5, 1079.5)], 0.1),
        BENT.to_pitch([(-0.5, -0.5), (639.5, 479.5)], 0.1),
        atol=1e-6,
    )


def test_the_guess_is_centred_with_y_up_and_the_pitch_in_view():
    camera = CameraModel.overhead((1920, 1080), SETTINGS)
    centre, top = camera.to_pixels([(0, 0), (0, 1.1)])
    np.testing.assert_allclose([centre, top], [(959.5, 539.5), (959.5, 53.5)], atol=1e-3)


def test_no_points_give_no_points():
    assert BENT.to_pitch([], 0.1).shape == BENT.to_pixels([], 0.1).shape == (0, 2)
