import cv2
import numpy as np
import pytest
from support.pictures import Scene

from robosoccer_core.camera_model import pitch_corners
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_vision.calibrated import calibrated_camera, make_detector, mask_preview
from robosoccer_vision.calibration import steps
from robosoccer_vision.calibration.colour_table import ColourTable
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.calibration.samples import range_of, sample
from robosoccer_vision.detector import Detector

EVERYTHING = {"ball", "blue_0", "blue_1", "yellow_0", "yellow_1"}
BLUE_BALL = [112, 200, 100, 128, 255, 255]


@pytest.fixture(scope="module")
def scene():
    return Scene()


@pytest.fixture
def placed(scene):
    return Calibration(camera=scene.camera)


def found(scene, calibration, image, changes=None):
    settings = scene.settings.changed(changes or {})
    return scene.found_by(make_detector(settings, calibration=calibration), image)


def with_ball(scene, image, position, colour):
    centre = np.round(np.multiply(scene.pixel(position, 0.025), 16)).astype(int)
    return cv2.circle(image.copy(), centre.tolist(), 88, colour, -1, cv2.LINE_AA, 4)


def test_with_nothing_set_by_hand_nothing_stands_before_the_detector(scene, placed):
    assert type(make_detector(scene.settings, calibration=placed)) is Detector


@pytest.mark.parametrize("table", [False, True])
def test_samples_rescue_a_picture_whose_hues_are_all_wrong(scene, placed, table):
    image = np.ascontiguousarray(scene.image[..., (1, 2, 0)])
    assert found(scene, placed, image) == set()
    sampled = steps.add_samples(placed, image, scene.clicks(), any_hue=True)
    assert found(scene, steps.train_table(sampled) if table else sampled, image) == EVERYTHING


def test_a_range_picks_a_blue_ball_over_a_red_one(scene, placed):
    red_only = with_ball(scene, scene.image, (-0.3, 0.5), (30, 30, 230))
    both = with_ball(scene, red_only, scene.ball, (220, 20, 20))
    assert found(scene, placed, both) == EVERYTHING - {"ball"}
    in_file = steps.set_range(placed, "ball", BLUE_BALL)
    assert found(scene, in_file, both) == EVERYTHING

    detector = make_detector(scene.settings, calibration=in_file)
    assert detector.detect(Frame(red_only, 0.0, 0)).ball is None
    assert "ball" in scene.found_by(detector, both)


def test_a_range_in_the_settings_beats_the_files(scene, placed):
    wrong = steps.set_range(placed, "ball", BLUE_BALL)
    assert "ball" not in found(scene, wrong, scene.image)
    red = {"detector.hsv.ball": [174, 120, 80, 10, 255, 255]}
    assert "ball" in found(scene, wrong, scene.image, red)


def test_a_crop_hides_what_is_outside_it_at_any_resolution(scene, placed):
    right_half = steps.set_crop(placed, (320, 0, 640, 480), (640, 480))
    for image in (scene.image, cv2.resize(scene.image, (1280, 960))):
        assert found(scene, right_half, image) == {"ball", "yellow_0", "yellow_1"}
    with pytest.raises(UserError, match="for 640x480 frames, but this one is 640x360"):
        found(scene, right_half, scene.image[:360])


def test_the_pitch_is_still_found_automatically_under_hand_colours(scene):
    sampled = steps.add_samples(Calibration(), scene.image, scene.clicks())
    assert found(scene, sampled, scene.image) == EVERYTHING


def test_a_lens_takes_the_bow_out_of_four_corners(scene):
    corners = scene.camera.to_pixels(pitch_corners(scene.settings.pitch)).tolist()
    plain = steps.set_corners(Calibration(), corners, (640, 480), scene.settings)
    larger_lens = Lens.of(scene.camera.scaled((1280, 960)))
    points = np.mgrid[-1.4:1.5:0.2, -1:1.1:0.2].reshape(2, -1).T

    def worst_error(calibration):
        camera = calibration.camera_model(scene.settings)
        return np.abs(camera.to_pitch(scene.camera.to_pixels(points, 0.19), 0.19) - points).max()

    assert worst_error(plain) > 0.02
    assert worst_error(steps.set_lens(plain, larger_lens)) < 0.002


