"""A bag's topics, messages and notes, independent of its storage format."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

FORMAT_VERSION = 1
"""The version of the notes: the texts stored beside the messages, under the keys below."""

NOTES = "robosoccer"  # the name of their MCAP metadata record
VERSION_KEY = "robosoccer_version"
SETTINGS_KEY = "robosoccer_settings"
CALIBRATION_KEY = "robosoccer_calibration"

IMAGE = "sensor_msgs/msg/Image"
COMPRESSED_IMAGE = "sensor_msgs/msg/CompressedImage"


class BagTopic(NamedTuple):
    """A recorded topic."""

    name: str  # in full, as in /world
    type: str  # as in robosoccer_msgs/msg/World
    definition: str = ""
    type_hash: str = ""
    qos: str = ""  # what its publishers offered, in rosbag2's YAML


class BagMessage(NamedTuple):
    """A recorded message, still serialised."""

    topic: BagTopic
    time_ns: int  # when it was received
    data: bytes  # CDR, for rclpy.serialization.deserialize_message
    published_ns: int = 0  # zero if unknown

    @classmethod
    def lost(cls, topic: BagTopic, time_ns: int) -> "BagMessage":
        """Stands for a message that is known to have been in a damaged part of a file."""
        return cls(topic, time_ns, b"")


@dataclass
class Contents:
    """A summary of one storage file."""

    counts: Counter[BagTopic] = field(default_factory=Counter)
    start_ns: int = 0
    end_ns: int = 0
    notes: dict[str, str] = field(default_factory=dict)
    cut_short: bool = False

    def count(self, topic: BagTopic, time_ns: int) -> None:
        self.start_ns = min(self.start_ns, time_ns) if self.end_ns else time_ns
        self.end_ns = max(self.end_ns, time_ns)
        self.counts[topic] += 1


def span(files: list[Contents]) -> tuple[int, int]:
    """Returns the times of the first and the last message, in ns; zeros if there is none."""
    filled = [each for each in files if each.counts.total()]
    start = min((each.start_ns for each in filled), default=0)
    return start, max((each.end_ns for each in filled), default=0)
