"""A camera that moves is noticed and calibrated again, and nothing else passes for a move."""

from functools import cache

import cv2
import pytest
from support.aiming import shifted, turned
from support.footage import real_footage
from support.scenes import robot, scene

from robosoccer_core.camera_model import pitch_corners
from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_core.settings.vision import Camera
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.calibrated import make_detector
from robosoccer_vision.calibration import steps
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.sources import open_source

FPS = 15
PLAY = scene((0.3, -0.2), robot("blue_0", -0.8, 0.3, 20), robot("yellow_0", 0.7, 0.1, 130))
both_games = pytest.mark.parametrize("game", ["2v2", "1v1"])


@cache
def pitchside(game):
    """The settings, a picture, and each way of calibrating."""
    settings = load_settings(game)
    renderer = Renderer(settings)
    image = renderer.render(PLAY)
    corners = renderer.camera.to_pixels(pitch_corners(settings.pitch)).tolist()
    by_hand = steps.set_corners(Calibration(), corners, (640, 480), settings)
    calibrations = {
        "none": Calibration(),
        "automatic": steps.locate_pitch(Calibration(), image, settings),
        "corners": steps.set_lens(by_hand, Lens.of(renderer.camera)),
    }
    return settings, image, calibrations


def watching(game, kind, **options):
    settings, image, calibrations = pitchside(game)
    detector = make_detector(settings, calibration=calibrations[kind], **options)
    assert error(detector.detect(Frame(image, 0.0, 0))) < 0.01
    return detector, image


def error(seen):
    return max(each.position.distance(PLAY.robot(each.id).position) for each in seen.robots)


def play(detector, images):
    """For each picture what is seen, or None if that is not to be believed."""
    frames = (Frame(image, n / FPS, n) for n, image in enumerate(images, 1))
    return [None if detector.pitch_problem else seen for seen in map(detector.detect, frames)]


@both_games
@pytest.mark.parametrize("kind", ["none", "automatic", "corners"])
@pytest.mark.parametrize("move", ["shift", "tilt"])
def test_a_bump_is_noticed_in_half_a_second_and_mended_in_two(game, kind, move):
    detector, image = watching(game, kind)
    moved = shifted(image, -12, 9) if move == "shift" else turned(image, 5, 30, 0.96)[0]
    seen = play(detector, [moved] * 2 * FPS)
    noticed = seen.index(None)
    assert noticed < FPS / 2
    assert len(seen[-1].robots) == 2
    assert max(map(error, filter(None, seen[noticed:]))) < 0.025
    assert detector.camera_moves == 1


@both_games
def test_people_and_changes_of_light_are_no_move(game):
    detector, image = watching(game, "automatic")
    walking = [
        cv2.ellipse(image.copy(), (40 * n, 40 + 25 * n), (70, 130), 20, 0, 360, (40, 35, 50), -1)
        for n in range(FPS)
    ]
    shaded = image.copy()
    shaded[:, :320] //= 3
    lights = [image // 4, cv2.convertScaleAbs(image, alpha=1.5), shaded]
    assert all(play(detector, walking + [each for each in lights for _ in range(6)]))


def test_a_covered_lens_is_not_believed_until_it_is_clear_again():
    detector, image = watching("2v2", "corners")
    camera = detector.camera
    *_, covered, clear = play(detector, [image * 0] * 6 + [image])
    assert covered is None
    assert error(clear) < 0.01
    assert detector.camera is camera


@both_games
def test_a_moved_pitch_that_is_half_hidden_is_not_guessed_at(game):
    detector, image = watching(game, "corners")
    hidden = shifted(image, -14, 10)
    hidden[:, 400:] = hidden[:130] = 0
    assert not any(play(detector, [hidden] * 12)[4:])


def test_a_stored_calibration_gives_way_if_the_camera_moved_before_the_start():
    settings, image, calibrations = pitchside("2v2")
    detector = make_detector(settings, calibration=calibrations["automatic"])
    assert error(detector.detect(Frame(shifted(image, -12, 9), 0.0, 0))) < 0.01
    assert detector.camera_moves == 1


def test_stills_are_not_watched():
    detector, image = watching("2v2", "automatic", stills=True)
    assert all(play(detector, [shifted(image, -12, 9)] * 6))
    assert detector.camera_moves == 0


@pytest.mark.parametrize(
    ("name", "game"),
    [
        ("dots2016_play/sequence", "2v2"),
        ("t2012_match/sequence", "1v1"),
        ("t2011_video/alt1.mpg", "1v1"),
    ],
)
def test_real_play_is_no_move(name, game):
    detector = make_detector(load_settings(game))
    with open_source(Camera(source=str(real_footage(name)))) as source:
        seen = play(detector, (frame.image for frame in iter(source.read, None)))
    assert len(seen) > 40
    assert all(seen)
