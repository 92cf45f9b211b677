"""The detector against the simulator's truth."""

import math
from itertools import product
from random import Random

import cv2
import numpy as np
import pytest
from support.footage import gain
from support.scenes import Rig, mistakes, robot, scene

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import load_settings
from robosoccer_eval.bench.vision import accuracy
from robosoccer_vision.detector import Detector
from robosoccer_vision.overlay import draw_overlay
from robosoccer_vision.plates.dots import DOT_OFFSET

both_games = pytest.mark.parametrize("game", ["2v2", "1v1"])
BLUE, YELLOW = robot("blue_0", -0.6, 0.2, 30), robot("yellow_0", 0.7, -0.3, 200)
PLAY = scene((0.2, 0.3), BLUE, YELLOW)


@both_games
def test_positions_and_headings_are_true_over_the_whole_pitch(game):
    found = accuracy(load_settings(game), scenes=60)
    assert found["pitch_found"]
    assert (found["robots_found"], found["balls_found"], found["false_detections"]) == (1, 1, 0)
    assert found["robot_rms_mm"] < 2
    assert found["ball_rms_mm"] < 2
    assert found["heading_rms_deg"] < 1


@both_games
def test_no_heading_is_flipped(game):
    rig = Rig(game, stills=True)
    for degrees in range(0, 360, 5):
        world = scene(None, robot("blue_0", -0.9, 0.4, degrees), robot("yellow_0", 0.1, 0, degrees))
        assert not mistakes(rig.see(world), world)


@both_games
def test_robots_are_found_in_the_corners_and_the_goal_mouths(game):
    rig = Rig(game, stills=True)
    x, y = rig.settings.pitch.length / 2 - 0.1, rig.settings.pitch.width / 2 - 0.1
    for (px, py), degrees in product([(x, y), (x, -y), (0, y), (x + 0.1, 0)], range(0, 360, 45)):
        world = scene(None, robot("blue_0", px, py, degrees), robot("yellow_0", -px, -py, degrees))
        assert not mistakes(rig.see(world), world)


@both_games
def test_the_ball_is_found_inside_the_goals_and_against_the_walls(game):
    rig = Rig(game, stills=True)
    pitch, radius = rig.settings.pitch, rig.settings.ball.radius
    x, y = pitch.length / 2 - radius, pitch.width / 2 - radius
    back, post = x + pitch.goal_depth, pitch.goal_width / 2 - radius
    places = [(back, 0), (back, post), (x + radius, post), (x, y), (x / 2, y), (x, y - 0.2)]
    for (px, py), sx, sy in product(places, (1, -1), (1, -1)):
        world = scene((sx * px, sy * py))
        assert not mistakes(rig.see(world), world)


@pytest.mark.parametrize(
    ("game", "name"), [("2v2", "blue_1"), ("2v2", "yellow_0"), ("1v1", "yellow_0")]
)
def test_a_ball_held_against_a_robots_front_is_found(game, name):
    """Away from the centre, a robot that faces outwards hides the ball from the camera."""
    rig, random, half_seen = Rig(game, stills=True), Random(0), 0

    def red_pixels(world):
        x, y = rig.pixel(*world.ball.position)
        blue, green, red = rig.renderer.render(world)[y - 8 : y + 9, x - 8 : x + 9].T.astype(int)
        return np.sum((red > 100) & (red > 2.5 * np.maximum(blue, green)))

    for degrees in range(0, 360, 9):
        holder = robot(name, random.uniform(-1, 1), random.uniform(-0.45, 0.45), degrees)
        reach = rig.settings.chassis(holder.id).front + rig.settings.ball.radius
        world = scene(holder.position + Vec.polar(holder.heading, reach), holder)
        seen = rig.see(world)
        if seen.ball or red_pixels(world) >= red_pixels(world._replace(robots=())) / 2:
            half_seen += 1
            assert not mistakes(seen, world, ball_error=0.02)
    assert half_seen >= 15


@both_games
def test_touching_robots_are_told_apart(game):
    rig = Rig(game, stills=True)
    names = ("blue_1", "yellow_1") if game == "2v2" else ("blue_0", "yellow_0")
    for bearing, turn in product(range(0, 180, 36), range(0, 360, 90)):
        x, y = Vec.polar(math.radians(bearing), 0.2)
        world = scene(
            None,
            robot(names[0], 0.4, 0.1, bearing + turn),
            robot(names[1], 0.4 + x, 0.1 + y, bearing + 180),
        )
        assert not mistakes(rig.see(world), world)


def test_five_a_side_are_all_reported_though_their_plates_repeat():
    rig = Rig("2v2", {"rules.team_size": 5})
    for step in range(10):
        world = scene(
            (0.0, 0.0),
            *(
                robot(f"{team}_{number}", side * (0.3 + 0.02 * step), 0.22 * number, 70 * number)
                for (team, side), number in product((("blue", -1), ("yellow", 1)), range(5))
            ),
        )
        assert not mistakes(rig.see(world), world)


@both_games
@pytest.mark.parametrize("spares", [1, 4])
def test_spare_plates_on_the_pitch_are_reported_beside_their_twins(game, spares):
    world = scene(
        None, BLUE, YELLOW, *(robot("blue_0", 0.3 - 0.3 * n, -0.3) for n in range(spares))
    )
    assert not mistakes(Rig(game).see(world), world)


@both_games
@pytest.mark.parametrize("absence", [0, 1, 2, 3, 10])
def test_whatever_is_lost_is_found_again_within_three_frames(game, absence):
    rig = Rig(game)
    for world in [PLAY] * 4 + [scene(None, YELLOW)] * absence:
        assert not mistakes(rig.see(world), world)
    elsewhere = scene((-0.9, -0.4), robot("blue_0", 0.9, 0.4, 250), YELLOW)
    *_, third = (rig.see(elsewhere) for _ in range(3))
    assert not mistakes(third, elsewhere)


