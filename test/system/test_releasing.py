"""A release or a start never undoes a later stop or halt, however late it arrives."""

import contextlib
import os
import signal
import subprocess

import pytest
from std_srvs.srv import SetBool
from support.graph import PATIENCE, ROBOSOCCER, Running, eventually
from support.pty_robot import one_real_robot

from robosoccer_comms.safety import emergency_stop_file, emergency_stop_files
from robosoccer_core.game import Phase
from robosoccer_core.ros import topics
from robosoccer_core.settings import load_settings
from robosoccer_msgs.srv import Release

STOP, HALT = topics.STOP_LATCH, topics.HALT_LATCH


def alone(node, *arguments, **running):
    return Running(node, "--ros-args", *arguments, program=[f"{ROBOSOCCER}-node"], **running)


@contextlib.contextmanager
def beside(graph, *command):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=graph.environment, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def run(graph, *arguments):
    with beside(graph, ROBOSOCCER, *arguments) as command:
        _, errors = command.communicate(timeout=PATIENCE)
    return command.returncode, errors


def stop(graph):
    assert graph.watcher.call(SetBool, topics.EMERGENCY_STOP, data=True).success


def halt(graph):
    assert graph.watcher.tell_referee("halt").accepted


def latest_id(graph, latch, unlike=""):
    return graph.watcher.next(latch.topic, lambda report: report.id not in ("", unlike)).id


@pytest.mark.parametrize(
    ("node", "latch", "press", "command"),
    [("bridge", STOP, stop, ["stop", "--release"]), ("referee", HALT, halt, ["start"])],
    ids=["stop", "halt"],
)
def test_a_command_that_waits_for_its_node_spares_a_later_press(node, latch, press, command):
    with alone(node) as graph:
        press(graph)
        first = latest_id(graph, latch)
        graph.process.send_signal(signal.SIGSTOP)
        with beside(graph, ROBOSOCCER, *command) as waiting:
            try:
                name = f"remote_{waiting.pid}"
                eventually(lambda: name in graph.watcher.node.get_node_names())
                waiting.send_signal(signal.SIGSTOP)  # so that it is the slower to get through
            finally:
                graph.process.send_signal(signal.SIGCONT)
            press(graph)
            latest_id(graph, latch, unlike=first)
            waiting.send_signal(signal.SIGCONT)
            assert latch.refusal in waiting.communicate(timeout=PATIENCE)[1]
            assert waiting.returncode == 2

        for ids in ([], [first]):
            assert graph.watcher.call(Release, latch.release, ids=ids).message == latch.refusal
        assert graph.watcher.next(latch.topic).id not in ("", first)
        if latch is HALT:
            assert graph.watcher.next(topics.GAME_STATE).game.phase is Phase.HALTED

        assert run(graph, *command) == (0, "")
        if latch is HALT:
            graph.watcher.next(topics.GAME_STATE, lambda it: it.game.phase is not Phase.HALTED)
        else:
            graph.watcher.next(topics.EMERGENCY_STOPPED, lambda stopped: not stopped)


def test_a_stop_spreads_to_a_second_bridge_and_one_release_frees_both(robot):
    """One finds an empty latch file, as version 0.1.0 writes. The other has other ports."""
    config = one_real_robot(robot)
    (file := emergency_stop_file(load_settings(None, config))).touch()

    def holders(stopped):
        reports = graph.watcher.listen(STOP.topic)
        reports.clear()
        return lambda: (
            len({it.holder for it in list(reports) if it.others and bool(it.id) == stopped}) == 2
        )

    with (
        alone("bridge", "-p", f"config:={config}") as graph,
        beside(graph, f"{ROBOSOCCER}-node", "bridge"),
    ):
        eventually(holders(stopped=True), "both bridges to stop")
        stop(graph)  # which gives each an id of its own
        assert run(graph, "stop", "--release") == (0, "")
        eventually(holders(stopped=False), "both bridges to be released")
    assert not file.exists()


def test_with_no_home_to_write_in_a_stop_still_outlives_the_bridge(robot, monkeypatch):
    monkeypatch.delenv("XDG_STATE_HOME")
    monkeypatch.setenv("HOME", os.devnull)
    config = one_real_robot(robot)
    settings = load_settings(None, config)
    try:
        with alone("bridge", "-p", f"config:={config}") as graph:
            code, errors = run(graph, "stop")
            assert (code, f"{os.devnull}/.local/state" in errors) == (0, True)
            assert str(emergency_stop_file(settings)) in errors
            pressed = latest_id(graph, STOP)
        with alone("bridge", "-p", f"config:={config}") as graph:
            assert graph.watcher.next(topics.EMERGENCY_STOPPED)
            assert graph.watcher.call(Release, STOP.release, ids=[pressed]).success
        assert not emergency_stop_file(settings).exists()
    finally:
        for file in filter(os.path.exists, emergency_stop_files(settings)):
            file.unlink()
