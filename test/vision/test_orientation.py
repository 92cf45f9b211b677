"""Pictures that are sideways or mirrored give the same metres and headings as upright ones."""

from functools import cache

import cv2
import pytest
from support.scenes import mistakes, robot, scene

from robosoccer_core.camera_model import in_clockwise_order, pitch_corners
from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.calibrated import make_detector
from robosoccer_vision.calibration import steps
from robosoccer_vision.calibration.file import Calibration, load_calibration, save_calibration
from robosoccer_vision.calibration.lens import Lens

PLAY = scene((0.3, -0.2), robot("blue_0", -0.8, 0.3, 20), robot("yellow_0", 0.7, 0.1, 130))


@cache
def upright(game, distortion):
    """The settings, the picture and its true corners."""
    settings = load_settings(game).changed({"rendering.distortion": distortion})
    renderer = Renderer(settings)
    return settings, renderer.render(PLAY), renderer.camera.to_pixels(pitch_corners(settings.pitch))


@pytest.mark.parametrize("game", ["2v2", "1v1"])
@pytest.mark.parametrize("how", ["first frame", "stored", "corners"])
@pytest.mark.parametrize(("sideways", "mirrored"), [(True, False), (False, True), (True, True)])
def test_everything_is_where_it_is(tmp_path, game, how, sideways, mirrored):
    settings, image, corners = upright(game, 0.0 if how == "corners" else 0.1)
    settings = settings.changed({"camera.mirrored": mirrored})
    if sideways:  # +x comes to the top
        image = cv2.rotate(image, cv2.ROTATE_90_COUNTERCLOCKWISE)
        corners = corners[[1, 2, 3, 0], ::-1] * (1, -1) + (0, 639)
    if mirrored:
        image = cv2.flip(image, 1)
        corners = corners[[1, 0, 3, 2]] * (-1, 1) + (image.shape[1] - 1, 0)

    calibration = Calibration()
    if how == "stored":
        calibration = steps.locate_pitch(calibration, image, settings)
    elif how == "corners":
        size = steps.size_of(image)
        calibration = steps.set_corners(calibration, corners.tolist(), size, settings)
    save_calibration(tmp_path / "calibration.yaml", calibration)
    detector = make_detector(settings, calibration=load_calibration(tmp_path / "calibration.yaml"))
    assert not mistakes(detector.detect(Frame(image, 0.0, 0)), PLAY)


def test_the_simulator_mirrors_and_a_calibration_from_before_the_setting_follows_it():
    plain = load_settings("2v2")
    settings = plain.changed({"camera.mirrored": True})
    renderer = Renderer(settings)
    image = renderer.render(PLAY)
    assert renderer.camera.to_pixels([(1, 0)])[0, 0] < 320

    found = steps.locate_pitch(Calibration(), image, plain)
    corners = in_clockwise_order(renderer.camera.to_pixels(pitch_corners(plain.pitch)))
    by_hand = steps.set_corners(Calibration(), corners.tolist(), (640, 480), plain)
    for calibration in (found, steps.set_lens(by_hand, Lens.of(renderer.camera))):
        detector = make_detector(settings, calibration=calibration, stills=True)
        assert not mistakes(detector.detect(Frame(image, 0.0, 0)), PLAY)
