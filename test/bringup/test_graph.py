import contextlib
import sys
from pathlib import Path

import pytest

from robosoccer_bringup import graph as graphs
from robosoccer_bringup.choices import chosen_settings
from robosoccer_bringup.executables import EXECUTABLES
from robosoccer_bringup.graph import Process, ProcessRun
from robosoccer_bringup.replay_plan import ReplayPlan
from robosoccer_core.settings import load_settings


@pytest.fixture(autouse=True)
def any_domain(monkeypatch):
    monkeypatch.delenv("ROS_DOMAIN_ID", raising=False)


@pytest.fixture
def real_pitch(tmp_path):
    file = tmp_path / "pitch.yaml"
    file.write_text("camera: {source: /dev/video0}\nrobots: {blue_0: {port: /dev/ttyACM0}}")
    return file


def names(graph):
    with contextlib.closing(graph):
        return {process.name for process in graph.processes}


def test_a_real_pitch_has_no_simulator_and_no_planner_for_the_visitors(real_pitch):
    graph = graphs.match_graph(chosen_settings(None, real_pitch), console=False)
    assert names(graph) == {"vision", "world", "referee", "planner_home", "bridge"}


def test_simulating_a_real_pitch_touches_no_hardware(real_pitch):
    settings = chosen_settings(None, real_pitch, sim=True)
    assert settings.simulated
    assert not settings.has_real_robots


def test_our_robots_stay_ours_in_the_other_colour(real_pitch):
    settings = chosen_settings(None, real_pitch, colour="Yellow")
    assert {name: robot.port for name, robot in settings.robots.items()} == {
        "yellow_0": "/dev/ttyACM0"
    }
    assert settings.planned_teams() == ["home"]


def test_a_replay_has_no_bridge(real_pitch):
    graph = ReplayPlan(Path("film"), config=real_pitch).graph(console=False)
    assert "bridge" not in names(graph)


def test_two_matches_get_two_domains():
    first, second = (graphs.match_graph(load_settings(), console=False) for _ in range(2))
    with contextlib.closing(first), contextlib.closing(second):
        assert first.environment["ROS_DOMAIN_ID"] != second.environment["ROS_DOMAIN_ID"]
        assert load_settings(None, first.config) == load_settings()


def test_every_executable_is_installed_where_ros_looks():
    assert {file.name for file in Path(sys.prefix, "lib/robosoccer").iterdir()} == set(EXECUTABLES)


@pytest.mark.parametrize(
    ("runs", "over"),
    [
        ([ProcessRun(1, 2)], True),
        ([ProcessRun(1, 1), ProcessRun(1, 1)], False),
        ([ProcessRun(1, 1)] * 3, True),
        ([ProcessRun(1, -9)] * 9, False),
        ([ProcessRun(60, 1), ProcessRun(1, 2), ProcessRun(1, 2)], False),
    ],
)
def test_only_a_node_that_never_worked_ends_the_match(runs, over):
    assert Process("world").should_end_graph(runs) is over


def test_only_a_match_in_which_nothing_is_chosen_gets_another_opponent(real_pitch):
    assert chosen_settings(None, None).teams.away == "utility"
    assert chosen_settings(None, None, changes={"teams.home": "idle"}).teams.away == "default"
    assert chosen_settings(None, real_pitch).teams.away == "default"
