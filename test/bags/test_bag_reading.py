"""Our reader, on bags that an independent writer made."""

import random
import tracemalloc

import pytest
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

from robosoccer_bags.reader import Bag, is_bag
from robosoccer_core.errors import UserError

STORE = get_typestore(Stores.ROS2_JAZZY)
MCAP, SQLITE = StoragePlugin.MCAP, StoragePlugin.SQLITE3
KINDS = [
    (storage, mode)
    for storage in (MCAP, SQLITE)
    for mode in CompressionMode
    if (storage, mode) != (SQLITE, CompressionMode.STORAGE)
]


def write(folder, storage, mode=CompressionMode.NONE, times=range(1, 61), version=None):
    writer = Writer(folder, version=9, storage_plugin=storage)
    if mode != CompressionMode.NONE:
        writer.set_compression(mode, CompressionFormat.ZSTD)
    if version:
        writer.set_custom_data("robosoccer_version", version)
    written = []
    with writer:
        connections = [
            writer.add_connection(name, "std_msgs/msg/String", typestore=STORE)
            for name in ("/even", "/odd")
        ]
        for time_ns in times:
            data = b"\0\1\0\0" + random.Random(time_ns).randbytes(50_000)
            writer.write(connections[time_ns % 2], time_ns, data)
            written.append((connections[time_ns % 2].topic, time_ns, data))
    return written


def read(bag, *arguments):
    return [(each.topic.name, each.time_ns, each.data) for each in bag.messages(*arguments)]


def storage_file(folder):
    return next(path for path in folder.iterdir() if path.name != "metadata.yaml")


@pytest.mark.parametrize(("storage", "mode"), KINDS)
def test_every_storage_and_compression_with_or_without_metadata(tmp_path, storage, mode):
    folder = tmp_path / "é 1"
    written = write(folder, storage, mode)

    def check(path):
        assert is_bag(path)
        with Bag(path) as bag:
            assert read(bag) == written
            assert read(bag, ["/odd"], 41) == written[40::2]
            assert read(bag, []) == read(bag, ["/absent"]) == read(bag, None, 61) == []
            assert (bag.start_ns, bag.end_ns, bag.cut_short) == (1, 60, False)
            assert bag.counts == {"/even": 30, "/odd": 30}
            assert "string data" in bag.topics["/odd"].definition
            assert bag.settings(tmp_path) is bag.calibration is None

    folder = folder.rename(tmp_path / "100% #1?")
    check(folder)
    check(storage_file(folder))
    (folder / "metadata.yaml").write_text("")
    check(folder)
    (folder / "metadata.yaml").unlink()
    check(folder)


@pytest.mark.parametrize(("storage", "mode"), KINDS)
def test_a_truncated_file_gives_its_whole_messages(tmp_path, storage, mode):
    written = write(tmp_path / "bag", storage, mode)
    file = storage_file(tmp_path / "bag")
    file.write_bytes(file.read_bytes()[: int(file.stat().st_size * 0.83)])
    with Bag(tmp_path / "bag") as bag:
        found = read(bag)
        assert bag.cut_short
        assert len(found) >= 40
        assert found == written[: len(found)]
        assert read(bag, None, 11) == found[10:]


@pytest.mark.parametrize("storage", [MCAP, SQLITE])
def test_splits_are_read_in_order_of_time_not_of_name(tmp_path, storage):
    (tmp_path / "bag").mkdir()
    written = []
    for number in (9, 10, 11):
        part = tmp_path / f"part_{number}"
        written += write(part, storage, times=range(number * 3, number * 3 + 3))
        storage_file(part).rename(tmp_path / "bag" / storage_file(part).name)
    with Bag(tmp_path / "bag") as bag:
        assert read(bag) == written
        assert read(bag, None, 31) == written[4:]


@pytest.mark.parametrize("storage", [MCAP, SQLITE])
def test_memory_is_flat_on_a_bag_ten_times_as_long(tmp_path, storage):
    peaks = []
    for count in (60, 600):
        write(tmp_path / str(count), storage, times=range(1, count + 1))
        tracemalloc.start()
        with Bag(tmp_path / str(count)) as bag:
            assert sum(1 for _ in bag.messages()) == count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 2 * peaks[0]


def test_what_cannot_be_read_says_why(tmp_path):
    write(tmp_path / "newer", MCAP, times=[1], version="2")
    write(tmp_path / "partial", MCAP, times=[1])
    storage_file(tmp_path / "partial").unlink()
    (tmp_path / "frames").mkdir()
    for name in ("text.mcap", "text.db3", "ros1.bag"):
        (tmp_path / name).write_text("some words " * 100)
    causes = {
        "newer": "upgrade robosoccer",
        "partial": "lacks partial.mcap",
        "absent": "does not exist",
        "frames": "not a ROS 2 bag",
        "ros1.bag": "not a ROS 2 bag",
        "text.mcap": "is a text file, not a ROS 2 bag",
        "text.db3": "is a text file, not a ROS 2 bag",
    }
    for name, cause in causes.items():
        with pytest.raises(UserError, match=cause):
            Bag(tmp_path / name)
    assert not is_bag(tmp_path / "frames")
