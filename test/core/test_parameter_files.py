"""A ROS parameter file serves as a settings file."""

from contextlib import closing

import pytest
import yaml

from robosoccer_bringup.graph import Graph
from robosoccer_core.errors import UserError
from robosoccer_core.settings import load_settings

PLAIN = "pitch: {length: 2.7}\nplanner: {disallowed: [Pass]}\n"


@pytest.fixture
def load(tmp_path):
    def load(text, name="pitch.yaml"):
        (tmp_path / name).write_text(text)
        return load_settings(None, tmp_path / name)

    return load


@pytest.mark.parametrize(
    "text",
    [
        "/**:\n  ros__parameters: {pitch.length: 2.7, planner.disallowed: [Pass]}",
        "club:\n  world:\n    ros__parameters: {pitch: {length: 2.7}, planner.disallowed: [Pass]}",
        "/world: {ros__parameters: {pitch.length: 2.7, use_sim_time: true, config: '', game: ''}}\n"
        "/planner_home: {ros__parameters: {pitch.length: 2.70, planner.disallowed: [Pass, '']}}\n"
        "/rviz: {ros__parameters: {qos_overrides: {/tf: {publisher: {depth: 100}}}}}",
        "/**: {ros__parameters: {pitch.length: 2.0, planner.disallowed: [Pass]}}\n"
        "world: {ros__parameters: {pitch.length: 2.7}}",
    ],
    ids=["wildcard", "namespace", "several nodes", "a node overrules a wildcard"],
)
def test_it_means_what_the_plain_file_does(load, text):
    assert load(text) == load(PLAIN) != load("")


def test_it_builds_on_the_file_that_its_nodes_read(load, tmp_path):
    load("game: 1v1\npitch: {width: 1.3}", "base.yaml")
    settings = load("/world: {ros__parameters: {config: base.yaml, teams.home: mine.py}}")
    assert (settings.game, settings.pitch.width) == ("1v1", 1.3)
    assert settings.teams.home == str(tmp_path / "mine.py")


def test_a_dump_outlives_the_match_that_it_came_from(load):
    with closing(Graph(load("game: 1v1"))) as graph:
        parameters = graph.shared | {"pitch.length": 2.7}
    dumped = load(yaml.safe_dump({"/world": {"ros__parameters": parameters}}))
    assert dumped == load("game: 1v1\npitch: {length: 2.7}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a:\n  ros__parameters:\n    pitch.length: long", "line 3: pitch.length: should be"),
        ("a:\n  ros__parameters:\n    pich.length: 2", "line 3: .* did you mean 'pitch'"),
        ("a:\n  ros__parameters:\n    pitch.lenght: 2", "line 3: .* did you mean 'length'"),
        ("a: {ros__parameters: {use_sim_time: true}}", "ROS parameter file has no robosoccer"),
        ("a: {ros__parameters: {pitch.length: 2}}\ngame: 1v1", "line 2: .* under a ros__param"),
        (
            "a: {ros__parameters: {pitch.length: 2}}\nb: {ros__parameters: {pitch.length: 3}}",
            "line 2: .* line 1 of this ROS parameter file has another value",
        ),
        ("a: {ros__parameters: {config: pitch.yaml}}", "names a ROS parameter file"),
    ],
)
def test_a_mistake_names_its_line_and_cause(load, text, message):
    with pytest.raises(UserError, match=message):
        load(text)
