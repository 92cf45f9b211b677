"""`robosoccer match`, watched from another process."""

import os
import signal
import subprocess

import pytest
from rcl_interfaces.msg import ParameterType
from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters
from support.graph import ROBOSOCCER, Running, alive, eventually, run, run_json
from support.pty_robot import one_real_robot

from robosoccer_core.game import Phase
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import images, topics
from robosoccer_core.run_folder import run_folder

NODES = {
    *("simulator", "camera", "detector", "world", "referee"),
    *("planner_home", "planner_away", "bridge"),
}


@pytest.fixture(scope="class")
def match():
    with Running("match", "--headless") as match:
        match.watcher.next(topics.COMMANDS_SENT)
        yield match


class TestOneSimulatedMatch:
    def test_every_topic_carries_its_message(self, match):
        hear = match.watcher.next
        assert hear(images.raw(images.CAMERA)).encoding == "bgr8"
        assert bytes(hear(images.compressed(images.CAMERA)).data[:2]) == b"\xff\xd8"
        assert hear(images.raw(images.OVERLAY)).width == 640
        hear(topics.DETECTIONS, lambda seen: seen.ball and len(seen.robots) == 4)
        hear(topics.WORLD, lambda world: world.ball and len(world.robots) == 4)
        hear(topics.TRUTH, lambda truth: len(truth.robots) == 4)
        hear(topics.GAME_STATE, lambda ruling: ruling.game.phase is Phase.PLAY)
        for bench, team in (("home", Team.BLUE), ("away", Team.YELLOW)):
            moving = hear(topics.commands(bench), lambda sent: sent.robots[0].velocity.length)
            assert [command.id for command in moving.robots] == [RobotId(team, n) for n in (0, 1)]
            assert hear(topics.decisions(bench), lambda why: why.robots[0].role).robots[0].action
        hear(topics.COMMANDS_SENT, lambda sent: sent.latency > 0)
        hear(topics.ROBOT_STATUS, lambda report: all(each.connected for each in report.robots))
        assert hear(topics.EMERGENCY_STOPPED) is False
        hear(topics.DIAGNOSTICS, lambda report: report.status[0].name == "link/blue_0")

    def test_only_the_test_hears_ground_truth(self, match):
        match.watcher.next(topics.TRUTH)
        listeners = match.watcher.node.get_subscriptions_info_by_topic("/simulator/truth")
        assert {listener.node_name for listener in listeners} == {"watcher"}

    def test_every_parameter_is_described_and_every_number_has_a_range(self, match):
        for node in sorted(NODES):
            names = match.watcher.call(ListParameters, f"{node}/list_parameters").result.names
            ours = [name for name in names if "." in name]
            answer = match.watcher.call(
                DescribeParameters, f"{node}/describe_parameters", names=ours
            )
            assert len(answer.descriptors) == len(ours) > 0
            for each in answer.descriptors:
                assert each.description, each.name
                if each.name.endswith(("length", "timeout", "width", "baud")):
                    assert each.floating_point_range or each.integer_range, each.name

    def test_a_live_parameter_changes_and_a_bad_value_is_refused_with_a_reason(self, match):
        change = match.watcher.set_parameter
        assert change("world", "tracking.command_delay", 0.125).successful
        match.watcher.next(topics.WORLD, lambda world: world.lead == 0.125)
        assert "range" in change("world", "tracking.command_delay", 7.0).reason
        assert "number" in change("world", "tracking.command_delay", "soon").reason
        assert "read-only" in change("world", "pitch.length", 2.0).reason
        assert change("world", "tracking.command_delay", 0).successful
        stored = match.watcher.call(
            GetParameters, "world/get_parameters", names=["tracking.command_delay"]
        )
        assert stored.values[0].type == ParameterType.PARAMETER_DOUBLE
        assert change("world", "tracking.command_delay", 0.05).successful

    def test_a_goal_is_scored_through_the_whole_path(self, match):
        assert match.watcher.set_parameter("planner_away", "teams.away", "idle").successful
        match.watcher.next(topics.GAME_STATE, lambda ruling: ruling.game.blue_score, timeout=150)

    def test_a_second_match_cannot_join_its_domain(self, match):
        second = subprocess.run(
            [ROBOSOCCER, "match"], env=match.environment, capture_output=True, text=True, timeout=60
        )
        assert second.returncode == 2
        assert f"already running in ROS domain {match.domain}" in second.stderr

    def test_killing_the_command_leaves_no_node_behind(self, match):
        pids = match.pids()
        assert len(pids) == 7
        os.kill(match.process.pid, signal.SIGKILL)
        eventually(lambda: not any(map(alive, pids.values())), "the nodes to end")


def test_a_real_robot_waits_for_a_person_and_ctrl_c_stops_it_first(robot):
    with Running("match", "--headless", "--config", one_real_robot(robot)) as match:
        match.watcher.next(topics.ROBOT_STATUS, lambda report: report.robots[0].connected)
        first = match.watcher.next(topics.WORLD, lambda world: len(world.robots) == 2)
        match.watcher.next(topics.COMMANDS_SENT, lambda sent: sent.commands.stamp > first.stamp + 1)
        assert robot.powered_at is None

        assert match.watcher.tell_referee("start").accepted
        robot.drives_after(0)
        assert {(packet.source, packet.target) for _, packet in robot.packets()} == {("c", "1")}

        pids, folder = match.pids(), run_folder(match.domain)
        os.killpg(match.process.pid, signal.SIGINT)
        eventually(lambda: not alive(pids["simulator"]), "the simulator to end")
        assert not alive(pids["bridge"])
        assert match.process.wait(30) == 0
    assert not any(map(alive, pids.values()))
    assert not folder.exists()
    assert "Traceback" not in "".join(match.log)


def test_the_summary_of_a_short_match():
    nobody_scores = ("--home", "idle", "--away", "idle")
    summary = run_json("match", "--headless", "--game", "1v1", *nobody_scores, "--duration", 5)
    assert set(summary["nodes"]) >= NODES
    assert summary["score"] == {"home": 0, "away": 0}
    assert summary["frames"] > 0
    assert 0 < summary["latency_ms"]["p50"] <= summary["latency_ms"]["p99"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--game", "3v3"], "'3v3' is not a game"),
        (["--config", "nowhere.yaml"], "cannot read nowhere.yaml"),
        (["--home", "nobody"], "nobody"),
        (["--hardware"], "robosoccer init"),
        (["--colour", "red"], "teams.colour"),
    ],
)
def test_a_mistake_exits_with_2_and_names_its_cause(arguments, cause):
    result = run("match", "--headless", "--json", *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


def test_a_missing_camera_is_named(tmp_path):
    (tmp_path / "pitch.yaml").write_text("camera: {source: /dev/video99}")
    result = run("match", "--headless", "--config", tmp_path / "pitch.yaml")
    assert result.returncode == 2
    assert "/dev/video99" in result.stderr
