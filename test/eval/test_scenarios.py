"""The scenario format, its vocabulary and its command."""

import json
import math
import re
from pathlib import Path

import pytest
from support.graph import Running, run

from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import topics
from robosoccer_core.scenario import ROBOTS, load_scenario, scenario_text
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_eval.scenario_conditions import SENTENCES
from robosoccer_eval.scenarios import run_scenario, scenario_tests

MANUAL = (Path(__file__).parents[2] / "docs/how-to/scenarios.md").read_text()
ROLLING = """\
home: idle
duration: 1
ball: {x: 0.3, y: 0.8, vy: 1}
robots:
  home_0: {x: -1.2, y: 0}
  away_0: {x: 0.5, y: 0}
  away_1: {x: 0.7, y: 0}
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="a scenario.yaml"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "true, false",
    [
        ("the ball is in the away half", "the ball is in the home half"),
        ("home is in the home area", "away is in the away area"),
        ("The ball is faster than 0.5m/s.", "home_0 is faster than 0.5 m/s"),
        ("away is within 0.1 m of (0.7, 0)", "away_0 is within 0.1 m of (0.7,0)"),
        ("away is within 0.9 m of the ball", "home is within 0.9 m of the ball"),
        ("away bumps into away", "home bumps into away"),
        ("home_0 chooses Stop", "home_0 chooses Shoot"),
        ("the ball bounces off a wall", "the ball is stuck"),
    ],
)
def test_conditions_tell_true_from_false(saved, true, false):
    text = f"{ROLLING}never:\n  - {false}\neventually:\n  - {true}\n"
    assert run_scenario(load_scenario(saved(text))).passed
    assert not run_scenario(load_scenario(saved(f"{ROLLING}never: {true}"))).passed


@pytest.mark.parametrize(
    "rules, time, reason",
    [
        ("always: the ball is faster than 0.7 m/s", 0.3, "(line 8) must always hold"),
        ("never: the ball bounces off a wall", 0.3, "(line 8) must never hold"),
        (
            "eventually:\n- the ball bounces off a wall\n- the ball is faster than 0.8 m/s",
            1.0,
            "time was up before 'the ball is faster than 0.8 m/s' (line 10)",
        ),
    ],
)
def test_a_failure_has_its_moment_and_reason(saved, rules, time, reason):
    verdict = run_scenario(load_scenario(saved(ROLLING + rules)))
    assert (verdict.passed, verdict.time) == (False, pytest.approx(time, abs=0.04))
    assert reason in verdict.reason


def test_a_failed_brain_fails_a_scenario_that_standing_still_would_pass(saved):
    code = "from robosoccer_planner import *\nclass B(Brain):\n def decide(self, me, view): 1 / 0"
    saved(code, "b.py")
    verdict = run_scenario(load_scenario(saved(ROLLING + "away: b.py:B\nnever: away scores")))
    assert not verdict.passed
    assert "ZeroDivisionError" in verdict.reason


@pytest.mark.parametrize(
    "text, complaint",
    [
        (ROLLING, "nothing must hold"),
        (ROLLING + "never:\n- home scores\n- home scroes", "line 10: .*did you mean 'TEAM scores'"),
        (ROLLING + "never: home_1 holds the ball", "line 8: .*home_1 is not on the pitch"),
        (ROLLING + "eventualy: home scores", "line 8: .*did you mean 'eventually'"),
        (ROLLING + "  blue_0: {x: 0, y: 0}", "line 8: .*use home_0"),
        (ROLLING + "  home_1: {x: 40, y: 0}", "line 8: .*40 is off the pitch"),
        (ROLLING + "  home_1: {x: 0, y: 0, heading: 90}", "line 8: .*heading"),
        (ROLLING + "settings:\n  pitch:\n    length: 99", "line 10: settings.pitch.length"),
        (ROLLING + "version: 2", "line 8: .*upgrade"),
        (ROLLING.replace("vy: 1", "holder: home_3"), "line 3: .*not placed"),
    ],
)
def test_a_mistake_names_the_file_and_line(saved, text, complaint):
    with pytest.raises(UserError, match=f"a scenario.yaml.*{complaint}"):
        run_scenario(load_scenario(saved(text)))


def test_a_saved_position_loads_with_home_attacking_plus_x(saved):
    changes = {"pitch.length": 4.0, "robots.yellow_1.chassis.kind": "two_wheel"}
    settings = load_settings().changed(changes).with_colour("yellow")
    mine, theirs = RobotId(Team.YELLOW, 1), RobotId(Team.BLUE, 0)
    robots = (Robot(theirs, Vec(0, 1.2)), Robot(mine, Vec(1.8, 0.5), 1.0, Vec(0.25, 0), 2.0))
    world = World(9.0, 9, Ball(Vec(1.7, 0.5), holder=mine), robots)
    loaded = load_scenario(saved(scenario_text(world, settings, GameState(left_team=Team.BLUE))))
    home = loaded.placement.robot(ROBOTS["home_1"])
    assert (home.position, home.velocity, home.spin) == (Vec(-1.8, -0.5), Vec(-0.25, 0), 2.0)
    assert home.heading == pytest.approx(1.0 - math.pi, abs=1e-4)
    assert loaded.placement.ball.holder == home.id
    assert loaded.placement.robot(ROBOTS["away_0"]).position == Vec(0, -1.08)
    assert loaded.settings.chassis(home.id).kind == "two_wheel"


def test_the_manual_has_every_sentence_and_its_example_passes(saved):
    assert [form for form in SENTENCES if f"`{form}`" not in MANUAL] == []
    example = re.search(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)[1]
    assert run_scenario(load_scenario(saved(example))).passed


def test_a_folder_runs_under_pytest_and_the_command(saved, tmp_path):
    saved(ROLLING + "never: home scores", "good.yaml")
    bad = saved(ROLLING + "eventually: home scores", "bad.yml")
    with pytest.raises(pytest.fail.Exception, match=r"FAILED at 1\.00 s"):
        scenario_tests(tmp_path)(bad)
    done = run("scenario", tmp_path, "--json", "--plot", tmp_path / "plots")
    assert done.returncode == 1
    assert [each["passed"] for each in json.loads(done.stdout)["scenarios"]] == [False, True]
    assert len(list((tmp_path / "plots").glob("*.png"))) == 2


def test_a_watched_scenario_waits_in_place_and_then_plays(saved, tmp_path):
    text = ROLLING + "settings: {console: {port: 0}}\nnever: home scores"
    folders = {"XDG_STATE_HOME": str(tmp_path / "state"), "ROS_LOG_DIR": str(tmp_path / "log")}
    with Running("scenario", saved(text), "--watch", environment=folders) as graph:
        hear = graph.watcher.next
        seen = hear(topics.WORLD, lambda world: world.ball and len(world.robots) == 3)
        assert seen.ball.position.distance(Vec(0.3, 0.8)) < 0.05
        assert hear(topics.GAME_STATE).game.phase is Phase.HALTED
        graph.line("http://")
        assert graph.watcher.tell_referee("start").accepted
        hear(topics.GAME_STATE, lambda ruling: ruling.game.phase is Phase.PLAY)
        hear(topics.TRUTH, lambda truth: truth.ball.position.y < 0.75)
