import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robosoccer_core.ball_model import LONGEST_PATH, BallModel
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.settings import load_settings
from robosoccer_core.world import PATH_STEP

SETTINGS = load_settings("2v2").changed({"ball.deceleration": 0.5, "ball.restitution": 0.6})
MODEL = BallModel(SETTINGS)
places = st.builds(Vec, st.floats(-1.47, 1.47), st.floats(-1.07, 1.07))
velocities = st.builds(Vec, st.floats(-3, 3), st.floats(-3, 3))
seeded = settings(derandomize=True, deadline=None, max_examples=300)


def test_it_slows_evenly_and_stays_where_it_stops():
    position, velocity = MODEL.at(ZERO, Vec(1, 0), 1.0)
    assert (*position, *velocity) == pytest.approx((0.75, 0, 0.5, 0))
    assert MODEL.at(ZERO, Vec(1, 0), 60.0) == (Vec(1, 0), ZERO)


def test_a_wall_scales_the_speed_into_it_and_keeps_the_speed_along_it():
    _, velocity = MODEL.at(Vec(0, 1.075), Vec(1, 2), 1e-6)
    assert velocity == pytest.approx((1, -1.2), abs=1e-4)


@pytest.mark.parametrize("side", [-1, 1])
def test_the_goal_is_open_and_the_wall_beside_it_is_not(side):
    assert MODEL.path(Vec(0, 0.26), Vec(2 * side, 0))[-1] == pytest.approx((1.575 * side, 0.26))
    assert MODEL.at(Vec(0, 0.31), Vec(2 * side, 0), 1.0)[1].x * side < 0


def test_a_post_turns_the_ball_towards_the_middle():
    _, velocity = MODEL.at(Vec(1, 0.295), Vec(2, 0), 0.4)
    assert velocity.x < 0
    assert velocity.y < 0


def test_a_ball_seen_beyond_a_wall_comes_back():
    position, _ = MODEL.at(Vec(0, 1.12), Vec(0, 1), 0.5)
    assert position.y < 1.0


@seeded
@given(places, velocities, st.floats(0, 3))
def test_it_never_leaves_the_pitch_or_gains_speed(start, velocity, seconds):
    position, later = MODEL.at(start, velocity, seconds)
    assert abs(position.y) <= 1.075 + 1e-9
    assert abs(position.x) <= (1.575 if abs(position.y) < 0.3 else 1.475) + 1e-9
    assert later.length <= max(velocity.length - 0.5 * seconds, 0) + 1e-9


@seeded
@given(places, velocities, st.floats(0, 1), st.floats(0, 1))
def test_two_steps_equal_one(start, velocity, first, second):
    stepped, _ = MODEL.at(*MODEL.at(start, velocity, first), second)
    assert stepped == pytest.approx(MODEL.at(start, velocity, first + second)[0], abs=1e-5)


def test_two_steps_equal_one_around_a_post():
    for y in range(200, 400, 7):
        for slope in (-2.0, -0.7, 0.0, 0.7, 2.0):
            state = start = Vec(1.4, y / 1000), Vec(1, slope)
            for _ in range(100):
                state = MODEL.at(*state, 0.004)
            assert state[0] == pytest.approx(MODEL.at(*start, 0.4)[0], abs=1e-5)


@seeded
@given(places, velocities)
def test_the_path_samples_the_same_roll(start, velocity):
    path = MODEL.path(start, velocity)
    for index, point in enumerate(path):
        assert point == pytest.approx(MODEL.at(start, velocity, index * PATH_STEP)[0], abs=1e-6)
    assert path[-1] == pytest.approx(MODEL.at(start, velocity, LONGEST_PATH)[0], abs=1e-6)
