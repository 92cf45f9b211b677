"""The detector on rendered scenes with shadows, glare, hidden dots and look-alikes painted in."""

import cmath
import math
from itertools import product

import cv2
import numpy as np
import pytest
from support.footage import gain, saturation
from support.scenes import Rig, mistakes, robot, scene

from robosoccer_core.geometry import Vec
from robosoccer_vision.plates import t as t_plate
from robosoccer_vision.plates.dots import DOT_OFFSET, DOT_RADIUS
from robosoccer_vision.plates.dots.corners import Code, decode

both_games = pytest.mark.parametrize("game", ["2v2", "1v1"])
BLUE, YELLOW = robot("blue_0", -0.6, 0.2, 30), robot("yellow_0", 0.7, -0.3, 200)
NO_BALL, PLACE = scene(None, BLUE, YELLOW), 0.1 + 0.3j
RED, ORANGE, AMBER = (35, 35, 215), (25, 125, 245), (40, 160, 255)
PINK, SKIN = (175, 90, 250), (135, 150, 215)
ROUGHLY = {"robot_error": 0.015, "heading_error": math.radians(10), "ball_error": 0.015}


def pixels(rig, points, height=0.0):
    return rig.renderer.camera.to_pixels([(point.real, point.imag) for point in points], height)


def disc(centre, radius):
    return [centre + cmath.rect(radius, turn) for turn in np.linspace(0, math.tau, 24)]


def strip(centre, length, width, degrees):
    corners = (complex(x * length, y * width) / 2 for x, y in [(1, 1), (1, -1), (-1, -1), (-1, 1)])
    return [centre + corner * cmath.rect(1, math.radians(degrees)) for corner in corners]


def painting(rig, colour, *outlines, height=0.0):
    """A retouch that fills these outlines, given in metres, with a camera's soft edges."""

    def paint(image):
        cover = np.zeros(image.shape[:2], np.uint8)
        for outline in outlines:
            points = (16 * pixels(rig, outline, height)).round().astype(np.int32)
            cv2.fillPoly(cover, [points], 255, cv2.LINE_8, 4)
        share = cv2.GaussianBlur(cover, (0, 0), 0.7)[..., None] / np.float32(255)
        return (image + share * (np.float32(colour) - image)).astype(np.uint8)

    return paint


def lighting(rig, point, degrees, factor, height=0.0):
    """A retouch that scales the light on one side of a line through a point, within 40 px."""
    x, y = pixels(rig, [point], height)[0]

    def light(image):
        away = np.arange(image.shape[1]) - x + 1j * (np.arange(image.shape[0])[:, None] - y)
        beyond = (away * cmath.rect(1, math.radians(degrees))).real
        share = np.clip(0.5 + beyond / 3, 0, 1) * (np.abs(away) < 40)
        return np.clip(image * (1 + share * (factor - 1))[..., None], 0, 255).astype(np.uint8)

    return light


@both_games
@pytest.mark.parametrize("factor", [0.5, 1.4], ids=["shadow", "sunlight"])
def test_a_plate_across_the_edge_of_the_light_is_found(game, factor):
    rig = Rig(game, stills=True)
    for lit, degrees in product(NO_BALL.robots, range(0, 360, 45)):
        light = lighting(rig, complex(*lit.position), degrees, factor, rig.settings.plates.height)
        assert not mistakes(rig.see(NO_BALL, light), NO_BALL, **ROUGHLY), degrees


@both_games
@pytest.mark.parametrize("retouch", [gain(1.5, 1.5, 1.5), saturation(0.35)], ids=["bright", "pale"])
def test_washed_out_plates_are_found(game, retouch):
    assert not mistakes(Rig(game, stills=True).see(NO_BALL, retouch), NO_BALL, **ROUGHLY)


@pytest.mark.parametrize("name", ["blue_0", "blue_1", "yellow_0", "yellow_1"])
@pytest.mark.parametrize("cover", [(45, 45, 45), (150, 150, 150)], ids=["black", "grey"])
def test_a_plate_with_any_corner_dot_hidden_keeps_its_name_and_heading(name, cover):
    rig, turn = Rig("2v2", stills=True), cmath.rect(1, math.radians(70))
    world = scene(None, robot(name, PLACE.real, PLACE.imag, 70))
    for corner in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j):
        dot = disc(PLACE + DOT_OFFSET * corner * turn, DOT_RADIUS)
        hide = painting(rig, cover, dot, height=rig.settings.plates.height)
        assert not mistakes(rig.see(world, hide), world, **ROUGHLY), corner


@pytest.mark.parametrize("name", ["blue_0", "yellow_0"])
def test_a_t_plate_with_its_dot_hidden_keeps_its_heading(name):
    rig = Rig("1v1", stills=True)
    for degrees in range(0, 360, 60):
        world = scene(None, robot(name, PLACE.real, PLACE.imag, degrees))
        dot = disc(
            PLACE + cmath.rect(t_plate.DOT_X, math.radians(degrees)), 1.2 * t_plate.DOT_RADIUS
        )
        hide = painting(rig, (150, 170, 150), dot, height=rig.settings.plates.height)
        assert not mistakes(rig.see(world, hide), world, **ROUGHLY), degrees


