"""How the brains and skills play, through the tracker, the firmware and the physics."""

import math
import re
from itertools import combinations, pairwise
from pathlib import Path

import pytest

from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pitch import in_defence_area, penalty_spot
from robosoccer_core.plugins import GAMES
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_eval.lockstep import LockstepMatch, NoiseModel
from robosoccer_eval.tournament import Tournament

BLUE_0, BLUE_1, YELLOW_0, YELLOW_1 = (RobotId(team, n) for team in Team for n in (0, 1))
STRIKER = f"{Path(__file__).parents[2] / 'examples' / 'striker.py'}:Striker"
OUT_OF_THE_WAY = (Robot(YELLOW_0, Vec(-1.3, 0.95)), Robot(YELLOW_1, Vec(-1.3, -0.95)))


def match(game="2v2", home="default", away="idle", *, ball=None, robots=(), kind=None, **more):
    """Blue is at home and attacks +x."""
    settings = load_settings(game).changed({"teams.home": home, "teams.away": away})
    if kind:
        settings = settings.changed({f"robots.{r}.chassis.kind": kind for r in settings.robots})
    settings = settings.changed(more.pop("changes", {}))
    return LockstepMatch(settings, placement=ball and World(0.0, 0, ball, robots), **more)


def scripted(tmp_path, intent, name="mine"):
    path = tmp_path / f"{name}.py"
    path.write_text(
        "from robosoccer_planner import *\n"
        f"class Mine(Brain):\n    def decide(self, me, view):\n        return {intent}\n"
    )
    return str(path)


def a_goal(match):
    return match.game.blue_score + match.game.yellow_score


def assert_scores(match, seconds):
    result = match.run(seconds, a_goal)
    assert (result.home.goals, result.home.fouls, result.home.failure) == (1, 0, None)


@pytest.mark.parametrize("game", GAMES.built_in)
@pytest.mark.parametrize("kind", ["three_wheel", "two_wheel"])
@pytest.mark.parametrize("place", [(0.2, 0.3), (0, -1), (-1, 1), (1, -1), (-1, 0.05)], ids=str)
def test_it_scores_from_the_open_a_wall_the_corners_and_its_own_goal(game, kind, place):
    pitch = load_settings(game).pitch
    ball = Ball(Vec(place[0] * (pitch.length / 2 - 0.03), place[1] * (pitch.width / 2 - 0.03)))
    assert_scores(match(game, ball=ball, kind=kind), 30)


@pytest.mark.parametrize("game", GAMES.built_in)
def test_the_example_scores_from_the_right_as_yellow(game):
    assert_scores(
        match(game, STRIKER, changes={"teams.colour": "yellow", "teams.side": "right"}), 30
    )


def test_it_scores_through_a_slow_lossy_link():
    flaws = NoiseModel(vision_delay=0.135, lost_commands=0.2)
    assert_scores(match(ball=Ball(Vec(0.2, 0.6)), imperfections=flaws), 20)


def test_it_scores_with_a_slow_camera():
    assert_scores(match(ball=Ball(Vec(0.2, 0.6)), changes={"camera.fps": 10}), 20)


@pytest.mark.parametrize("game", GAMES.built_in)
def test_a_match_has_goals_and_few_fouls(game):
    played = match(game, away="default")
    result = played.run(120, lambda match: a_goal(match) >= 3)
    assert a_goal(played) == 3
    assert result.home.fouls + result.away.fouls <= 1


def test_five_a_side_fill_every_role_and_score():
    ids = [RobotId(team, number) for team in Team for number in range(5)]
    robots = {str(id): {"address": str(n), "port": "sim"} for n, id in enumerate(ids)}
    changes = {"robots": robots, "rules.team_size": 5, "pitch.length": 4.5, "pitch.width": 3.0}
    played = match(ball=Ball(Vec(-0.3, 1.0)), changes=changes)
    roles = {decision.role for decision in played.decisions if decision.id.team is Team.BLUE}
    assert roles == {"attacker", "keeper", "supporter", "defender"}
    assert_scores(played, 30)


