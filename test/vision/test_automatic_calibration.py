"""Finding the pitch and the lens in one frame."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
from support.aiming import turned
from support.footage import labelled_sets, needs_footage, real_footage, settings_for
from support.scenes import robot, scene

from robosoccer_core.camera_model import pitch_corners
from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.calibration.automatic import PitchNotFoundError, find_pitch
from robosoccer_vision.detector import Detector

both_games = pytest.mark.parametrize("game", ["2v2", "1v1"])
CAMERAS = {
    "usual": {},
    "straight lens": {"rendering.distortion": 0.0},
    "wide lens": {"rendering.distortion": 0.18},
    "askew": {"rendering.tilt": 0.07, "rendering.roll": -0.06, "rendering.offset": 0.2},
    "dim": {"rendering.brightness": 0.5, "rendering.noise": 5.0},
    "larger pitch": {"pitch.length": 3.6, "pitch.width": 2.4, "camera.mount_height": 3.0},
}


def error_mm(found, true, settings, height):
    """RMS over the whole pitch."""
    x, y = pitch_corners(settings.pitch)[1]
    points = np.stack(np.meshgrid(np.linspace(-x, x, 15), np.linspace(-y, y, 11)), -1)
    misses = found.to_pitch(true.to_pixels(points, height), height) - points.reshape(-1, 2)
    return 1000 * np.sqrt(np.mean(np.sum(misses**2, axis=1)))


@both_games
@pytest.mark.parametrize("camera", CAMERAS)
def test_the_whole_pitch_is_mapped_to_five_millimetres_past_robots_in_its_corners(game, camera):
    settings = load_settings(game).changed(CAMERAS[camera])
    renderer, (x, y) = Renderer(settings), pitch_corners(settings.pitch)[1] - 0.1
    world = scene((0, 0), robot("blue_0", -x, y), robot("yellow_0", x, -y, 45))
    found = find_pitch(renderer.render(world), settings)
    for height in (0.0, settings.plates.height):
        assert error_mm(found, renderer.camera, settings, height) < 5


@both_games
@pytest.mark.parametrize("fault", ["noise", "half in view", "the other game"])
def test_without_enough_of_the_pitch_it_asks_for_four_corners(game, fault):
    other = "1v1" if game == "2v2" else "2v2"
    image = Renderer(load_settings(other if fault == "the other game" else game)).render(scene())
    if fault == "noise":
        image = np.random.default_rng(0).integers(256, size=image.shape, dtype=np.uint8)
    elif fault == "half in view":
        image = image[:, :400]
    with pytest.raises(PitchNotFoundError, match="four corners"):
        find_pitch(image, load_settings(game))


@both_games
@pytest.mark.parametrize("side", ["left", "bottom"])
def test_a_pitch_with_a_wall_cut_off_is_mapped_to_three_centimetres(game, side):
    settings = load_settings(game)
    renderer = Renderer(settings)
    image, true = renderer.render(scene()), renderer.camera
    (left, _), (_, bottom) = true.to_pixels(0.85 * pitch_corners(settings.pitch)[[0, 2]])
    if side == "left":
        image = image[:, round(left) :]
        true = replace(true, centre=(true.centre[0] - round(left), true.centre[1]))
    else:
        image = image[: round(bottom)]
    assert error_mm(find_pitch(image, settings), true, settings, 0.0) < 30


def test_robots_and_ball_are_still_seen_where_no_pitch_is_found():
    settings = load_settings("2v2")
    image = Renderer(settings).render(scene((0.3, 0.2), robot("blue_0", -0.5, 0.1)))
    image[:70] = image[-70:] = image[:, :90] = image[:, -90:] = 90
    detector = Detector(settings)
    seen = detector.detect(Frame(image, 0.0, 0))
    assert "four corners" in detector.pitch_problem
    assert seen.ball
    assert [str(each.id) for each in seen.robots] == ["blue_0"]


@needs_footage
@pytest.mark.parametrize(("axis", "least"), [(0, 3), (90, 3), (45, 2)])
def test_a_real_pitch_tilted_by_15_degrees_is_found_where_it_is_or_not_at_all(axis, least):
    found = 0
    for name in ("dots2016_play", "t2011_washed", "t2012_match"):
        folder, labels = next(each for each in labelled_sets().items() if each[0].name == name)
        settings, image = (
            settings_for(labels),
            cv2.imread(str(folder / next(iter(labels["frames"])))),
        )
        image, warp = turned(image, 15, axis, zoom=0.82)
        try:
            camera = find_pitch(image, settings)
        except PitchNotFoundError:
            continue
        found += 1
        corners = cv2.perspectiveTransform(np.array([labels["pitch_corners_px"]], float), warp)
        misses = camera.to_pitch(corners) - pitch_corners(settings.pitch)
        assert np.linalg.norm(misses, axis=1).max() < 0.06, name
    assert found >= least


@needs_footage
def test_a_video_s_black_margin_is_not_taken_for_an_end():
    """A chessboard hides part of the true end, and nothing hides the margin."""
    settings, folder = load_settings("1v1"), real_footage("calib2012_main")
    hidden, clear = (
        find_pitch(cv2.imread(str(folder / name)), settings) for name in ("c1.jpg", "c10.jpg")
    )
    assert error_mm(hidden, clear, settings, 0.0) < 15


@needs_footage
def test_real_pitches_have_their_corners_where_they_are_labelled():
    sets = labelled_sets()
    assert sets
    for folder, labels in sets.items():
        settings = settings_for(labels)
        camera = find_pitch(cv2.imread(str(folder / list(labels["frames"])[-1])), settings)
        misses = camera.to_pixels(pitch_corners(settings.pitch)) - labels["pitch_corners_px"]
        assert np.linalg.norm(misses, axis=1).max() < 5, folder.name
