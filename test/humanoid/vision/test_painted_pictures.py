"""Vision on pictures that are painted here, so that each shows one thing."""

import cv2
import numpy as np
import pytest

from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_humanoid.cognition.field import BALL_RADIUS
from robosoccer_humanoid.cognition.interface import Percepts
from robosoccer_humanoid.kinematics import about_y
from robosoccer_humanoid.vision import yuyv
from robosoccer_humanoid.vision.colours import Colour, Labels, read_table, write_table
from robosoccer_humanoid.vision.pipeline import CameraFrame, perceive
from robosoccer_humanoid.vision.synchroniser import TimeSynchroniser
from robosoccer_humanoid.vision.view import CameraPose, PinholeCamera

GREEN, ORANGE, PINK = (38, 125, 25), (0, 85, 210), (110, 60, 190)
WHITE, YELLOW, BLACK = (230, 225, 225), (18, 150, 170), (45, 40, 40)
POSE = CameraPose(np.array((0.0, 0.0, 0.5)), about_y(0.3))
VIEW = PinholeCamera(POSE, (480, 640))


def carpet(colour=GREEN):
    return np.full((480, 640, 3), colour, np.uint8)


def with_ball(image, at=(1.2, 0.1, BALL_RADIUS), wide=1.0, tall=1.0):
    radius = VIEW.focal * BALL_RADIUS / ((at - POSE.position) @ POSE.rotation[:, 0])
    axes = (round(radius * wide), round(radius * tall))
    return cv2.ellipse(image, VIEW.pixels(at).round().astype(int), axes, 0, 0, 360, ORANGE, -1)


def with_patch(image, corners, colour=WHITE):
    return cv2.fillConvexPoly(image, VIEW.pixels(corners).round().astype(int), colour)


def with_line(image, start, end):
    aside = (end - start).unit().left() * 0.025
    return with_patch(
        image, [(*p, 0) for p in (start - aside, start + aside, end + aside, end - aside)]
    )


def seen(table, *images):
    return perceive(
        {n: CameraFrame(yuyv.from_bgr(each), POSE) for n, each in enumerate(images)}, table
    )


def test_yuyv_has_the_cameras_byte_order():
    red = np.full((1, 2, 3), (0, 0, 255), np.uint8)
    assert yuyv.from_bgr(red).ravel().tolist() == [76, 85, 76, 255]
    assert np.abs(yuyv.to_bgr(yuyv.from_bgr(red)).astype(int) - red).max() <= 1


def test_one_label_survives_the_shrinking(table):
    image = carpet()
    image[100:102, 200:202] = ORANGE
    blocks = Labels(yuyv.from_bgr(image), table).blocks
    assert blocks.shape == (60, 80)
    assert np.argwhere(blocks & (1 << Colour.ORANGE)).tolist() == [[12, 25]]


def test_a_ball_is_placed_on_the_ground(table):
    assert seen(table, with_ball(carpet())).percepts.ball.distance(Vec(1.2, 0.1)) < 0.02


@pytest.mark.parametrize(
    ("check", "image"),
    [
        ("height", with_ball(carpet(), (1.2, 0.1, 0.4))),
        ("size", with_ball(carpet(), wide=1.7, tall=1.7)),
        ("size", with_ball(carpet(), wide=0.35, tall=0.35)),
        ("axis ratio", with_ball(carpet(), wide=1.7, tall=0.6)),
        ("pink", with_ball(cv2.rectangle(carpet(), (280, 250), (330, 310), PINK, -1))),
        ("carpet", with_ball(carpet(BLACK))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_check_refuses_its_impostor(table, check, image):
    result = seen(table, image)
    assert (result.percepts.ball, result.cameras[0].refused_balls) == (None, [check])


def test_a_larger_impostor_does_not_hide_the_ball(table):
    image = with_ball(with_ball(carpet()), (1.5, -0.4, BALL_RADIUS), wide=4, tall=4)
    assert seen(table, image).percepts.ball.distance(Vec(1.2, 0.1)) < 0.02


def test_the_arbiter_takes_the_nearer_ball_and_each_post_once(table):
    post = [(2.5, 0.55, 0), (2.5, 0.45, 0), (2.5, 0.45, 0.7), (2.5, 0.55, 0.7)]
    far, near = (
        with_ball(with_patch(carpet(), post, YELLOW), (x, 0.0, BALL_RADIUS)) for x in (2.0, 1.0)
    )
    percepts = seen(table, far, near).percepts
    assert percepts.ball.distance(Vec(1.0, 0.0)) < 0.02
    assert [post.distance(Vec(2.55, 0.5)) < 0.1 for post in percepts.posts] == [True]


@pytest.mark.parametrize(("half_width", "height"), [(0.3, 0.7), (0.01, 0.7), (0.05, 0.15)])
def test_yellow_of_another_shape_is_no_post(table, half_width, height):
    sides = ((half_width, 0), (-half_width, 0), (-half_width, height), (half_width, height))
    image = with_patch(carpet(), [(2.5, y, z) for y, z in sides], YELLOW)
    assert not seen(table, image).percepts.posts


def test_two_lines_make_a_corner(table):
    corner = Vec(1.8, 0.1)
    image = with_line(with_line(carpet(), Vec(1.1, 0.6), corner), corner, Vec(1.3, -0.6))
    percepts = seen(table, image).percepts
    assert (len(percepts.lines), percepts.spot) == (2, None)
    assert [each.distance(corner) < 0.04 for each in percepts.corners] == [True]


def test_blank_and_random_pictures_show_no_ball_or_post(table):
    assert seen(table, carpet((0, 0, 0)), carpet(ORANGE), carpet(YELLOW)).percepts == Percepts()
    noise = np.random.default_rng(0).integers(0, 256, (480, 640, 3), np.uint8)
    assert seen(table, noise).percepts[:2] == (None, ())


def test_a_table_keeps_its_meaning_in_any_order_and_needs_every_colour(table, tmp_path):
    path, mixtures = tmp_path / "colours.yaml", dict(reversed(table.mixtures.items()))
    write_table(path, table.model_copy(update={"mixtures": mixtures}))
    assert list(read_table(path).mixtures.items()) == list(table.mixtures.items())
    del mixtures["pink"]
    write_table(path, table.model_copy(update={"mixtures": mixtures}))
    with pytest.raises(UserError, match=r"colours.yaml, line \d+: mixtures: give orange"):
        read_table(path)


def test_parts_of_different_moments_are_never_mixed():
    moments = TimeSynchroniser(["top", "bottom"])
    assert moments.add("top", 1.0, "lost its twin") is None
    assert moments.add("bottom", 2.0, "b") is None
    assert moments.add("top", 2.0, "t") == {"top": "t", "bottom": "b"}
