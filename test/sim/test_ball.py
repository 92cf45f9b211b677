"""The ball: rolling, bouncing, and what grabbers and kickers do to it."""

import math
from statistics import mean, stdev

import pytest
from pytest import approx
from support.playground import BLUE, FRAME, YELLOW, Playground

from robosoccer_core.commands import Command, Grabber
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.world import Ball, Robot, World

HOME = Robot(BLUE, Vec(-0.8, 0))
AWAY = Robot(YELLOW, Vec(-1.1, -0.5))
TOUCHING = 0.075 + 0.022  # the kicker's face and the ball's radius
CLOSE, OPEN = Command(BLUE, grabber=Grabber.CLOSE), Command(BLUE, grabber=Grabber.OPEN)
HELD = Ball(ZERO, holder=BLUE)


def in_front(gap, aside=0.0, velocity=ZERO):
    return Ball(HOME.position + Vec(TOUCHING + gap, aside), velocity)


def test_the_ball_slows_evenly_and_stops():
    ground = Playground(HOME, AWAY, ball=Ball(ZERO, Vec(0.7, 0)))
    ground.run(1)
    assert ground.ball.velocity == approx((0.35, 0))
    ground.run(1.5)
    assert ground.ball.velocity == ZERO
    assert ground.ball.position == approx((0.7, 0), abs=0.005)


@pytest.mark.parametrize("speed", [0.5, 2.5, 10.0])
def test_a_wall_scales_only_the_speed_into_it(speed):
    changes = {"ball.deceleration": 0.01}
    ground = Playground(HOME, AWAY, ball=Ball(Vec(0, 0.55), Vec(speed, speed)), changes=changes)
    ground.run(4 * FRAME if speed < 1 else FRAME)
    assert ground.ball.velocity == approx((speed, -0.6 * speed), rel=0.01)


@pytest.mark.parametrize("speed", [0.8, 2.5, 10.0])
def test_a_goal_keeps_the_ball(speed):
    ground = Playground(HOME, AWAY, ball=Ball(Vec(1.0, 0), Vec(speed, speed / 4)))
    ground.run(2)
    assert ground.ball.position.x == approx(1.22 + 0.1 - 0.022, abs=0.008)
    assert ground.ball.velocity == ZERO


def test_a_shot_wide_of_the_post_comes_back():
    ground = Playground(HOME, AWAY, ball=Ball(Vec(0.8, 0.33), Vec(2, 0)))
    ground.run(0.5)
    assert ground.ball.velocity.x < -0.9


@pytest.mark.parametrize(
    ("ball", "caught"),
    [
        (in_front(0.002), True),
        (in_front(0.038, 0.048), True),
        (in_front(0.038, -0.048), True),
        (in_front(0.045), False),
        (in_front(0.01, 0.055), False),
        (in_front(-2 * TOUCHING - 0.04), False),
        (in_front(0.02, -0.03, Vec(0, 0.4)), True),
        (in_front(0.02, -0.05, Vec(0, 1.2)), False),
    ],
)
def test_closing_grabbers_catch_a_slow_ball_in_the_mouth(ball, caught):
    ground = Playground(HOME, AWAY, ball=ball)
    ground.run(0.5, CLOSE)
    assert ground.ball.holder == (BLUE if caught else None)
    if caught:
        seat = ground.blue.position + Vec.polar(ground.blue.heading, TOUCHING)
        assert ground.ball.position == approx(seat, abs=0.003)


def test_grabbers_that_are_already_closed_catch_nothing():
    ground = Playground(HOME, AWAY, ball=in_front(0.2))
    ground.run(0.3, CLOSE)
    ground.run(1.5, CLOSE._replace(velocity=Vec(0.2, 0)))
    assert (ground.ball.holder, ground.simulation.last_played) == (None, BLUE)


@pytest.mark.parametrize(("gap", "sensed"), [(0.01, True), (0.03, False)])
def test_the_sensor_sees_a_ball_at_the_kicker(gap, sensed):
    ground = Playground(HOME, AWAY, ball=in_front(gap))
    ground.run(0.2, Command(BLUE))
    assert ground.bridge.statuses(ground.time)[0].has_ball is sensed


