"""Whatever happens to the writer, stock readers open the bag as it is."""

import errno
import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

import pytest
from mcap.reader import NonSeekingReader
from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from support.tools import lacking, needs

from robosoccer_bags.contents import BagMessage, BagTopic
from robosoccer_bags.definitions import message_definition
from robosoccer_bags.reader import Bag
from robosoccer_bags.writer import BagWriter
from robosoccer_bringup.graph import match_graph
from robosoccer_core.errors import UserError
from robosoccer_core.settings import load_settings
from robosoccer_vision.calibration.file import Calibration, load_calibration

TOPIC = BagTopic("/count", "std_msgs/msg/String", "string data")
SETTINGS = load_settings("1v1")
FLOOD = """
import itertools, os, sys
from pathlib import Path
from robosoccer_bags.contents import BagMessage, BagTopic
from robosoccer_bags.writer import BagWriter
from robosoccer_core.settings import load_settings

topic = BagTopic("/count", "std_msgs/msg/String", "string data")
writer = BagWriter(Path(sys.argv[1]), load_settings().changed({"recording.split_size": 1}))
try:
    for number in itertools.count(int(sys.argv[2])):
        writer.write([BagMessage(topic, number, bytes(4) + os.urandom(50_000))])
        print(number, flush=True)
except OSError as error:
    print(error.strerror, file=sys.stderr)
"""


def times_in(folder):
    """As rosbags reads them by the index, `mcap` from end to end, and our own reader."""
    with AnyReader([folder]) as reader:
        indexed = [time_ns for _, time_ns, _ in reader.messages()]
    scanned = []
    for path in folder.glob("*.mcap"):
        with path.open("rb") as file:
            found = NonSeekingReader(file, validate_crcs=True).iter_messages()
            scanned += [message.log_time for _, _, message in found]
    with Bag(folder) as bag:
        assert [message.time_ns for message in bag.messages()] == indexed
        assert not bag.cut_short
    assert sorted(scanned)[: len(indexed)] == indexed
    return indexed


def record(folder, *batches, settings=SETTINGS, topic=TOPIC):
    writer = BagWriter(folder, settings)
    for batch in batches:
        writer.write(BagMessage(topic, time_ns, bytes(8)) for time_ns in batch)
    writer.close()


def test_killed_at_any_moment_it_keeps_all_it_wrote_and_is_continued(tmp_path):
    chance, promised = random.Random(1), set()
    for life in range(1, 6):
        command = [sys.executable, "-c", FLOOD, tmp_path, str(life * 10_000)]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as writer:
            lines = [writer.stdout.readline() for _ in range(chance.randint(1, 30))]
            time.sleep(chance.uniform(0, 0.01))  # moves the kill about within a write
            writer.kill()
            promised |= set(map(int, lines + writer.stdout.readlines()))
        assert promised <= set(times_in(tmp_path))
    assert len(list(tmp_path.glob("*.mcap"))) >= 5


@pytest.mark.parametrize("kilobytes", [400, 1500])
def test_a_full_disk_keeps_all_that_fitted(tmp_path, kilobytes):
    needs("unshare", "util-linux")
    if subprocess.run(["unshare", "-rm", "mount", "-t", "tmpfs", "none", tmp_path]).returncode:
        lacking("this system allows no mount namespace")
    (tmp_path / "disk").mkdir()
    script = 'mount -t tmpfs -o size=$0k none disk && "$1" -c "$2" disk 1 && cp -r disk copy'
    command = ["unshare", "-rm", "sh", "-c", script, str(kilobytes), sys.executable, FLOOD]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "No space left" in result.stderr
    written = list(map(int, result.stdout.split()))
    assert len(written) * 50 > kilobytes * 0.7  # the hidden twin gave its room back
    assert times_in(tmp_path / "copy")[: len(written)] == written


def test_a_file_system_without_links(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "no links here")

    monkeypatch.setattr(os, "link", refuse)
    record(tmp_path, [1], [2], [3], [4])
    assert times_in(tmp_path) == [1, 2, 3, 4]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["match_0.mcap", "metadata.yaml"]


def test_time_goes_forwards_and_a_topic_stays_one_across_restarts(tmp_path):
    record(tmp_path, [], [3, 1], [2, 5])
    record(tmp_path, [4, 6], topic=TOPIC._replace(qos="[]"))
    assert times_in(tmp_path) == [1, 3, 3, 5, 5, 6]
    with AnyReader([tmp_path]) as reader:
        assert [(each.topic, each.msgcount) for each in reader.connections] == [("/count", 6)]


def test_a_bag_with_no_message_opens(tmp_path):
    record(tmp_path, [])
    assert times_in(tmp_path) == []


@pytest.mark.parametrize("opened", ["", "match_0.mcap"])
def test_settings_and_calibration_travel_with_the_bag(tmp_path, opened):
    calibration = tmp_path / "calibration.yaml"
    calibration.write_text("version: 1\nsize: [640, 480]\n", encoding="utf-8-sig")
    settings = SETTINGS.changed({"detector.calibration": str(calibration), "pitch.length": 2.5})
    record(tmp_path / "bag", [1], settings=settings)
    original = load_calibration(calibration)
    calibration.unlink()
    with Bag(tmp_path / "bag" / opened) as bag:
        restored = bag.settings(tmp_path)
    copy = tmp_path / restored.detector.calibration
    assert restored == settings.changed({"detector.calibration": str(copy)})
    assert load_calibration(copy) == original != Calibration()


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "metadata.yaml").write_text("mine")
    with pytest.raises(UserError, match="cannot be continued"):
        BagWriter(tmp_path, SETTINGS)
    for inside, cause in (
        ("", "not empty"),
        ("metadata.yaml", "is a file"),
        ("metadata.yaml/bag", "Not a directory"),
    ):
        with pytest.raises(UserError, match=cause):
            match_graph(SETTINGS, console=False, record=tmp_path / inside)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_two_recorders_do_not_share_a_bag(tmp_path):
    first = BagWriter(tmp_path, SETTINGS)
    with pytest.raises(UserError, match="another recorder"):
        BagWriter(tmp_path, SETTINGS)
    first.close()


def test_definitions_are_complete_and_hash_as_ros_does():
    ours = sorted(Path(sys.prefix, "share/robosoccer_msgs/msg").glob("*.json"))
    assert ours
    for file in ours:
        name = f"robosoccer_msgs/msg/{file.stem}"
        store = get_typestore(Stores.EMPTY)
        store.register(get_types_from_msg(message_definition(name), name))
        hashes = json.loads(file.read_text())["type_hashes"]
        assert {"type_name": name, "hash_string": store.hash_rihs01(name)} in hashes


def test_a_key_in_a_port_is_not_recorded(tmp_path):
    port = "socket://127.0.0.1:9?key=hunter2"
    events = BagTopic("/parameter_events", TOPIC.type, TOPIC.definition)
    writer = BagWriter(tmp_path / "bag", SETTINGS.changed({"robots.blue_0.port": port}))
    writer.write([BagMessage(events, 1, bytes(4) + port.encode())])
    writer.close()
    with Bag(tmp_path / "bag") as bag:
        assert [message.data for message in bag.messages()] == [bytes(4) + b"*" * len(port)]
        assert bag.settings(tmp_path).robots["blue_0"].port == "socket://127.0.0.1:9?key=***"
