"""The utility brain: each strategy in its situation, the extreme cases, and whole games."""

import math

import pytest

from robosoccer_core.ball_model import BallModel
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pitch import penalty_spot
from robosoccer_core.plugins import GAMES
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, World
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_planner import Player, View
from robosoccer_planner.brains.utility import Utility, situation
from robosoccer_planner.brains.utility.strategies import STRATEGIES

SETTINGS = load_settings("1v1")
SPOT = penalty_spot(SETTINGS.pitch, 1.0).x
NAMES = [strategy.name for strategy in STRATEGIES]


def player(team, x, y, heading=0.0, number=0, **more):
    chassis = SETTINGS.chassis(RobotId(team, 0))
    return Player(RobotId(team, number), chassis, Vec(x, y), heading, **more)


def us(*place, **more):
    return player(Team.BLUE, *place, **more)


def them(*place, **more):
    return player(Team.YELLOW, *place, **more)


def decide(me, opponent=None, ball=None, rolling=ZERO, disallowed=(), mates=()):
    """With no `ball`, it is in the grabbers of whoever has it."""
    if ball is None:
        holder = me if me.has_ball else opponent
        ball = holder.position + Vec.polar(holder.heading, 0.1)
    settings = SETTINGS.changed({"planner.disallowed": disallowed})
    path = BallModel(settings).path(Vec(*ball), rolling)
    opponents = (opponent,) if opponent else ()
    view = View(settings, 0.0, Ball(Vec(*ball), rolling, path=path), (me, *mates), opponents)
    brain = Utility()
    brain.prepare(view)
    intent = brain.decide(me, view)
    return intent.reason, intent.move(me, view)


def all_but(name):
    return [other for other in NAMES if other != name]


SITUATIONS = {
    "AimToShoot": (us(0.2, 0, 2.0, has_ball=True), them(-0.8, 0.4)),
    "BlockOpponent": (us(-0.6, 0.3), them(0.2, 0, math.pi, has_ball=True)),
    "DefendPenalty": (us(-1.1, 0), them(0.1 - SPOT, 0, math.pi, has_ball=True)),
    "DoNothing": (us(0, 0), None, (0.4, 0), ZERO, all_but("DoNothing")),
    "InterceptBall": (us(-0.8, 0.3), them(0.8, 0), (0.4, 0), Vec(-1.5, 0)),
    "KickDirect": (us(0.1, 0, has_ball=True), them(-0.8, 0.4)),
    "KickOffWall": (us(0, 0, has_ball=True), them(0.35, 0)),
    "MoveBehindBall": (us(0.4, 0), them(-1, 0.4), (0, 0)),
    "MoveStraightToBall": (us(-0.4, 0), them(1, 0.4), (0, 0)),
    "MoveToAvoidOpponent": (us(-0.5, 0), them(-0.25, 0, math.pi), (0.1, 0)),
    "PerformPenalty": (us(SPOT - 0.1, 0, has_ball=True), them(1.1, 0)),
    "Stop": (us(0, 0, has_ball=True, velocity=Vec(0, 0.75)), them(-0.8, 0.4)),
}


@pytest.mark.parametrize("name", SITUATIONS)
def test_each_strategy_is_chosen_in_its_situation_unless_disallowed(name):
    reason, _ = decide(*SITUATIONS[name])
    assert reason.goal == name
    assert sorted(dict(reason.utilities)) == sorted(SITUATIONS)
    barred, _ = decide(*SITUATIONS[name][:4], disallowed=[name.lower()])
    assert barred.goal != name
    assert f"{name}: allowed" in barred.failed


def test_it_names_the_first_factor_that_failed():
    reason, _ = decide(*SITUATIONS["AimToShoot"])
    assert {"KickDirect: facing the gap", "KickOffWall: no clear shot"} <= set(reason.failed)


@pytest.mark.parametrize("name, times", [("KickDirect", 1), ("BlockOpponent", 0)])
def test_a_costly_factor_is_computed_once_and_only_if_needed(monkeypatch, name, times):
    calls, real = [], situation.best_shot
    monkeypatch.setattr(situation, "best_shot", lambda *a, **k: calls.append(a) or real(*a, **k))
    decide(*SITUATIONS[name])
    assert len(calls) == times