def test_a_plate_that_only_a_slower_reader_finds_is_seen_in_every_frame():
    rig = Rig("1v1")
    for step in range(20):
        world = scene(None, robot("blue_0", -0.6 + 0.01 * step, 0.2, 5 * step), YELLOW)
        assert not mistakes(rig.see(world, saturation(0.15)), world, **ROUGHLY), step


@pytest.mark.parametrize(("marker", "like"), [("pink", 0.5), ("green", -0.5)])
def test_any_three_corners_tell_the_fourth(marker, like):
    for odd, hidden in product(range(4), (None, 0, 1, 2, 3)):
        corners = [0 if at == hidden else -like if at == odd else like for at in range(4)]
        assert decode(corners, [1] * 4) == Code(marker, odd, hidden)


@pytest.mark.parametrize(
    "corners", [(0.5, 0.5, -0.5, -0.5), (0.5, 0, -0.5, 0), (0.5,) * 4, (0,) * 4]
)
def test_corners_that_no_plate_has_tell_nothing(corners):
    assert isinstance(decode(corners, [1] * 4), str)


@both_games
@pytest.mark.parametrize("colour", [RED, (25, 80, 235), ORANGE, AMBER])
@pytest.mark.parametrize("light", [1, 0.4], ids=["lit", "in shadow"])
def test_a_ball_from_red_to_orange_is_followed(game, colour, light):
    rig = Rig(game)
    radius = rig.settings.ball.radius
    for step in range(5):
        place = PLACE + 0.02 * step
        ball = painting(rig, colour, disc(place, radius), height=radius)
        shade = lighting(rig, place - 0.08, 0, light)
        seen = rig.see(NO_BALL, lambda image: shade(ball(image)))  # noqa: B023
        assert not mistakes(seen, scene((place.real, place.imag), BLUE, YELLOW), **ROUGHLY)


@both_games
def test_an_orange_spare_stands_in_only_when_the_red_ball_has_long_been_away(game):
    rig = Rig(game)
    radius, playing = rig.settings.ball.radius, scene((-0.2, -0.3), BLUE, YELLOW)
    spare = painting(rig, AMBER, disc(PLACE, radius), height=radius)
    for world in [playing] * 3 + [NO_BALL] * 30:
        assert not mistakes(rig.see(world, spare), world)
    *_, last = (rig.see(NO_BALL, spare) for _ in range(35))
    assert math.dist(last.ball.position, Vec(PLACE.real, PLACE.imag)) < 0.01


def look_alikes(radius, degrees):
    beside = cmath.rect(radius, math.radians(degrees))
    return {
        "two balls": (RED, disc(PLACE + beside, radius), disc(PLACE - beside, radius)),
        "a strip of tape": (RED, strip(PLACE, 0.12, 0.025, degrees)),
        "a line of tape": (RED, strip(PLACE, 0.5, 0.04, degrees)),
        "a cross of tape": (RED, *(strip(PLACE, 0.1, 0.02, degrees + turn) for turn in (0, 90))),
        "orange tape": (ORANGE, strip(PLACE, 0.12, 0.025, degrees)),
        "a fist": (SKIN, disc(PLACE, 0.04)),
        "a finger": (SKIN, strip(PLACE, 0.09, 0.02, degrees)),
        "a block of wood": ((90, 150, 200), strip(PLACE, 0.1, 0.1, degrees)),
        "a yellow dot": ((60, 225, 240), disc(PLACE, DOT_RADIUS)),
    }


@both_games
@pytest.mark.parametrize("thing", look_alikes(0, 0))
def test_a_look_alike_is_neither_ball_nor_robot(game, thing):
    rig, playing = Rig(game, stills=True), scene((-0.2, -0.3), BLUE, YELLOW)
    for degrees, world in product((0, 25, 45, 100), (NO_BALL, playing)):
        clutter = painting(rig, *look_alikes(rig.settings.ball.radius, degrees)[thing])
        assert not mistakes(rig.see(world, clutter), world), degrees


def test_a_loose_pink_dot_is_no_ball():
    rig = Rig("2v2", stills=True)
    assert not mistakes(rig.see(NO_BALL, painting(rig, PINK, disc(PLACE, DOT_RADIUS))), NO_BALL)
    assert "a pink dot" in rig.reasons_near(PLACE.real, PLACE.imag)


@both_games
def test_the_streak_of_a_kicked_ball_is_told_from_tape_by_being_new(game):
    rig = Rig(game)
    tape = painting(rig, RED, strip(-0.3 - 0.3j, 0.12, 0.04, 0))
    streak = painting(rig, RED, strip(PLACE, 0.12, 0.04, 0))
    assert not any(rig.see(NO_BALL, tape).ball for _ in range(3))
    seen = rig.see(NO_BALL, lambda image: streak(tape(image)))
    assert math.dist(seen.ball.position, Vec(PLACE.real, PLACE.imag)) < 0.04
