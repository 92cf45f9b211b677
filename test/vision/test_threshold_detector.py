"""The detector by thresholds and moments, on rendered pictures."""

import math

import pytest
from support.scenes import Rig, mistakes, robot, scene

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.geometry import Vec
from robosoccer_core.plates import Box, Disc
from robosoccer_core.settings import load_settings
from robosoccer_vision.calibrated import make_detector
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.detector import Detector
from robosoccer_vision.plates.t import TPlates

THRESHOLD = {"detector.method": "threshold"}
PLAYERS = {"2v2": ("blue_0", "blue_1", "yellow_0", "yellow_1"), "1v1": ("blue_0", "yellow_0")}


def line_up(game, degrees=20):
    names = enumerate(PLAYERS[game])
    return scene(
        (0.2, -0.3), *(robot(name, 0.6 * n - 0.9, 0.3, degrees + 90 * n) for n, name in names)
    )


@pytest.mark.parametrize("game", PLAYERS)
def test_it_reads_every_plate_at_every_heading(game):
    rig = Rig(game, THRESHOLD)
    for degrees in range(0, 360, 45):  # where the signs of the moments change
        world = line_up(game, degrees)
        assert not mistakes(rig.see(world), world, heading_error=math.radians(3))


@pytest.mark.parametrize("game", PLAYERS)
def test_it_agrees_with_the_adaptive_detector_on_screen_in_a_mirror(game):
    settings = load_settings(game).changed({"camera.mirrored": True})
    renderer, world = Rig(game, {"camera.mirrored": True}).renderer, line_up(game)
    frame = Frame(renderer.render(world), 0.0, 0)
    seen, adaptive = (
        Detector(each, renderer.camera).detect(frame)
        for each in (settings.changed(THRESHOLD), settings)
    )
    assert not mistakes(seen, world)
    for found, other in zip(sorted(seen.robots), adaptive.robots, strict=True):
        assert math.dist(found.pixel, other.pixel) < 1
        assert found.image_heading == pytest.approx(other.image_heading, abs=0.05)


def test_a_loose_dot_is_no_robot_and_nothing_off_the_pitch_counts():
    rig = Rig("2v2", THRESHOLD)
    x, y = rig.pixel(0.5, 0.5)

    def litter(image):
        image[y : y + 8, x : x + 8] = (70, 238, 240)
        image[2:11, 2:11] = (40, 40, 238)
        return image

    seen = rig.see(scene(), litter)
    assert (seen.ball, seen.robots) == (None, ())


@pytest.mark.parametrize("stored", [False, True])
def test_colours_set_by_hand_replace_its_own(stored):
    rig, world = Rig("1v1", THRESHOLD | {"rendering.brightness": 0.35}), line_up("1v1")
    assert not rig.see(world).robots
    hsv = {
        "ball": (170, 120, 35, 6, 255, 255),
        "blue": (90, 90, 40, 120, 255, 255),
        "yellow": (20, 90, 40, 40, 255, 255),
    }
    typed = {} if stored else {f"detector.hsv.{name}": ends for name, ends in hsv.items()}
    calibration = Calibration(hsv=hsv if stored else {})
    detector = make_detector(
        rig.settings.changed(typed), calibration=calibration, moved_to=rig.renderer.camera
    )
    assert not mistakes(detector.detect(Frame(rig.renderer.render(world), 0.0, 0)), world)


@pytest.mark.parametrize("shape", [Disc("white", Vec(), 0.05), Box("blue", Vec(), 0.1, 0.03)])
def test_a_pattern_that_shows_it_no_team_or_no_heading_is_refused(monkeypatch, shape):
    def shapes(_, robot):
        return [shape._replace(colour=shape.colour.replace("blue", robot.team.value))]

    monkeypatch.setattr(TPlates, "shapes", shapes)
    with pytest.raises(UserError, match=r"cannot read 't' plates.*detector\.method"):
        Detector(load_settings("1v1").changed(THRESHOLD))
