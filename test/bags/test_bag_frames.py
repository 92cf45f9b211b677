"""The pictures in other people's bags: which topic, what time, and what damage costs."""

import json
import shutil

import cv2
import numpy as np
import pytest
from mcap.writer import CompressionType, Writer
from rosbags.rosbag2 import StoragePlugin
from support.graph import run
from support.pictures import Scene
from support.recordings import (
    EPOCH,
    encoded,
    holed,
    jpeg_image,
    number_in,
    numbered,
    raw_image,
    write_bag,
    write_video,
)

from robosoccer_bags.frames import frames
from robosoccer_bags.reader import Bag, is_bag
from robosoccer_bags.replay.stages import camera_topic
from robosoccer_core.errors import UserError
from robosoccer_vision.sources import SourceLog

TIMES = [0.1 * number for number in range(6)]


def colour(number):
    return raw_image(numbered(number))


def jpeg(number):
    return jpeg_image(encoded(".jpg", numbered(number)))


def grey(number):
    return raw_image(numbered(number)[..., 0], "mono8")


def depth(number):
    return raw_image(numbered(number)[..., 0].astype(np.uint16), "16UC1")


def frames_of(path, topic="/camera"):
    with Bag(path) as bag:
        return list(frames(bag, topic, log := SourceLog())), log.skipped


@pytest.mark.parametrize(
    ("wanted", "others"),
    [
        ("/camera/color/image_raw", {"/camera/aligned/image": depth, "/camera/a/image": grey}),
        ("/usb_cam/image_raw", {"/camera/debug_image": jpeg, "/camera/infra1/image": colour}),
        ("/depth_camera/rgb/image", {"/depth_camera/depth/colorized": colour}),
        ("/overhead/image", {"/blue_0/camera/image": colour}),
        ("/z", {"/camera/image_raw": grey}),
    ],
)
def test_the_colour_camera_is_chosen_and_the_others_are_named(tmp_path, wanted, others):
    with Bag(write_bag(tmp_path / "bag", others | {wanted: colour}, TIMES)) as bag:
        said = []
        assert camera_topic(bag, None, said.append) == wanted
    (sentence,) = said
    assert all(word in sentence for word in (f"Reading {wanted},", "--topic", *others))


def test_a_topic_is_chosen_by_name_and_a_useless_one_is_explained(tmp_path):
    topics = {"/left": colour, "/right/compressed": jpeg, "/range": depth}
    with Bag(write_bag(tmp_path / "bag", topics, TIMES)) as bag:
        for typed in ("/right/compressed", "right/compressed", "/right"):
            assert camera_topic(bag, typed, pytest.fail) == "/right/compressed"
        with pytest.raises(UserError, match="holds depth images"):
            camera_topic(bag, "/range", pytest.fail)
        with pytest.raises(UserError, match=r"no '/rihgt'.*/right/compressed"):
            camera_topic(bag, "/rihgt", pytest.fail)


@pytest.mark.parametrize(
    ("stamps", "expected"),
    [
        pytest.param([0, 0.03, 0.06, 0.26, 0.3, 0.9], None, id="the camera's own"),
        pytest.param([None] * 6, TIMES, id="none"),
        pytest.param([0] * 6, TIMES, id="all the same"),
        pytest.param([0, 0.1, None, 0.3, 0.4, 0.5], TIMES, id="one missing"),
        pytest.param([0, 0.1, 0.2, -99, -98.9, -98.8], TIMES, id="clock set back"),
        pytest.param([0, 0.1, 0.2, 9e5, 9e5 + 0.1, 9e5 + 0.2], TIMES, id="clock set forward"),
        pytest.param([0, 0.2, 0.1, 0.3, 0.4, 0.5], [0, 0.2, 0.25, 0.3, 0.4, 0.5], id="swapped"),
    ],
)
def test_time_is_the_header_s_and_the_recorder_s_fills_in(tmp_path, stamps, expected):
    found, _ = frames_of(write_bag(tmp_path / "bag", {"/camera": colour}, TIMES, stamps))
    assert [frame.stamp - EPOCH for frame in found] == pytest.approx(expected or stamps, abs=1e-5)