@both_games
def test_a_plate_that_jumps_by_a_dot_is_never_followed_beside_itself(game):
    rig, random = Rig(game), Random(0)
    for _ in range(40):
        jumped = [
            each._replace(
                position=each.position + Vec.polar(random.uniform(0, math.tau), DOT_OFFSET),
                heading=each.heading + random.choice((-3, -1, 1, 3)) * math.pi / 4,
            )
            for each in PLAY.robots
        ]
        for world in [scene((0.2, 0.3), *jumped)] * 3 + [PLAY] * 2:
            seen = rig.see(world)
        assert not mistakes(seen, PLAY, robot_error=0.02, heading_error=0.2)


@both_games
def test_the_ball_is_preferred_to_a_dull_red_thing_that_was_followed_in_its_absence(game):
    rig = Rig(game)

    def litter(image):
        return cv2.circle(image, rig.pixel(-0.2, -0.3), 5, (70, 70, 135), -1, cv2.LINE_AA)

    for world in [PLAY] * 4 + [scene(None, BLUE, YELLOW)] * 30:
        rig.see(world, litter)
    *_, third = (rig.see(PLAY, litter) for _ in range(3))
    assert not mistakes(third, PLAY)


@both_games
def test_a_kicked_ball_and_a_spinning_robot_are_seen_in_every_frame(game):
    rig = Rig(game)
    for step in range(20):
        ball = (-0.9 + 0.12 * max(0, step - 5), -0.52)
        world = scene(ball, robot("blue_0", -0.5 + 0.04 * step, 0.2, 20 * step), YELLOW)
        assert not mistakes(rig.see(world), world), step


@both_games
def test_colours_follow_the_light_as_it_dims_and_turns_warm(game):
    rig = Rig(game)
    for gains in np.geomspace((1, 1, 1), (0.14, 0.16, 0.19), 40):
        seen = rig.see(PLAY, gain(*gains))
        assert not mistakes(seen, PLAY)
        assert seen.ball.confidence > 0.9  # judged by the first frame's light, it would fade


@both_games
def test_hands_spare_balls_and_things_off_the_pitch_are_turned_down(game):
    rig = Rig(game, stills=True)
    outside = (0.3, rig.settings.pitch.width / 2 + 0.15)

    def clutter(image):
        cv2.ellipse(image, (rig.pixel(-0.1, -0.2), (90, 40), 30), (120, 150, 215), -1)  # a hand
        cv2.circle(image, rig.pixel(-0.8, -0.3), 20, (40, 40, 230), -1)  # a red sleeve
        cv2.circle(image, rig.pixel(0.6, 0.3), 5, (60, 220, 235), -1)  # a yellow ball
        return cv2.circle(image, rig.pixel(*outside), 5, (30, 30, 250), -1)

    world = scene(None, BLUE, YELLOW)
    assert not mistakes(rig.see(world, clutter), world)
    assert "part of something larger" in rig.reasons_near(-0.8, -0.3)
    assert not mistakes(rig.see(PLAY, clutter), PLAY)


@both_games
@pytest.mark.parametrize("size", [(1280, 720), (1920, 1080)])
def test_a_change_of_resolution_calibrates_afresh(game, size):
    small, large = Rig(game), Rig(game, {"camera.width": size[0], "camera.height": size[1]})
    detector = Detector(small.settings)
    for rig in (small, large):
        assert not mistakes(detector.detect(Frame(rig.renderer.render(PLAY), 0.0, 0)), PLAY)
    assert detector.camera.size == size


def test_a_given_calibration_is_scaled_to_the_frame_but_never_stretched():
    rig = Rig("2v2")
    assert not mistakes(rig.see(PLAY, lambda image: cv2.resize(image, (1280, 960))), PLAY)
    with pytest.raises(UserError, match=r"is for 640x480 frames.*1280x720"):
        rig.see(PLAY, lambda image: cv2.resize(image, (1280, 720)))


@both_games
@pytest.mark.parametrize("shape", [(480, 640), (1, 1), (2, 900), (70, 70), (640, 100)])
def test_a_picture_of_nothing_gives_nothing_and_asks_for_corners(game, shape):
    detector = Detector(load_settings(game))
    seen = detector.detect(Frame(np.zeros((*shape, 3), np.uint8), 0.0, 0))
    assert not mistakes(seen, scene())
    assert "four corners" in detector.pitch_problem


def test_the_pitch_is_found_once_the_lights_come_on():
    rig = Rig("2v2")
    detector, lit = Detector(rig.settings), rig.renderer.render(PLAY)
    detector.detect(Frame(np.zeros_like(lit), 0.0, 0))
    assert detector.pitch_problem
    *_, last = (detector.detect(Frame(lit, number / 30, number)) for number in range(1, 62))
    assert not detector.pitch_problem
    assert not mistakes(last, PLAY)


def test_the_overlay_marks_what_was_found_on_a_copy():
    rig = Rig("2v2")
    image = rig.renderer.render(PLAY)
    seen, before = rig.detector.detect(Frame(image, 0.0, 0)), image.copy()
    drawn = draw_overlay(image, seen, rig.detector.camera, rig.settings)
    assert np.array_equal(image, before)
    changed = (drawn != image).any(axis=2)
    for thing in (seen.ball, *seen.robots):
        x, y = map(round, thing.pixel)
        assert changed[y - 25 : y + 25, x - 25 : x + 25].any()
    assert not changed[330:400, 100:300].any()
