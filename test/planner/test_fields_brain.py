"""The Venus planner: its charges, where they lead and its play."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.brain_checks import PLACES, against_idle, frame, intents

from robosoccer_core.geometry import Vec, distance_to_segment
from robosoccer_core.plugins import GAMES
from robosoccer_planner.brains.fields import Fields
from robosoccer_planner.potential import FiniteLine, InfiniteLine, PointCharge, downhill, shadow

LINE = FiniteLine(Vec(-0.5, -0.2), Vec(0.5, 0.3), -1.0)
MARKING = InfiniteLine(Vec(0.2, 0.0), Vec(-1.0, 0.0), 1.0, 5.0)
US = (0.0, -0.6), (-1.3, 0.0)


@pytest.mark.parametrize("source", [PointCharge(Vec(0.1, 0.2), 1.0), LINE, MARKING])
@settings(max_examples=40, derandomize=True, deadline=None)
@given(x=st.floats(-1, 1), y=st.floats(-1, 1))
def test_force_is_the_downhill_slope_of_the_potential(source, x, y):
    step = 1e-6
    slope = [
        (source.potential(x - dx, y - dy) - source.potential(x + dx, y + dy)) / (2 * step)
        for dx, dy in ((step, 0), (0, step))
    ]
    assert source.force(x, y) == pytest.approx(slope, rel=1e-3, abs=1e-3)


def test_a_finite_line_draws_a_robot_onto_it():
    assert distance_to_segment(downhill([LINE], Vec(0.0, 0.4)), LINE.start, LINE.end) < 0.03


def test_an_infinite_line_draws_a_trespasser_back():
    assert downhill([MARKING], Vec(0.8, 0.3)).x < 0.2


def test_a_shadow_pushes_a_robot_out_sideways():
    assert downhill([shadow(Vec(-1.0, 0.0), Vec(-0.5, 0.0), 3.0, 1.0)], Vec(0.8, 0.02)).y > 0.5


def test_the_field_leads_to_the_ball_with_no_opponent_in_view():
    view = frame((0.0, 0.6), US)
    chase, _ = intents(Fields(), view)
    assert chase.reason[:3] == ("attacker", "GetBall", "FollowBallCharge")
    assert chase.reason.failed == ("Grab: within fetch range",)
    assert chase.move(view.us[0], view).target.distance(view.ball.position) < 0.15


def test_a_disallowed_goal_is_not_chosen():
    reason = intents(Fields(), frame((0.0, 0.6), US, disallowed=("GetBall",)))[0].reason
    assert (reason.goal, dict(reason.utilities)["GetBall"]) == ("BlockShot", 0.0)


def test_the_potential_is_lowest_at_the_ball_and_high_in_their_area():
    brain, view = Fields(), frame((-0.05, 0.65), US)
    assert brain.potential(view.us[0].id, 30, 22) is None
    intents(brain, view)
    grid = brain.potential(view.us[0].id, 30, 22)
    assert (len(grid), len(grid[0])) == (22, 30)
    assert grid[17][14] == min(map(min, grid))
    assert grid[11][28] > grid[11][1] + 1


@pytest.mark.parametrize("game", GAMES.built_in)
@pytest.mark.parametrize("kind", ["three_wheel", "two_wheel"])
@pytest.mark.parametrize("place", PLACES, ids=str)
def test_it_scores_without_a_foul(game, kind, place):
    assert against_idle("fields", game, place, kind) == (1, 0, None)


@pytest.mark.parametrize("size", [3, 5])
def test_larger_teams_score(size):
    assert against_idle("fields", "2v2", (-0.1, 0.7), size=size) == (1, 0, None)