@pytest.mark.parametrize("storage", StoragePlugin)
@pytest.mark.parametrize("lost", [0, 3])
def test_a_damaged_picture_costs_one_frame(tmp_path, storage, lost):
    def camera(number):
        data = encoded(".jpg", numbered(number))
        return jpeg_image(holed(data) if number == lost else data)

    found, skipped = frames_of(write_bag(tmp_path / "b", {"/camera": camera}, TIMES, None, storage))
    kept = [number for number in range(6) if number != lost]
    assert [number_in(frame.image) for frame in found] == [frame.number for frame in found] == kept
    assert skipped == 1


@pytest.mark.parametrize("storage", StoragePlugin)
def test_a_bad_stretch_of_the_file_costs_only_the_frames_near_it(tmp_path, storage):
    def large(number):
        return raw_image(cv2.resize(numbered(number), (320, 240)))

    folder = write_bag(tmp_path / "bag", {"/camera": large}, range(30), None, storage)
    file = max(folder.iterdir(), key=lambda path: path.stat().st_size)
    data = file.read_bytes()
    start = len(data) * 2 // 5
    file.write_bytes(data[:start] + bytes(250_000) + data[start + 250_000 :])
    with Bag(folder) as bag:
        said = []
        found = list(frames(bag, "/camera", log := SourceLog(said.append)))
    assert 24 <= len(found) < 30
    assert number_in(found[-1].image) == 29
    assert len(found) + log.skipped == 30 or "cut short or damaged" in said[-1]


@pytest.mark.parametrize("checksums", [False, True])
@pytest.mark.parametrize("indexed", [False, True])
def test_the_other_jpegs_in_a_damaged_chunk_are_kept(tmp_path, checksums, indexed):
    path = tmp_path / "again.mcap"
    with Bag(write_bag(tmp_path / "bag", {"/camera": jpeg}, TIMES)) as bag:
        messages = list(bag.messages())
    with path.open("wb") as file:
        writer = Writer(file, compression=CompressionType.NONE, enable_crcs=checksums)
        writer.start()
        schema = writer.register_schema(messages[0].topic.type, "ros2msg", b"")
        channel = writer.register_channel("/camera", "cdr", schema)
        for message in messages:
            writer.add_message(channel, message.time_ns, message.data, message.time_ns)
        writer.finish()
    data = path.read_bytes()[: None if indexed else -9]
    start = data.index(messages[2].data) - 31  # with its record's header
    path.write_bytes(data[:start] + bytes(999) + data[start + 999 :])
    found, skipped = frames_of(path)
    assert ([number_in(frame.image) for frame in found], skipped) == ([0, 1, 3, 4, 5], 1)


def test_a_bag_is_known_by_what_it_holds_and_not_by_its_name(tmp_path):
    folder = write_bag(tmp_path / "bag", {"/camera": jpeg}, TIMES)
    disguised = shutil.copy(folder / "bag.mcap", tmp_path / "match.mp4")
    video = write_video(tmp_path / "a.mkv", "mjpeg").rename(tmp_path / "match.mcap")
    assert [is_bag(path) for path in (disguised, folder / "metadata.yaml", video)] == [1, 1, 0]
    assert len(frames_of(disguised)[0]) == 6
    with pytest.raises(UserError, match="is a video, not a ROS 2 bag"):
        Bag(video)


def test_detect_reads_a_bag_s_camera_says_so_and_takes_a_flag(tmp_path):
    scene = Scene()
    play = encoded(".jpg", scene.image)
    topics = {
        "/cam/image/compressed": lambda number: jpeg_image(holed(play) if number == 1 else play),
        "/cam/mask": lambda _: raw_image(np.zeros_like(scene.image)),
    }
    bag = write_bag(tmp_path / "bag", topics, [0, 0.1, 0.5])
    result = run("detect", bag, "--json")
    rows = list(map(json.loads, result.stdout.splitlines()))
    assert [(row["stamp"] - EPOCH, len(row["robots"])) for row in rows] == [(0, 4), (0.5, 4)]
    assert result.returncode == 0
    assert "Reading /cam/image/compressed, and not /cam/mask" in result.stderr
    assert f"damaged frames skipped in {bag}: 1" in result.stderr
    other = run("detect", bag, "--json", "--topic", "cam/mask", "--frames", 1)
    assert json.loads(other.stdout)["robots"] == []
