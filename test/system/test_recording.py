"""`match --record` on the real graph, read back by rosbags from the bag's own definitions."""

import os
import resource
import signal
import time
from collections import defaultdict

from rosbags.highlevel import AnyReader
from support.graph import Running, eventually

from robosoccer_bags.reader import Bag
from robosoccer_core.ros import topics

PICTURES = "/camera/image_raw/compressed"


def messages_in(folder, topics=None, since_ns=0):
    if not (folder / "metadata.yaml").exists():
        return []
    with Bag(folder) as bag:
        return list(bag.messages(topics, since_ns))


def recorded(folder, topic, since_ns=0):
    return len(messages_in(folder, [topic], since_ns))


def decoded(folder):
    messages = defaultdict(list)
    with AnyReader([folder]) as reader:
        for connection, _, data in reader.messages():
            messages[connection.topic].append(reader.deserialize(data, connection.msgtype))
        for connection in reader.connections:
            assert connection.digest == reader.typestore.hash_rihs01(connection.msgtype)
        offers = {each.topic: each.ext.offered_qos_profiles[0] for each in reader.connections}
    return messages, offers


def topics_in(folder):
    return {message.topic.name for message in messages_in(folder)}


def test_every_topic_is_recorded_and_a_killed_recorder_goes_on(tmp_path):
    fixed = [each for each in vars(topics).values() if isinstance(each, topics.Topic)]
    fixed = [each for each in fixed if each not in (topics.REPLAY_STATE, topics.PLACE)]
    ours = [*fixed, topics.commands("home"), topics.decisions("away")]
    expected = {"/" + each.name.lstrip("/") for each in ours} | {"/parameter_events", PICTURES}
    folder = tmp_path / "first match"
    with Running("match", "--headless", "--game", "1v1", "--record", folder) as match:

        def has_every_topic():
            """A parameter's event is missed by a recorder that has not found its topic yet."""
            match.watcher.set_parameter("world", "use_sim_time", False)
            return expected <= topics_in(folder)

        eventually(has_every_topic)
        killed_at = time.time_ns()
        os.kill(match.pids()["recorder"], signal.SIGKILL)
        eventually(lambda: recorded(folder, "/world", killed_at) > 10)
        assert match.interrupt() == 0
    messages, offers = decoded(folder)
    assert expected <= set(messages)
    assert [name for name in messages if "image" in name or "overlay" in name] == [PICTURES]
    assert bytes(messages[PICTURES][0].data[:2]) == b"\xff\xd8"
    assert offers["/game_state"].durability.name == "TRANSIENT_LOCAL"
    assert offers["/world"].durability.name == "VOLATILE"
    files = sorted(path.name for path in folder.iterdir())
    assert files == ["match_0.mcap", "match_1.mcap", "metadata.yaml"]
    with Bag(folder) as bag:
        assert bag.settings(tmp_path).game == "1v1"


def test_a_refusing_disk_does_not_end_the_match_and_pictures_can_be_left_out(tmp_path):
    folder, config = tmp_path / "bag", tmp_path / "settings.yaml"
    config.write_text("game: 1v1\nrecording: {images: none}\n")
    with Running("match", "--headless", "--config", config, "--record", folder) as match:
        eventually(lambda: recorded(folder, "/world") > 10)
        recorder = match.pids()["recorder"]
        limits = resource.prlimit(recorder, resource.RLIMIT_FSIZE)
        resource.prlimit(recorder, resource.RLIMIT_FSIZE, (100, limits[1]))
        assert "File too large" in match.line("cannot be recorded")
        match.watcher.next(topics.COMMANDS_SENT)
        assert len(decoded(folder)[0]["/world"]) > 10

        mended_at = time.time_ns()
        resource.prlimit(recorder, resource.RLIMIT_FSIZE, limits)
        match.line("recording again")
        eventually(lambda: recorded(folder, "/world", mended_at) > 30)
        assert match.pids()["recorder"] == recorder
        assert match.interrupt() == 0
    messages, _ = decoded(folder)
    assert PICTURES not in messages
    assert any("recording again" in line.msg for line in messages["/rosout"])
