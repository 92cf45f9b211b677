"""Things that go wrong on match day. The proof is the power at the firmware's motor outputs."""

import contextlib
import math
import os
import re
import signal
import statistics
import subprocess
import threading
import time
from functools import partial
from pathlib import Path

import cv2
import pytest
import yaml
from std_srvs.srv import SetBool
from support.graph import ROBOSOCCER, Running, eventually
from support.pty_robot import PtyRobot, one_real_robot
from support.shifted_clock import ShiftedClock

from robosoccer_core.commands import Command, Commands
from robosoccer_core.frame import Frame
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import topics
from robosoccer_core.run_folder import run_folder
from robosoccer_core.settings import load_settings
from robosoccer_core.virtual_camera import VirtualCamera
from robosoccer_core.world import Ball, Robot, World
from robosoccer_msgs import msg
from robosoccer_sim.renderer import Renderer

STANDS_WITHIN = 0.5  # s
RESUMES_WITHIN = 5.0  # s
BLUE = RobotId(Team.BLUE, 0)
IN_PLAY = GameState(Phase.PLAY)
ON_THE_PATH = ("simulator", "vision", "world", "referee", "planner_home", "bridge")


class Pitch:
    """A started match in which blue is a robot on a pty."""

    def __init__(self, match, robot):
        self.match, self.robot, self.watcher = match, robot, match.watcher

    def start(self):
        self.watcher.next(topics.WORLD, lambda world: len(world.robots) == 2)
        assert self.watcher.tell_referee("score", blue_score=3, yellow_score=1).accepted
        assert self.watcher.tell_referee("start").accepted
        self.watcher.next(topics.GAME_STATE, lambda ruling: ruling.game.phase is Phase.PLAY)
        return self

    def plays_on(self, since, restarted=None):
        """It drives again soon after `since`, in the same game.

        The time for which a restarted node was kept waiting for a core is the machine's, not ours.
        """
        took = self.robot.drives_after(time.monotonic()) - since
        if restarted:
            print(f"play resumed {took:.1f} s after {restarted} was killed")
            schedule = Path(f"/proc/{self.match.pids()[restarted]}/schedstat")
            took -= int(schedule.read_text().split()[1]) / 1e9 if schedule.exists() else 0
        assert took < RESUMES_WITHIN
        stamp = self.watcher.next(topics.WORLD).stamp
        game = self.watcher.next(topics.GAME_STATE, lambda ruling: ruling.stamp >= stamp).game
        assert (game.phase, game.half, game.blue_score, game.yellow_score) == (Phase.PLAY, 1, 3, 1)

    @contextlib.contextmanager
    def frozen(self, name):
        pid = self.match.pids()[name]
        os.kill(pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(pid, signal.SIGCONT)

    def kill(self, name):
        pid = self.match.pids()[name]
        os.kill(pid, signal.SIGKILL)
        return lambda: eventually(lambda: self.match.pids().get(name, pid) != pid, f"a new {name}")

    def emergency_stop(self, on):
        assert self.watcher.call(SetBool, topics.EMERGENCY_STOP, data=on).success


@contextlib.contextmanager
def playing(folder, *arguments, **running):
    with PtyRobot(folder / "radio") as robot:
        config = one_real_robot(robot)
        environment = running.pop("environment", {}) | {"XDG_STATE_HOME": str(folder)}
        arguments = ("match", "--config", config, *arguments)
        with Running(*arguments, environment=environment, **running) as match:
            yield Pitch(match, robot)


@pytest.fixture(scope="class")
def pitch(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pitch")
    with playing(folder, "--record", folder / "bag") as pitch:
        yield pitch.start()


class TestDuringOneMatch:
    @pytest.fixture(autouse=True)
    def driving(self, pitch):
        pitch.robot.drives_after(time.monotonic())

    @pytest.mark.parametrize("node", ON_THE_PATH)
    def test_a_frozen_node_stops_the_robot(self, pitch, node):
        """The simulator is the camera here, so freezing it unplugs the camera."""
        with pitch.frozen(node):
            assert pitch.robot.seconds_to_stand() < STANDS_WITHIN
        pitch.plays_on(time.monotonic())

    @pytest.mark.parametrize("node", ON_THE_PATH)
    def test_a_killed_node_stops_the_robot_and_comes_back(self, pitch, node):
        killed_at = time.monotonic()
        comes_back = pitch.kill(node)
        assert pitch.robot.seconds_to_stand(still_for=0.15) < STANDS_WITHIN
        comes_back()
        pitch.plays_on(killed_at, restarted=node)

    def test_a_restarted_node_leaves_shared_memory_where_it_could_be_deaf(self, pitch):
        def uses_shared_memory(name):
            return "/fastrtps_port" in Path(f"/proc/{pitch.match.pids()[name]}/maps").read_text()

        comes_back = pitch.kill("world")
        pitch.robot.seconds_to_stand(still_for=0.15)
        comes_back()
        pitch.robot.drives_after(time.monotonic())
        assert uses_shared_memory("vision")
        assert not uses_shared_memory("world")

    @pytest.mark.parametrize("node", ["planner_away", "console", "recorder"])
    def test_the_robot_needs_no_other_node(self, pitch, node):
        with pitch.frozen(node):
            pitch.robot.drives_after(time.monotonic() + 2 * STANDS_WITHIN)
        pitch.kill(node)()
        pitch.plays_on(time.monotonic())

    def test_the_radio_is_unplugged_and_plugged_in_again(self, pitch):
        pitch.robot.unplug()
        assert pitch.robot.seconds_to_stand() < STANDS_WITHIN
        pitch.match.line("plug the radio in again")
        pitch.robot.plug()
        pitch.plays_on(time.monotonic())

    def test_the_robot_is_reset(self, pitch):
        pitch.robot.press_reset()
        pitch.plays_on(time.monotonic())

    @pytest.mark.parametrize("fault", ["a covered plate", "a black picture"])
    def test_a_robot_that_cannot_be_seen_stops(self, pitch, fault):
        renderer, truth = Renderer(load_settings("1v1")), pitch.watcher.next(topics.TRUTH)
        clear = renderer.render(truth)
        plate = renderer.camera.to_pixels([truth.robot(BLUE).position], 0.19)[0].round().astype(int)
        covered = cv2.circle(clear.copy(), tuple(plate), 30, (200, 200, 200), -1)
        with pitch.frozen("simulator"), _camera(pitch.match.domain, clear) as pictures:
            pitch.robot.drives_after(time.monotonic() + 2 * STANDS_WITHIN)
            pictures.append(covered if fault == "a covered plate" else clear * 0)
            assert pitch.robot.seconds_to_stand() < STANDS_WITHIN
        pitch.robot.drives_after(time.monotonic())

    def test_the_emergency_stop_is_quick_and_stays_latched_across_a_restart(self, pitch):
        delays = []
        for _ in range(5):
            pitch.emergency_stop(False)
            pitch.robot.drives_after(time.monotonic())
            called_at = time.monotonic()
            pitch.emergency_stop(True)
            assert pitch.robot.seconds_to_stand(still_for=0.15) < STANDS_WITHIN
            delays.append(pitch.robot.first_stop_order_after(called_at) - called_at)
        print(f"from the call to the wire: {[round(1000 * each, 1) for each in delays]} ms")
        assert statistics.median(delays) < 0.05

        stood_at = pitch.robot.powered_at
        pitch.kill("bridge")()
        pitch.robot.hears_a_new_session()
        pitch.robot.seconds_to_stand(still_for=1.0)
        assert pitch.robot.powered_at == stood_at
        release = [ROBOSOCCER, "stop", "--release"]
        subprocess.run(release, env=pitch.match.environment, check=True, timeout=60)
        pitch.robot.drives_after(time.monotonic())

    def test_the_manual_s_unstamped_command_drives_until_it_ceases_or_a_stop(self, pitch):
        """As with `ros2 topic pub`, every field that the line leaves out is zero."""
        page = (Path(__file__).parents[2] / "docs/reference/topics.md").read_text()
        name, kind, fields = re.search(r"topic pub .* /(\S+) (\S+) \\\s+'(.*)'", page).groups()
        assert kind == "robosoccer_msgs/msg/Commands"
        message = msg.Commands(
            robots=[msg.Command(**it) for it in yaml.safe_load(fields)["robots"]]
        )
        publish = partial(pitch.watcher.publish, topics.Topic(name, type(message)), message)

        pitch.watcher.tell_referee("halt")
        pitch.robot.seconds_to_stand()
        stood_at = pitch.robot.powered_at
        eventually(lambda: publish() or pitch.robot.powered_at > stood_at, "it to drive")
        assert pitch.robot.seconds_to_stand() < STANDS_WITHIN

        pitch.emergency_stop(True)
        stood_at = pitch.robot.powered_at
        refusal = "dropping commands: the emergency stop is latched"
        eventually(lambda: publish() or refusal in "".join(pitch.match.log), "the refusal")
        pitch.robot.seconds_to_stand(still_for=0.15)
        assert pitch.robot.powered_at == stood_at
        pitch.emergency_stop(False)
        pitch.watcher.tell_referee("start")

    def test_a_stale_manual_command_is_logged_and_leaves_the_robot_to_its_planner(self, pitch):
        def stale():
            pitch.watcher.publish(topics.commands("manual"), Commands(1.0, 0, (Command(BLUE),)))

        eventually(lambda: stale() or "manual/commands: dropping stale" in "".join(pitch.match.log))
        later = time.monotonic() + 2 * STANDS_WITHIN
        eventually(lambda: stale() or pitch.robot.powered_at > later, "its planner to drive it")

    def test_a_second_match_is_not_heard(self, pitch):
        """test_graph.py shows that each match finds a domain of its own."""
        with Running("match", "--headless") as second:
            ours, theirs = (each.listen(topics.WORLD) for each in (pitch.watcher, second.watcher))
            second.watcher.next(topics.WORLD, lambda world: len(world.robots) == 4)
            ours.clear()
            theirs.clear()
            eventually(lambda: min(len(ours), len(theirs)) > 20, "both matches to go on")
        assert max(len(world.robots) for world in list(ours)) == 2
        assert {world.stamp for world in list(ours)}.isdisjoint(world.stamp for world in theirs)


@contextlib.contextmanager
def _camera(domain, picture):
    """Takes over the simulator's cable, and keeps showing the last of the pictures."""
    pictures, done = [picture], threading.Event()

    def show():
        with contextlib.closing(VirtualCamera(run_folder(domain), 640, 480)) as camera:
            while not done.wait(1 / 30):
                camera.write(Frame(pictures[-1], time.time(), 0))

    thread = threading.Thread(target=show)
    thread.start()
    try:
        yield pictures
    finally:
        done.set()
        thread.join()


def test_a_latched_stop_outlives_the_match(tmp_path):
    with playing(tmp_path, "--headless", "--only", "bridge") as pitch:
        pitch.emergency_stop(True)
    with playing(tmp_path, "--headless", "--only", "bridge") as pitch:
        assert pitch.watcher.next(topics.EMERGENCY_STOPPED) is True


def test_a_penalty_awarded_in_a_halt_outlives_a_change_of_sides_and_the_referee(tmp_path):
    with playing(tmp_path, "--headless", "--only", "vision") as pitch:
        watcher = pitch.watcher
        assert watcher.tell_referee("penalty", team="yellow").accepted
        assert watcher.set_parameter("referee", "teams.side", "right").successful
        pitch.kill("referee")()
        restarted_at = time.time()
        watcher.next(topics.GAME_STATE, lambda ruling: ruling.stamp > restarted_at)
        assert watcher.tell_referee("start").accepted
        game = watcher.next(topics.GAME_STATE, lambda r: r.game.phase is not Phase.HALTED).game
        assert game.phase in (Phase.PREPARE_PENALTY, Phase.PENALTY)
        assert game.awarded is game.left_team is Team.YELLOW


def test_play_survives_steps_of_the_clock(tmp_path):
    clock = ShiftedClock(tmp_path / "clock")
    with playing(tmp_path, "--headless", environment=clock.environment) as pitch:
        pitch.start()
        for offset in (3600, -3600):
            clock.shift(offset)
            stepped_at = time.monotonic()
            pitch.watcher.next(
                topics.WORLD, lambda w, by=offset: abs(w.stamp - time.time() - by) < 60
            )
            pitch.robot.drives_after(time.monotonic() + STANDS_WITHIN)
            pitch.plays_on(stepped_at)


def test_bad_values_on_any_topic_never_reach_a_motor(tmp_path):
    def world(now, x=0.0, heading=0.0, ball=0.8):
        return World(now, 0, Ball(Vec(ball, 0.3)), (Robot(BLUE, Vec(x, 0.0), heading),))

    def drive(now, speed=0.5, spin=0.0):
        return Commands(now, 0, (Command(BLUE, Vec(speed, 0.0), spin),))

    with playing(tmp_path, "--headless", "--only", "home,bridge") as pitch:
        publish = pitch.watcher.publish
        pitch.watcher.next(topics.ROBOT_STATUS, lambda report: report.robots[0].connected)

        def show(make_world, game=IN_PLAY, age=0.0):
            now = time.time() - age
            publish(topics.GAME_STATE, Ruling(now - 0.01, game))
            publish(topics.WORLD, make_world(now))

        def keep(send):
            for _ in range(5):
                send()
                pitch.robot.seconds_to_stand(still_for=0.03)

        for bad in (math.nan, math.inf, -1e9):
            for sender in (topics.commands("manual"), topics.commands("home")):
                keep(lambda to=sender, bad=bad: publish(to, drive(time.time(), speed=bad)))
                keep(lambda to=sender, bad=bad: publish(to, drive(time.time(), spin=bad)))
            keep(
                lambda bad=bad: show(world, GameState(Phase.PREPARE_KICKOFF, ball_spot=Vec(bad, 0)))
            )
        for bad in (math.nan, math.inf, -1e9):
            for field in ("x", "heading", "ball"):
                keep(partial(show, partial(world, **{field: bad})))
        for age in (1.0, -3.0):  # far enough ahead that no delay makes it fresh
            keep(lambda age=age: show(world, age=age))
            keep(lambda age=age: publish(topics.commands("manual"), drive(time.time() - age)))
        assert pitch.robot.powered_at is None

        def drives():
            show(world)
            return pitch.robot.powered_at

        eventually(drives, "good values to get through")
