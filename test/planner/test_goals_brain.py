"""The Group 12 planner: its tables, its delays and its play."""

import pytest
from support.brain_checks import PLACES, against_idle, frame, intents

from robosoccer_core.plugins import GAMES
from robosoccer_planner.brains.goals import Goals

US = ATTACKER, DEFENDER = (0.0, 0.0), (-1.3, 0.0)
THEM = THEIR_ATTACKER, THEIR_DEFENDER = (-0.5, 0.7), (1.3, 0.5)


def reasons(brain, *args, **more):
    return [intent.reason for intent in intents(brain, frame(*args, **more))]


@pytest.mark.parametrize(
    ("holder", "goals"),
    [
        (ATTACKER, ["Score", "DefendGoal"]),
        (DEFENDER, ["AttackPosition", "Pass"]),
        (THEIR_ATTACKER, ["AttackPosition", "DefendGoal"]),
        (THEIR_DEFENDER, ["AttackerBlock", "DefendGoal"]),
        (None, ["GetBall", "DefendGoal"]),
    ],
)
def test_possession_picks_the_goals(holder, goals):
    ball = (holder[0] + 0.1, holder[1]) if holder else (0.4, 0.0)
    assert [reason.goal for reason in reasons(Goals(), ball, US, THEM, holder)] == goals


def test_it_names_the_precondition_that_failed_with_no_opponent_in_view():
    attacker, _ = reasons(Goals(), (0.4, 0.0), US)
    assert (attacker.role, attacker.action) == ("attacker", "GoToGrabStaticBall")
    assert attacker.failed == ("GrabBall: can catch ball",)
    assert dict(attacker.utilities)["GetBall"] == 1.0


def test_an_action_runs_until_its_delay_is_up():
    brain = Goals()
    frames = [(0.0, 0.4), (0.1, 0.11), (0.2, 0.11)]
    actions = [reasons(brain, (x, 0.0), US, time=time)[0].action for time, x in frames]
    assert actions == ["GoToGrabStaticBall", "GoToGrabStaticBall", "GrabBall"]


def test_grabbers_that_close_on_nothing_are_opened_again():
    brain = Goals()
    actions = [reasons(brain, (0.11, 0.0), US, time=n / 30)[0].action for n in range(36)]
    assert (actions[0], actions[-1]) == ("GrabBall", "GrabBall")
    assert "OpenGrabbers" in actions


def test_disallowing_a_goal_ends_it_at_once():
    brain = Goals()
    assert reasons(brain, (0.4, 0.0), US)[0].goal == "GetBall"
    barred = reasons(brain, (0.4, 0.0), US, time=0.03, disallowed=("getball",))
    assert barred[0].goal == "AttackerBlock"


@pytest.mark.parametrize("game", GAMES.built_in)
@pytest.mark.parametrize("kind", ["three_wheel", "two_wheel"])
@pytest.mark.parametrize("place", PLACES, ids=str)
def test_it_scores_without_a_foul(game, kind, place):
    assert against_idle("goals", game, place, kind) == (1, 0, None)


@pytest.mark.parametrize("size", [3, 5])
def test_larger_teams_score(size):
    assert against_idle("goals", "2v2", (-0.1, 0.7), size=size) == (1, 0, None)
