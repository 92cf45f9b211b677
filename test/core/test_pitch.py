import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robosoccer_core import pitch as geometry
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import load_settings

PITCH = load_settings("2v2").pitch
sides = st.sampled_from([-1.0, 1.0])
points = st.builds(Vec, st.floats(-1.5, 1.5), st.floats(-1.1, 1.1))


def test_landmarks():
    assert geometry.goal_centre(PITCH, -1) == (-1.5, 0)
    assert geometry.goal_posts(PITCH, 1) == ((1.5, -0.3), (1.5, 0.3))
    assert geometry.penalty_spot(PITCH, -1) == pytest.approx((-0.6, 0))


@pytest.mark.parametrize(
    ("point", "margin", "inside"),
    [
        (Vec(0.76, 0.62), 0, True),
        (Vec(0.74, 0), 0, False),
        (Vec(1.2, -0.63), 0, False),
        (Vec(-1.2, 0), 0, False),
        (Vec(0.7, 0.7), 0.1, True),
        (Vec(0.8, 0), -0.1, False),
    ],
)
def test_defence_area(point, margin, inside):
    assert geometry.in_defence_area(PITCH, 1, point, margin) is inside


def test_a_pitch_without_defence_areas_has_none_however_wide_the_margin():
    assert not geometry.in_defence_area(load_settings("1v1").pitch, 1, Vec(1.2, 0), margin=1)


@settings(derandomize=True, deadline=None)
@given(sides, points, st.floats(0, 0.6))
def test_the_way_out_of_an_area_stays_on_the_pitch(side, point, margin):
    out = geometry.outside_defence_area(PITCH, side, point, margin)
    assert not geometry.in_defence_area(PITCH, side, out, margin - 1e-9)
    assert geometry.wall_distance(PITCH, out) >= 0


def test_the_way_out_of_an_area_is_the_shortest():
    assert geometry.outside_defence_area(PITCH, 1, Vec(1.3, -0.5)) == (1.3, -0.625)
    assert geometry.outside_defence_area(PITCH, -1, Vec(-0.8, 0.1)) == (-0.75, 0.1)


def test_inside_walls():
    assert geometry.inside_walls(PITCH, Vec(9, -9), 0.1) == pytest.approx((1.4, -1.0))
    assert geometry.inside_walls(PITCH, Vec(0.2, 0.3), 0.1) == (0.2, 0.3)