def test_a_blocked_shot_goes_in_off_the_wall(tmp_path):
    robots = (Robot(BLUE_0, Vec(-0.2, 0.0)), Robot(YELLOW_0, Vec(0.25, 0.0)))
    played = match("1v1", scripted(tmp_path, "Shoot()"), ball=Ball(Vec(-0.05, 0)), robots=robots)
    widest = []
    played.run(4, lambda match: widest.append(abs(match.truth.ball.position.y)) or a_goal(match))
    assert played.game.blue_score == 1
    assert max(widest) > 0.5


@pytest.mark.parametrize("marker", [Vec(0.0, 0.9), Vec(-0.4, 0.0)], ids=["straight", "bank"])
def test_a_pass_is_caught(tmp_path, marker):
    receive = "Fetch() if view.ball.velocity.length > 1 else Face(view.ball.position)"
    brain = scripted(tmp_path, f"Pass(view.us[1]) if me is view.us[0] else {receive}")
    robots = (
        Robot(BLUE_0, Vec(-1.0, 0.0)),
        Robot(BLUE_1, Vec(0.4, 0.0), math.pi),
        Robot(YELLOW_0, marker),
        OUT_OF_THE_WAY[1],
    )
    played = match(home=brain, ball=Ball(Vec(-0.85, 0.0)), robots=robots)
    played.run(3, lambda match: match.truth.ball.holder == BLUE_1)
    assert played.truth.ball.holder == BLUE_1


@pytest.mark.parametrize("seed", range(3))
def test_a_pass_to_a_running_mate_is_caught(tmp_path, seed):
    run = "GoTo(Vec(1.2, 0.3), face=me.position - Vec(0, 1))"
    receive = f"Fetch() if view.ball.velocity.length > 1 else {run}"
    passing = "Pass(view.us[1]) if view.us[1].position.x > -0.5 else Fetch()"
    brain = scripted(tmp_path, f"({passing}) if me is view.us[0] else {receive}")
    robots = (Robot(BLUE_0, Vec(0.0, -0.6), 1.6), Robot(BLUE_1, Vec(-1.0, 0.3), -1.6))
    ball = Ball(Vec(0.0, -0.45))
    played = match(home=brain, ball=ball, robots=(*robots, *OUT_OF_THE_WAY), seed=seed)
    played.run(2.2, lambda match: match.truth.ball.holder == BLUE_1)
    assert played.truth.ball.holder == BLUE_1


def test_a_receiver_that_runs_back_over_halfway_does_not_fumble():
    """In these trials the pass meets it just inside its own half."""
    settings = load_settings("2v2").changed({"teams.away": "idle"})
    trials = Tournament(settings, seed=1, duration=15, from_anywhere=True)
    assert sum(trials.play(number).result.home.goals for number in (19, 23, 45, 95, 122)) >= 4


def test_a_keeper_that_outlasts_a_dribble_is_shot_at_sooner():
    """Through a slow link, this keeper is never dribbled out of step."""
    slow = NoiseModel(vision_delay=0.135, lost_commands=0.2)
    played, dribbling = match("1v1", away="goals", imperfections=slow), []
    played.run(60, lambda match: dribbling.extend(d.goal == "TakeOn" for d in match.decisions))
    assert 9 < sum(dribbling) / 30 < 25


def test_a_rolling_ball_is_met_and_not_chased():
    robots = (Robot(BLUE_0, Vec(0.0, -0.5), 1.5), Robot(BLUE_1, Vec(-1.3, 0.0)), *OUT_OF_THE_WAY)
    played = match(ball=Ball(Vec(1.2, 0.9), Vec(-1.0, -0.7)), robots=robots)
    played.run(2.2, lambda match: match.truth.ball.holder)
    assert played.truth.ball.holder == BLUE_0


@pytest.mark.parametrize("aim", [-0.22, 0.22])
@pytest.mark.parametrize("home, goals", [("default", 0), ("idle", 1)])
def test_the_keeper_saves_what_would_have_gone_in(aim, home, goals):
    robots = (Robot(BLUE_0, Vec(0.5, 0.9)), Robot(BLUE_1, Vec(-1.3, 0.0)), *OUT_OF_THE_WAY)
    played = match(home=home, ball=Ball(Vec(), Vec(-1.5, aim).unit() * 2.5), robots=robots)
    assert played.run(2).away.goals == goals


