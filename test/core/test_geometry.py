import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robosoccer_core.geometry import Vec, distance_to_segment, wrap_angle
from robosoccer_core.kinematics import body_motion, reachable, wheel_speeds
from robosoccer_core.plugins import CHASSIS
from robosoccer_core.settings.robots import Chassis

quick = settings(max_examples=50, derandomize=True, deadline=None, database=None)
number = st.floats(-10, 10)
vec = st.builds(Vec, number, number)
chassis = st.builds(Chassis, kind=st.sampled_from(sorted(CHASSIS.built_in)))


@quick
@given(number)
def test_a_wrapped_angle_points_the_same_way(angle):
    assert abs(wrap_angle(angle)) <= math.pi
    assert Vec.polar(wrap_angle(angle)) == pytest.approx(Vec.polar(angle), abs=1e-9)


@quick
@given(vec, vec, vec, st.floats(0, 1))
def test_no_point_of_a_segment_is_nearer_than_its_distance(point, start, end, share):
    other = start + (end - start) * share
    assert distance_to_segment(point, start, end) <= point.distance(other) + 1e-9


@quick
@given(chassis, vec, number)
def test_a_reachable_motion_fits_the_wheels_and_comes_back_from_them(chassis, velocity, spin):
    velocity, spin = reachable(chassis, velocity, spin)
    speeds = wheel_speeds(chassis, velocity, spin)
    assert max(map(abs, speeds)) <= chassis.wheel_speed + 1e-9
    moved, turned = body_motion(chassis, speeds)
    assert (*moved, turned) == pytest.approx((*velocity, spin), abs=1e-9)
