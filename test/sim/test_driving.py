"""Wheels and bodies, driven by the real firmware over `rf`."""

import math

import pytest
from pytest import approx
from support.playground import BLUE, YELLOW, Playground

from robosoccer_comms.driver import Step
from robosoccer_core.commands import Command
from robosoccer_core.geometry import Vec
from robosoccer_core.world import Robot

KINDS = ("two_wheel", "three_wheel", "four_wheel")
CLEAR_RUN = Robot(BLUE, Vec(-1.0, 0.4))


def with_chassis(kind, robot=CLEAR_RUN):
    return Playground(robot, changes={"robots.blue_0.chassis.kind": kind})


@pytest.mark.parametrize("kind", KINDS)
def test_a_robot_drives_straight_at_the_speed_asked_for(kind):
    ground = with_chassis(kind)
    ground.run(2, Command(BLUE, Vec(0.5, 0)))
    assert ground.blue.velocity == approx((0.5, 0), abs=0.01)
    assert ground.blue.position == approx((-0.02, 0.4), abs=0.02)
    assert ground.blue.heading == approx(0, abs=0.02)


@pytest.mark.parametrize("kind", KINDS)
def test_a_robot_spins_on_the_spot_counter_clockwise(kind):
    ground = with_chassis(kind)
    ground.run(1, Command(BLUE, spin=2.0))
    assert ground.blue.spin == approx(2.0, abs=0.1)
    assert ground.blue.heading == approx(1.94, abs=0.05)
    assert ground.blue.position == approx(CLEAR_RUN.position, abs=0.005)


@pytest.mark.parametrize("kind", KINDS)
def test_only_holonomic_robots_drive_sideways(kind):
    ground = with_chassis(kind, Robot(BLUE, Vec(-0.5, 0.4), math.pi / 2))
    ground.run(1, Command(BLUE, Vec(0, 0.3)))
    assert ground.blue.velocity == approx((0 if kind == "two_wheel" else -0.3, 0), abs=0.015)


def test_two_wheels_hold_a_curve_without_drifting():
    ground = with_chassis("two_wheel", Robot(BLUE, Vec(-0.7, -0.25)))
    for world in ground.run(3, Command(BLUE, Vec(0.5, 0), 2.0)):
        assert world.robot(BLUE).position.distance(Vec(-0.7, 0)) == approx(0.25, abs=0.02)


def test_wheels_lag_and_saturate():
    ground = with_chassis("two_wheel")
    speeds = [world.robot(BLUE).velocity.x for world in ground.run(1, Command(BLUE, Vec(5, 0)))]
    assert 0.1 < speeds[0] < 0.3
    assert max(speeds) == approx(ground.settings.chassis(BLUE).wheel_speed, rel=0.04)


def test_a_slippery_floor_limits_acceleration():
    changes = {"simulator.traction": 1.0, "robots.blue_0.chassis.kind": "two_wheel"}
    ground = Playground(CLEAR_RUN, changes=changes)
    ground.run(0.5, Command(BLUE, Vec(0.8, 0)))
    assert ground.blue.velocity.x == approx(0.5, abs=0.02)


def test_slip_fools_the_encoders():
    def moved_right(traction):
        ground = Playground(Robot(BLUE, Vec(-0.7, 0.4)), changes={"simulator.traction": traction})
        ground.bridge.run(BLUE, [Step("right", 0.5)], ground.time)
        ground.run(2)
        return 0.4 - ground.blue.position.y

    assert moved_right(50.0) == approx(0.5, abs=0.01)
    assert abs(moved_right(1.0) - 0.5) > 0.04


def test_a_robot_stops_when_its_commands_do():
    ground = Playground(CLEAR_RUN)
    ground.run(0.5, Command(BLUE, Vec(0.6, 0)))
    ground.run(0.7)
    assert ground.blue.velocity.length < 0.005


def test_a_wall_stops_a_robot():
    ground = Playground(Robot(BLUE, Vec(-0.7, 0.2), math.pi / 2))
    ground.run(2, Command(BLUE, Vec(0.8, 0)))
    front = ground.settings.chassis(BLUE).front
    assert ground.blue.position.y == approx(ground.settings.pitch.width / 2 - front, abs=0.003)


def face_to_face():
    return Playground(Robot(BLUE, Vec(-0.08, 0.3)), Robot(YELLOW, Vec(0.08, 0.3), math.pi))


def test_a_robot_pushes_an_unpowered_one_at_about_half_speed():
    ground = face_to_face()
    ground.run(1, Command(BLUE, Vec(0.9, 0)))
    assert 0.3 < ground.yellow.velocity.length < 0.5
    assert ground.blue.position.distance(ground.yellow.position) > 0.145


def test_equal_robots_push_each_other_nowhere():
    ground = face_to_face()
    ground.run(1, Command(BLUE, Vec(0.8, 0)), Command(YELLOW, Vec(0.8, 0)))
    assert ground.blue.position == approx((-0.075, 0.3), abs=0.02)
    assert ground.yellow.position == approx((0.075, 0.3), abs=0.02)


def test_a_robot_hears_only_its_own_port():
    ground = Playground(changes={"robots.yellow_0.port": "other", "robots.yellow_0.address": "1"})
    ground.run(0.5, Command(YELLOW, spin=2.0))
    assert (ground.blue.spin, ground.yellow.spin) == approx((0, 2.0), abs=0.1)
    assert all(status.connected for status in ground.bridge.statuses(ground.time))
