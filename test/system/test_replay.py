"""`robosoccer replay`, on real footage, on our bags and on those of an independent writer."""

import json
import sys
import tracemalloc
from functools import cache
from pathlib import Path

import pytest
from rosbags.rosbag2 import StoragePlugin
from rosgraph_msgs.msg import Clock
from support.footage import FOOTAGE, needs_footage
from support.graph import Running, run, run_json
from support.recordings import encoded, jpeg_image, raw_image, write_bag, write_video

from robosoccer_bags.reader import Bag
from robosoccer_bags.replay.bag_source import BagSource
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


@cache
def kick_off():
    settings = load_settings()
    return Renderer(settings).render(Simulation(settings).truth(0.0, 0))


def foreign_bag(folder, frames, stamped=True):
    """Written by rosbags, with nothing in it but a camera driver's JPEGs, ten a second."""
    message, times = jpeg_image(encoded(".jpg", kick_off())), [n / 10 for n in range(frames)]
    topic = {"/usb_cam/image/compressed": lambda _: message}
    stamps = None if stamped else [None] * frames
    return write_bag(folder, topic, times, stamps, StoragePlugin.SQLITE3)


@needs_footage
@pytest.mark.parametrize(
    ("source", "game", "frames"),
    [
        ("dots2016_play/sequence", "2v2", 100),
        ("t2012_match/sequence", "1v1", 44),
        ("t2011_video/alt1.mpg", "1v1", 50),
    ],
)
def test_real_play_gives_robots_and_commands(source, game, frames):
    summary = run_json("replay", FOOTAGE / source, "--game", game, "--headless")
    assert (summary["frames"], summary["frames_skipped"]) == (frames, 0)
    assert summary["frames_with_robots"] >= 0.9 * frames
    assert summary["commands"] == frames * 2 * int(game[0])


def test_a_video_starts_by_its_own_times_and_goes_on_past_a_damaged_frame(tmp_path):
    times = [0, 30, 60, 90, 1000, 1200, 1400, 1600]
    video = write_video(tmp_path / "dusk.mkv", "mjpeg", times, lambda _: kick_off())
    data = video.read_bytes()
    start = data.rindex(b"\xff\xd8", 0, data.rindex(b"\xff\xd8"))
    video.write_bytes(data[:start] + bytes(999) + data[start + 999 :])
    summary = run_json("replay", video, "--headless", "--start", 0.5)
    assert (summary["frames"], summary["frames_skipped"], summary["commands"]) == (3, 1, 12)


def test_of_several_image_topics_the_colour_camera_plays_unless_another_is_named(tmp_path):
    topics = {
        "/camera/a/image": lambda _: raw_image(kick_off()[..., 1], "mono8"),
        "/camera/b/image": lambda _: raw_image(kick_off()[..., ::-1], "rgb8"),
    }
    arguments = "replay", write_bag(tmp_path / "bag", topics, [0, 0.1]), "--headless"
    result = run(*arguments, "--json")
    assert "Reading /camera/b/image, and not /camera/a/image" in result.stderr
    assert json.loads(result.stdout)["frames_with_ball"] == 2
    assert run_json(*arguments, "--topic", "/camera/a/image")["frames_with_ball"] == 0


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
            count = sum(1 for _ in BagSource(bag, "/usb_cam/image/compressed", False).steps(0.0))
            highest = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        assert count == frames
        return highest

    usual = min(peak(39), peak(40))  # the first also loads the message's module
    assert peak(400) < 1.2 * usual


def test_a_node_follows_a_player_s_clock_round_a_loop(ours):
    """As under `ros2 bag play --clock --loop`."""
    with Bag(ours) as bag:
        seen = [step.input for step in BagSource(bag, "/detections", False).steps(0.0)][-20:]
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
