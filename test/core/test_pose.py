import math

import pytest

from robosoccer_core.geometry import Vec
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.pose import FlatPose

FACING_Y = Pose2D(Vec(1.0, 2.0), math.pi / 2)


def test_local_x_is_ahead_and_local_y_is_to_the_left():
    assert FACING_Y.to_world(Vec(3.0, 0.5)) == pytest.approx((0.5, 5.0))
    assert FACING_Y.to_local(Vec(0.5, 5.0)) == pytest.approx((3.0, 0.5))
    assert FACING_Y.ahead(3.0) == pytest.approx((1.0, 5.0))


def test_relative_to_undoes_moved_and_headings_wrap():
    step = Pose2D(Vec(0.3, -0.2), 3.0)
    after = FACING_Y.moved(step)
    assert after.heading == pytest.approx(math.pi / 2 + 3.0 - math.tau)
    position, heading = after.relative_to(FACING_Y)
    assert (*position, heading) == pytest.approx((0.3, -0.2, 3.0))


def test_the_walks_flat_pose_moves_in_the_same_way():
    position, heading = FACING_Y.moved(Pose2D(Vec(0.3, -0.2), 3.0))
    flat = FlatPose(1.0, 2.0, math.pi / 2).moved(0.3, -0.2, 3.0)
    assert flat == pytest.approx((*position, heading))
