"""The detector on real footage from eleven cameras, and on altered copies of it."""

from itertools import product

import cv2
import numpy as np
import pytest
from support.footage import (
    FOOTAGE,
    Alteration,
    blur,
    gain,
    gamma,
    jpeg,
    needs_footage,
    noise,
    saturation,
    score,
)

from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_vision.detector import Detector
from robosoccer_vision.detectors.adaptive import AdaptiveDetector

pytestmark = needs_footage


def chain(*steps):
    def recolour(image):
        for step in steps:
            image = step(image)
        return image

    return recolour


OTHER_CAMERAS = {
    "dim, warm and noisy": Alteration(chain(gain(0.5, 0.6, 0.7), noise(4)), degrees=-3),
    "overexposed": Alteration(gain(1.3, 1.3, 1.3), zoom=0.85),
    "PAL, with its tall pixels": Alteration(size=(720, 576)),
    "cool and compressed": Alteration(chain(gain(1.15, 1, 0.85), jpeg(40)), degrees=4),
    "pale, soft and large": Alteration(chain(saturation(0.7), gamma(0.8), blur(3)), (1920, 1080)),
}


def watch(game, images):
    detector = Detector(load_settings(game))
    seen = [detector.detect(Frame(image, index, index)) for index, image in enumerate(images)]
    assert detector.pitch_problem is None
    return seen


def images_in(folder, pattern="*"):
    return (cv2.imread(str(path)) for path in sorted((FOOTAGE / folder).glob(pattern)))


def test_the_labelled_frames_are_read_right_with_no_settings():
    result = score(Alteration())
    assert result.share("pitches") == 1, result.mistakes
    assert min(result.share("plates"), result.share("balls")) >= 0.98, result.mistakes
    assert result.counts["phantoms"] == 0, result.mistakes


def test_the_hard_frames_are_read_right_with_no_settings():
    result = score(Alteration(), "hard")
    assert min(result.share("plates"), result.share("balls")) >= 0.95, result.mistakes
    assert result.counts["wrong teams"] == result.counts["phantoms"] == 0, result.mistakes


@pytest.mark.parametrize("name", OTHER_CAMERAS)
def test_other_cameras_and_lights_are_read_right(name):
    result = score(OTHER_CAMERAS[name])
    assert result.share("pitches") == 1, result.mistakes
    assert min(result.share("plates"), result.share("balls")) > 0.9, result.mistakes
    assert result.counts["phantoms"] <= 2, result.mistakes


@pytest.mark.parametrize(
    ("folder", "game", "robots", "least_balls"),
    [("dots2016_play", "2v2", 4, 98), ("t2012_match", "1v1", 2, 36)],
)
def test_every_robot_is_followed_through_real_play(folder, game, robots, least_balls):
    seen = watch(game, images_in(f"{folder}/sequence"))
    assert {(len(frame.robots), len({r.id for r in frame.robots})) for frame in seen} == {
        (robots, robots)
    }
    assert sum(frame.ball is not None for frame in seen) >= least_balls


def test_a_fit_that_settles_beside_a_real_plate_is_put_right_within_150_frames():
    """The whole picture jumps by a dot and turns by 45 degrees about each plate in turn."""
    image = next(images_in("dots2016_play", "attack072.jpg"))
    still = Detector(load_settings("2v2"), stills=True)
    truth = still.detect(Frame(image, 0, 0)).robots
    for about, (x, y) in product(truth, [(8, 0), (-8, 0), (0, 8), (0, -8)]):
        move = cv2.getRotationMatrix2D(tuple(about.pixel), 45, 1) + np.array([(0, 0, x), (0, 0, y)])
        method = AdaptiveDetector(load_settings("2v2"), None)
        method.set_camera(still.camera, guessed=False)
        for picture in [image, cv2.warpAffine(image, move, image.shape[1::-1])] + [image] * 149:
            plates = method.detect(Frame(picture, 0, 0)).robots
        assert [plate.id for plate in plates] == [robot.id for robot in truth]
        for plate, robot in zip(plates, truth, strict=True):
            assert plate.pixel.distance(robot.pixel) < 4


def test_still_plates_hold_still():
    """The ball in this video rolls into a goal, so it is only counted."""
    video = cv2.VideoCapture(str(FOOTAGE / "t2011_video/alt1.mpg"))
    seen = watch("1v1", [video.read()[1] for _ in range(50)])
    pixels = np.array([[robot.pixel for robot in frame.robots] for frame in seen])
    assert pixels.shape == (50, 2, 2)
    assert np.sqrt(pixels.var(axis=0).sum(axis=1)).max() < 0.3
    assert all(frame.ball for frame in seen)


def test_a_red_ball_on_a_green_floor_is_no_dot_plate():
    detector = Detector(load_settings("1v1").changed({"plates.style": "dots"}), stills=True)
    for image in images_in("t2011_robotniks", "*.jpg"):
        assert not detector.detect(Frame(image, 0, 0)).robots


def test_colour_fringes_on_tape_and_chessboards_are_no_ball():
    seen = watch("2v2", images_in("calib2016_a", "*.png"))
    assert len(seen) == 12
    assert not any(frame.ball or frame.robots for frame in seen)
