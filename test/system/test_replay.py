"""`robosoccer replay`, on real footage, on our bags and on those of an independent writer."""

import sys
import tracemalloc
from pathlib import Path

import cv2
import numpy as np
import pytest
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore
from rosgraph_msgs.msg import Clock
from support.footage import FOOTAGE, needs_footage
from support.graph import Running, run, run_json

from robosoccer_bringup.bags.reader import Bag
from robosoccer_bringup.replay.taped import Tape
from robosoccer_core.ros import topics
from robosoccer_core.ros.conversions import header
from robosoccer_core.settings import load_settings
from robosoccer_msgs.srv import ReplayCall
from robosoccer_sim.renderer import Renderer
from robosoccer_sim.simulation import Simulation


@pytest.fixture(scope="module")
def ours(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bags") / "première mi-temps"
    run_json("match", "--headless", "--game", "1v1", "--duration", 5, "--record", folder)
    return folder


def foreign_bag(folder, frames, stamped=True):
    """Written by rosbags, with nothing in it but a camera driver's JPEGs, ten a second."""
    settings = load_settings()
    picture = Renderer(settings).render(Simulation(settings).truth(0.0, 0))
    jpeg = np.asarray(cv2.imencode(".jpg", picture)[1]).ravel()
    store, kind = get_typestore(Stores.ROS2_JAZZY), "sensor_msgs/msg/CompressedImage"
    with Writer(folder, version=9, storage_plugin=StoragePlugin.SQLITE3) as writer:
        connection = writer.add_connection("/usb_cam/image/compressed", kind, typestore=store)
        for frame in range(frames):
            nanoseconds = 1_700_000_000 * 10**9 + frame * 10**8
            stamp = store.types["builtin_interfaces/msg/Time"](
                *divmod(nanoseconds * stamped, 10**9)
            )
            message = store.types[kind](store.types["std_msgs/msg/Header"](stamp, ""), "jpeg", jpeg)
            writer.write(connection, nanoseconds, store.serialize_cdr(message, kind))
    return folder


@needs_footage
@pytest.mark.parametrize(
    ("folder", "game", "frames"), [("dots2016_play", "2v2", 100), ("t2012_match", "1v1", 44)]
)
def test_real_play_gives_robots_and_commands(folder, game, frames):
    summary = run_json("replay", FOOTAGE / folder / "sequence", "--game", game, "--headless")
    assert summary["frames"] == frames
    assert summary["frames_with_robots"] >= 0.9 * frames
    assert summary["commands"] == frames * 2 * int(game[0])


def test_a_bag_replays_every_frame_with_its_own_settings_and_the_same_commands(ours):
    first, second = (run_json("replay", ours, "--headless") for _ in range(2))
    with Bag(ours) as bag:
        assert first["frames"] == bag.counts["/camera/image_raw/compressed"] > 0
    assert first["commands"] == 2 * first["frames_with_robots"] == 2 * first["frames"]
    assert first == second


def test_it_shows_where_another_brain_decides_otherwise(ours):
    same = run_json("replay", ours, "--headless", "--from", "detections")
    other = run_json("replay", ours, "--headless", "--from", "world", "--away", "idle")
    assert same["decisions_different"] < 0.2 * same["decisions_compared"]
    assert other["decisions_different"] > 0.2 * other["decisions_compared"]
    assert any(
        each["robot"] == "yellow_0" and "Stop" in each["now"] for each in other["differences"]
    )
    assert same["commands_sha256"] != other["commands_sha256"]


def test_an_independent_writer_s_unstamped_images_replay(tmp_path):
    summary = run_json("replay", foreign_bag(tmp_path / "bag", 12, stamped=False), "--headless")
    assert (summary["frames"], summary["frames_with_ball"], summary["commands"]) == (12, 12, 48)


def test_pause_step_seek_speed_and_loop(tmp_path):
    with Running("replay", foreign_bag(tmp_path / "bag", 50), "--headless", "--loop") as replay:

        def call(name, value=0.0):
            return replay.watcher.call(ReplayCall, topics.REPLAY_CALL, call=name, value=value)

        def reaches(position):
            replay.watcher.next(
                topics.REPLAY_STATE, lambda now: abs(now.position - position) < 1e-3
            )

        assert call("pause").accepted
        assert "bridge" not in replay.watcher.node.get_node_names()
        assert call("seek", 3.0).accepted
        reaches(3.0)
        call("step")
        reaches(3.1)
        call("seek", 1.0)
        reaches(1.0)
        assert "speed from" in call("speed", 0.0).reason
        assert call("speed", 4.0).accepted
        call("seek", 1e9)
        call("play")
        replay.watcher.next(topics.REPLAY_STATE, lambda now: now.position < 0.9 and now.speed == 4)


def test_memory_is_flat_on_a_bag_ten_times_as_long(tmp_path):
    def peak(frames):
        with Bag(foreign_bag(tmp_path / str(frames), frames)) as bag:
            tracemalloc.start()
            count = sum(1 for _ in Tape(bag, "/usb_cam/image/compressed", False).moments(0.0))
            highest = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        assert count == frames
        return highest

    usual = min(peak(39), peak(40))  # the first also loads the message's module
    assert peak(400) < 1.2 * usual


def test_a_node_follows_a_player_s_clock_round_a_loop(ours):
    """As under `ros2 bag play --clock --loop`."""
    with Bag(ours) as bag:
        seen = [moment.input for moment in Tape(bag, "/detections", False).moments(0.0)][-20:]
    clock = topics.Topic("/clock", Clock, lambda stamp: Clock(clock=header(stamp).stamp))
    program = [str(Path(sys.executable).with_name("robosoccer-node"))]
    arguments = ("world", "--ros-args", "-p", "use_sim_time:=true", "-p", "game:=1v1")
    with Running(*arguments, program=program) as node:
        for detections in seen * 2:

            def play(detections=detections):
                node.watcher.publish(clock, detections.stamp)
                node.watcher.publish(topics.DETECTIONS, detections)

            def answers(world, detections=detections):
                return world.stamp == detections.stamp

            world = node.watcher.next(topics.WORLD, answers, nudge=play)
        assert len(world.robots) == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["no such film.mp4"], "no such film.mp4"), (["BAG", "--from", "world"], "use images")],
)
def test_a_mistake_is_named(arguments, cause, tmp_path):
    bag = foreign_bag(tmp_path / "bag", 1)
    result = run("replay", *(bag if word == "BAG" else word for word in arguments), "--headless")
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