@pytest.mark.parametrize(
    ("corners", "message"),
    [
        ([(40, 30), (40, 450), (600, 450), (600, 30)], "top left, top right"),
        ([(600, 30), (600, 450), (40, 450), (40, 30)], "Start at the top left"),
        ([(40, 30), (6000, 30), (600, 450), (40, 450)], "far outside"),
    ],
)
def test_wrong_corners_are_refused(scene, corners, message):
    with pytest.raises(UserError, match=message):
        steps.set_corners(Calibration(), corners, (640, 480), scene.settings)


def test_a_calibration_for_another_pitch_is_refused(placed):
    with pytest.raises(UserError, match=r"pitch of 3 by 2\.2 m"):
        make_detector(load_settings("1v1"), calibration=placed.changed(pitch=(3, 2.2)))


def test_a_click_keeps_only_plausible_hues():
    image = np.full((5, 5, 3), (40, 160, 40), np.uint8)
    image[:, 2:] = (20, 20, 200)
    assert sample(image, "ball", (2, 2)).tolist() == [[20, 20, 200]] * 6
    assert len(sample(image, "ball", (4, 0))) == 4
    with pytest.raises(UserError, match="plausible hue for 'blue'"):
        sample(image, "blue", (2, 2))
    with pytest.raises(UserError, match="outside the 5x5"):
        sample(image, "ball", (-1, 2))


def test_a_range_of_reds_wraps_round():
    assert range_of([(20, 0, 200), (0, 20, 200)]) == (172, 230, 165, 8, 255, 235)


def test_a_table_learns_any_colours_and_reads_ycbcr():
    sun_and_shade = [(30, 200, 40)] * 18 + [(20, 60, 15)] * 18
    samples = {"turf": sun_and_shade, "line": [(240, 240, 240)]}
    table = ColourTable.train(samples)
    bgr = np.array([[(30, 200, 40), (20, 60, 15), (235, 235, 235), (23, 100, 22), (200, 0, 0)]])
    assert table.names == ("turf", "line")
    assert table.classify_bgr(bgr.astype(np.uint8)).tolist() == [[1, 1, 2, 0, 0]]
    assert table.classify(np.array([(133, 70, 62), (133, 150, 62)], np.uint8)).tolist() == [1, 0]


def test_a_table_owes_nothing_to_opencvs_random_numbers():
    samples = {"turf": [(30, 200, 40), (20, 60, 15), (90, 140, 30)] * 18}
    first = ColourTable.train(samples)
    for seed in range(8):
        cv2.setRNGSeed(seed)
        assert ColourTable.train(samples) == first
    assert [round(each.weight, 2) for each in first.mixtures["turf"]] == [0.33] * 3


def test_forgetting_a_colour_takes_it_out_of_the_table(scene, placed):
    trained = steps.train_table(steps.add_samples(placed, scene.image, scene.clicks()))
    rest = steps.forget(trained, "ball")
    assert set(trained.table.names) - set(rest.table.names) == {"ball"}
    assert rest.camera == scene.camera


def test_the_preview_lights_up_only_the_chosen_colour(scene, placed):
    image = with_ball(scene, scene.image, scene.ball, (220, 20, 20))
    preview = mask_preview(image, scene.settings, steps.set_range(placed, "ball", BLUE_BALL))
    lit = np.argwhere(np.ptp(preview, axis=2) > 0)[:, ::-1]
    assert len(lit) > 50
    assert np.abs(lit - scene.pixel(scene.ball)).max() < 8


def test_controls_in_the_settings_beat_the_files(scene):
    stored = steps.set_controls(Calibration(), {"gain": 5, "standard": "PAL"})
    controls = calibrated_camera(
        scene.settings.changed({"camera.controls.gain": 9}), stored
    ).controls
    assert (controls.gain, controls.standard) == (9, "pal")
