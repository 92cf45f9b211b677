"""The launch files under the real `ros2 launch`, wherever that is installed."""

import os
import signal
import sys

import pytest
from support.footage import FOOTAGE, needs_footage
from support.full_ros import needs_full_ros
from support.graph import Running, alive, eventually
from support.pty_robot import one_real_robot
from support.student import await_word, write_brain

from robosoccer_core.identity import Team
from robosoccer_core.ros import topics
from robosoccer_humanoid.nodes import team_topics
from robosoccer_swarm.nodes import topics as swarm_topics


@pytest.fixture(autouse=True)
def full_ros():
    needs_full_ros()


def launch(file, *arguments):
    prefixes = os.pathsep.join(filter(None, (sys.prefix, os.environ.get("AMENT_PREFIX_PATH"))))
    return Running(
        *("launch", "robosoccer", file, "console:=false", *arguments),
        program=["ros2"],
        environment={"AMENT_PREFIX_PATH": prefixes},
    )


def test_a_match_takes_its_arguments_restarts_a_dead_node_and_ends_cleanly(tmp_path):
    bag = tmp_path / "2026"
    arguments = ("game:=1v1", "colour:=yellow", "side:=right", "away:=idle", f"record:={bag}")
    with launch("match.launch.py", "sim:=true", *arguments) as match:
        hear = match.watcher.next
        moving = hear(topics.commands("home"), lambda sent: sent.robots[0].velocity.length)
        assert [command.id.team for command in moving.robots] == [Team.YELLOW]
        assert hear(topics.GAME_STATE).game.left_team is Team.BLUE
        assert match.watcher.tell_referee("score", blue_score=7).accepted

        killed = match.pids()["referee"]
        os.kill(killed, signal.SIGKILL)
        eventually(lambda: match.pids().get("referee", killed) != killed, "a new referee")
        now = hear(topics.WORLD).stamp
        assert hear(topics.GAME_STATE, lambda ruling: ruling.stamp > now).game.blue_score == 7

        pids = match.pids()
        assert match.interrupt() == 0
    assert not any(map(alive, pids.values()))
    assert (bag / "metadata.yaml").exists()


def test_paths_are_relative_to_the_working_folder_or_to_their_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for bench, folder in (("home", tmp_path), ("away", tmp_path / "club")):
        write_brain(folder, helper=f"WORD = {bench!r}")
    (tmp_path / "club" / "pitch.yaml").write_text("teams: {away: mine.py}")
    arguments = ("home:=mine.py:Mine", "config:=club/pitch.yaml", "record:=bags/first")
    with launch("match.launch.py", *arguments) as match:
        for bench in ("home", "away"):
            await_word(match, bench, bench)
        eventually((tmp_path / "bags" / "first" / "metadata.yaml").exists, "the bag")


def test_hardware_comes_from_the_settings_file(robot):
    with launch("match.launch.py", f"config:={one_real_robot(robot)}") as match:
        match.watcher.next(topics.ROBOT_STATUS, lambda report: report.robots[0].connected)
        assert robot.received


@pytest.mark.parametrize("file", ["sim.launch.py", "vision.launch.py"])
def test_the_other_graphs_see_the_pitch(file):
    with launch(file) as graph:
        graph.watcher.next(topics.WORLD, lambda world: len(world.robots) == 4)


def test_the_swarm_and_the_humanoids_start():
    with launch("swarm.launch.py", "robots:=2") as swarm:
        swarm.watcher.next(swarm_topics.RUNNING, bool)
        swarm.watcher.next(swarm_topics.TRUTH)
    with launch("humanoid.launch.py") as humanoids:
        humanoids.watcher.next(team_topics.decision("blue_2"))


@needs_footage
def test_a_replay_ends_with_its_source():
    source = FOOTAGE / "t2012_match" / "sequence"
    with launch("replay.launch.py", f"source:={source}", "game:=1v1") as replay:
        assert replay.process.wait(120) == 0
        replay.line("process has finished cleanly")


@pytest.mark.parametrize(
    ("argument", "cause"),
    [("sim:=false", "robosoccer init"), ("home:=nobody", "nobody"), ("away:=no.py", "cannot read")],
)
def test_a_mistake_ends_the_launch_with_its_cause(argument, cause):
    with launch("match.launch.py", argument) as match:
        match.process.wait(120)
        match.line(cause)
        assert "process started" not in "".join(match.log)
