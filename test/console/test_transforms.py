import math

import pytest

from robosoccer_console.nodes.markers import _transforms
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.world import Ball, Robot, World


def test_each_body_gets_a_frame_on_the_pitch_at_the_time_it_is_predicted_for():
    turned = Robot(RobotId(Team.YELLOW, 1), Vec(1, -0.5), math.pi / 3)
    robot, ball = _transforms(World(10.0, 1, Ball(Vec()), (turned,), lead=0.25))
    assert (robot.child_frame_id, ball.child_frame_id) == ("yellow_1", "ball")
    assert (robot.header.frame_id, robot.header.stamp.nanosec) == ("pitch", 250_000_000)
    place, turn = robot.transform.translation, robot.transform.rotation
    assert (place.x, place.y, turn.z, turn.w) == pytest.approx((1, -0.5, 0.5, math.sqrt(3) / 2))