def test_a_held_ball_follows_the_sharpest_moves_until_the_grabbers_open():
    ground = Playground(Robot(BLUE, ZERO), AWAY, ball=HELD)
    for velocity, spin in [(Vec(-2, 0), 0), (ZERO, 20), (ZERO, -20), (Vec(0, 2), 5), (ZERO, 0)]:
        history = ground.run(0.3, Command(BLUE, velocity, spin))
        assert all(world.ball.holder == BLUE for world in history)
    ground.run(0.2, OPEN)
    assert ground.ball.holder is None


@pytest.mark.parametrize("speed", [0.6, 1.25, 2.5])
def test_the_ball_leaves_at_the_end_of_the_pulse_at_the_speed_asked_for(speed):
    ground = Playground(HOME, AWAY, ball=HELD)
    history = ground.run(0.3, Command(BLUE, kick=speed))
    assert history[1].ball.velocity.length < 0.01
    assert ground.simulation.last_kick.velocity.length == approx(speed, abs=0.2)
    assert ground.ball.velocity.x == approx(speed, abs=0.25)
    assert (ground.ball.holder, ground.simulation.last_touch) == (None, BLUE)


def test_a_kick_misses_a_ball_out_of_reach():
    ground = Playground(HOME, AWAY, ball=in_front(0.05))
    ground.run(0.3, Command(BLUE, kick=2.5))
    assert (ground.ball.velocity, ground.simulation.last_kick) == (ZERO, None)


def test_kicks_scatter_a_little():
    ground, angles = Playground(), []
    for _ in range(40):
        ground.simulation.place(World(0, 0, in_front(0.005), (HOME, AWAY)))
        ground.run(0.2, Command(BLUE, kick=2.5))
        ground.run(0.1, Command(BLUE))
        angles.append(ground.ball.velocity.angle)
    assert mean(angles) == approx(0, abs=0.01)
    assert stdev(angles) == approx(ground.settings.simulator.kick_noise, rel=0.35)


def barge(speed):
    """Yellow drives across blue's mouth, at the ball that blue holds."""
    yellow = Robot(YELLOW, Vec(0.18, -0.3), math.pi / 2)
    ground = Playground(Robot(BLUE, ZERO), yellow, ball=HELD)
    ground.run(0.4 / speed, Command(BLUE), Command(YELLOW, Vec(speed, 0)))
    return ground


def test_a_nudge_does_not_free_a_held_ball():
    assert barge(0.3).ball.holder == BLUE


def test_a_hard_knock_frees_a_held_ball():
    assert barge(0.8).ball.holder is None


@pytest.mark.parametrize("slant", [0.0, 0.1, 0.4])
def test_a_ball_pinched_against_a_wall_is_neither_fired_off_nor_pushed_through(slant):
    blue = Robot(BLUE, Vec(0, 0.3), math.pi / 2 + slant)
    ground = Playground(blue, AWAY, ball=Ball(Vec(0, 0.585)))
    for world in ground.run(1.5, Command(BLUE, Vec(0.8, 0))):
        assert world.ball.velocity.length < 1.3
        assert world.ball.position.y < 0.6


def test_grabbers_and_kickers_cannot_take_a_ball_that_another_holds():
    yellow = Robot(YELLOW, Vec(2 * TOUCHING + 0.01, 0), math.pi)
    ground = Playground(Robot(BLUE, ZERO), yellow, ball=HELD)
    ground.run(0.3, Command(YELLOW, grabber=Grabber.CLOSE))
    ground.run(0.3, Command(YELLOW, kick=2.5))
    assert ground.ball.holder == BLUE


def test_a_deflection_is_a_touch_but_not_a_play():
    keeper = Robot(YELLOW, Vec(0.5, 0.07), math.pi / 2)
    ground = Playground(HOME, keeper, ball=HELD)
    ground.run(0.5, Command(BLUE, kick=2.5))
    ground.run(0.4, Command(YELLOW, Vec(-0.2, 0)))
    assert (ground.simulation.last_touch, ground.simulation.last_played) == (YELLOW, BLUE)


def test_the_strongest_kicker_gives_its_full_speed():
    ground = Playground(HOME, AWAY, ball=HELD, changes={"robots.blue_0.chassis.kick_speed": 10.0})
    history = ground.run(0.3, Command(BLUE, kick=10.0))
    assert max(world.ball.velocity.length for world in history) == approx(10, abs=0.1)