@pytest.mark.parametrize("name", ["PerformPenalty", "DefendPenalty"])
def test_a_penalty_strategy_can_be_selected_by_hand(name):
    assert decide(us(-0.4, 0), them(1, 0), (0, 0), disallowed=all_but(name))[0].goal == name


@pytest.mark.parametrize("side", [1, -1])
def test_penalties_go_by_where_the_opponent_is_and_looks(side):
    _, save = decide(us(-1.1, 0), them(0.1 - SPOT, 0, math.pi - 0.3 * side, has_ball=True))
    _, shot = decide(us(SPOT - 0.1, 0, has_ball=True), them(1.1, 0.05 * side))
    assert save.target.y * side > 0.1
    assert shot.kick.at.y * side < -0.15


def test_a_rebound_is_worth_more_nearer_the_goal():
    far, near = (decide(us(x, 0, has_ball=True), them(x + 0.3, 0))[0] for x in (-0.8, 0.1))
    assert 0 < dict(far.utilities)["KickOffWall"] < dict(near.utilities)["KickOffWall"]


def test_at_a_wall_with_no_shot_it_kicks_forward():
    reason, move = decide(us(-0.3, 0.5, has_ball=True), them(-0.03, 0.38))
    assert (reason.action, move.kick.at.y) == ("KickAlongWall", 0.5)


def test_it_guards_the_post_only_while_its_corner_is_contested():
    reason, move = decide(us(-0.9, 0.1, 2.0), them(-0.8, 0.5, math.pi), (-1.18, 0.57))
    assert reason.action == "GuardPost"
    assert move.target.distance(Vec(-1.22, 0.3)) < 0.2
    assert decide(us(-0.9, 0.1, 2.0), None, (-1.18, 0.57))[1].catch


def test_it_slides_the_ball_from_their_corner_towards_the_goal():
    reason, move = decide(us(1.11, 0.5, has_ball=True), them(1.12, 0.25))
    assert reason.action == "SlideToGoal"
    assert abs(move.target.y) < 0.3


@pytest.mark.parametrize("place", [(0.0, 0.01), (-0.38, 0.0)], ids=["on the ball", "on us"])
def test_an_opponent_in_an_impossible_place_is_absent(place):
    reason, move = decide(us(-0.4, 0), them(*place), (0, 0))
    assert (reason.goal, move) == ("MoveStraightToBall", decide(us(-0.4, 0), None, (0, 0))[1])


def test_the_robot_further_from_the_ball_keeps_goal():
    reason, move = decide(us(-0.6, 0.3), None, (0.2, 0), mates=[us(-0.1, 0, number=1)])
    assert (reason.role, reason.goal) == ("keeper", "BlockOpponent")
    assert move.target.x < -0.9


def assert_scores(settings, ball):
    settings = settings.changed({"teams.home": "utility", "teams.away": "idle"})
    match = LockstepMatch(settings, placement=World(0.0, 0, Ball(ball), ()))
    result = match.run(30, lambda match: match.game.blue_score + match.game.yellow_score)
    assert (result.home.goals, result.home.fouls, result.home.failure) == (1, 0, None)


@pytest.mark.parametrize("game", GAMES.built_in)
@pytest.mark.parametrize("kind", ["three_wheel", "two_wheel"])
@pytest.mark.parametrize("place", [(0.2, 0.3), (0, -1), (-1, 1), (1, -1)], ids=str)
def test_it_scores_from_the_open_a_wall_and_the_corners(game, kind, place):
    settings = load_settings(game)
    settings = settings.changed({f"robots.{id}.chassis.kind": kind for id in settings.robots})
    x, y = settings.pitch.length / 2 - 0.03, settings.pitch.width / 2 - 0.03
    assert_scores(settings, Vec(place[0] * x, place[1] * y))


@pytest.mark.parametrize("size", [3, 5])
def test_larger_teams_score(size):
    ids = [RobotId(team, number) for team in Team for number in range(size)]
    robots = {str(id): {"address": str(n), "port": "sim"} for n, id in enumerate(ids)}
    changes = {"robots": robots, "rules.team_size": size, "pitch.length": 4.5, "pitch.width": 3.0}
    assert_scores(load_settings("2v2").changed(changes), Vec(-0.3, 1.0))