def test_a_run_up_beats_a_keeper_that_saves_standing_shots(tmp_path):
    def goals(skill):
        home = scripted(tmp_path, f"{skill}() if me is view.us[0] else Stop()", skill)
        away = scripted(tmp_path, "KeepGoal() if me is view.us[1] else Stop()", "keeper")
        total = 0
        for seed, y in enumerate((-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.4)):
            robots = (
                Robot(BLUE_0, Vec(0.35, y)),
                OUT_OF_THE_WAY[0],
                Robot(YELLOW_1, Vec(1.3, 0.0), math.pi),
            )
            played = match("2v2", home, away, ball=Ball(Vec(0.46, y)), robots=robots, seed=seed)
            total += played.run(1.6).home.goals
        return total

    assert goals("Charge") >= goals("Shoot") + 3


@pytest.mark.parametrize("kind", ["two_wheel", "three_wheel", "four_wheel"])
def test_a_robot_goes_round_robots_and_the_ball_within_its_limits(tmp_path, kind):
    wall = (Robot(YELLOW_0, Vec(-0.3, 0.12)), Robot(YELLOW_1, Vec(-0.3, -0.12)))
    robots = (Robot(BLUE_0, Vec(-1.0, 0.0)), Robot(BLUE_1, Vec(-0.3, 0.9)), *wall)
    brain = scripted(tmp_path, "GoTo(Vec(0.55, 0)) if me is view.us[0] else Stop()")
    played = match(home=brain, ball=Ball(Vec(0.2, 0.0)), robots=robots, kind=kind)
    frames = []
    played.run(5, lambda match: frames.append((match.truth.robots, match.commands[0])))
    assert played.truth.robot(BLUE_0).position.distance(Vec(0.55, 0.0)) < 0.03
    assert played.simulation.last_touch is None
    gaps = (a.position.distance(b.position) for seen, _ in frames for a, b in combinations(seen, 2))
    assert min(gaps) > 0.2
    speeds = [command.velocity.length for _, command in frames]
    assert max(after - before for before, after in pairwise(speeds)) <= 2.5 / 30 + 1e-9


@pytest.mark.parametrize(
    "intent",
    [
        "GoTo(view.our_goal)",
        "GoTo(view.their_goal) if me.has_ball else Fetch()",
        "Drive((view.them[0].position - me.position) * 9)",
        "Charge()",
    ],
)
@pytest.mark.parametrize("ball", [Vec(-0.1, 0.4), Vec(0.9, 0.3)], ids=["free", "in their area"])
def test_a_reckless_brain_is_kept_legal(tmp_path, intent, ball):
    played = match(home=scripted(tmp_path, intent), ball=Ball(ball))
    start = played.truth.robot(BLUE_0).position
    result = played.run(4)
    assert (result.home.fouls, result.home.failure) == (0, None)
    assert played.truth.robot(BLUE_0).position.distance(start) > 0.1
    inside = [
        in_defence_area(played.settings.pitch, -1, r.position) for r in played.truth.team(Team.BLUE)
    ]
    assert sum(inside) <= 1


@pytest.mark.parametrize("game", GAMES.built_in)
@pytest.mark.parametrize("phase", [Phase.PREPARE_KICKOFF, Phase.PREPARE_PENALTY])
def test_both_teams_line_up_and_the_set_piece_is_taken(game, phase):
    played = match(game, away="default", changes={"rules.prepare_timeout": 60})
    spot = penalty_spot(played.settings.pitch, -1) if phase is Phase.PREPARE_PENALTY else Vec()
    played.referee.restore(GameState(phase, awarded=Team.YELLOW, ball_spot=spot))
    result = played.run(15, lambda match: match.simulation.last_kick)
    assert played.simulation.last_kick[0] == YELLOW_0
    assert played.truth.ball.velocity.x < 0
    assert result.home.fouls == result.away.fouls == 0


def test_the_brain_in_the_manual_scores(tmp_path):
    manual = (Path(__file__).parents[2] / "docs/reference/brains.md").read_text()
    path = tmp_path / "mine.py"
    path.write_text(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)[0])
    assert_scores(match(home=f"{path}:Mine", ball=Ball(Vec(0.1, 0.5))), 20)


def test_a_ball_is_fetched_from_beside_an_opponent_that_leaves_it_lying():
    robots = (Robot(YELLOW_0, Vec(0.6, 0.15)),)
    assert_scores(match("1v1", ball=Ball(Vec(0.6, 0.3)), robots=robots), 8)
