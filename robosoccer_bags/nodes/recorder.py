"""Records the topics that it finds in the graph. Its troubles are reported, and end nothing."""

import pkgutil
import threading
import time
from typing import Any

import yaml
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from robosoccer_bags.contents import COMPRESSED_IMAGE, IMAGE, BagMessage, BagTopic
from robosoccer_bags.definitions import message_definition
from robosoccer_bags.writer import BagWriter
from robosoccer_core.errors import UserError
from robosoccer_core.paths import expand_home
from robosoccer_core.ros.executor import PolledSubscription
from robosoccer_core.ros.node import SettingsNode, health

_COLLECT_PERIOD = 0.1  # s
_WRITE_PERIOD = 0.4  # s
_CLOSE_TIMEOUT = 3.0  # s that closing waits for the disk
_QUEUE_DEPTH = 400  # messages of each topic
_MAX_QUEUED_BYTES = 64_000_000  # bytes held for a disk that stalls
_GLOBAL_TOPICS = ("/rosout", "/diagnostics", "/parameter_events")
_CAMERA = "camera/image_raw/compressed"
_HEAD_CAMERAS = ("/top/image_raw/compressed", "/bottom/image_raw/compressed")
_DRAWINGS = "visualization_msgs/"


class RecorderNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("recorder", ["recording"])
        folder = self.option("folder", "", "The bag's folder; a bag of ours in it is continued")
        if not folder:
            raise UserError("the recorder needs a folder; add --ros-args -p folder:=DIR")
        self._folder = expand_home(folder)
        self._seen_topics: set[str] = set()
        self._sources: dict[BagTopic, PolledSubscription] = {}
        self._lock = threading.Lock()
        self._waiting: list[BagMessage] = []
        self._waiting_bytes = self._written = self._lost = 0
        self._problem: str | None = None
        self._writer: BagWriter | None = None
        self._writing = threading.Thread(target=self._write_loop, daemon=True)
        self._writing.start()
        self.create_timer(_COLLECT_PERIOD, self._discover)
        self.create_timer(_COLLECT_PERIOD, self._collect)
        self.report_health(
            lambda: [health("recorder", self._problem, written=self._written, lost=self._lost)]
        )

    def close(self) -> None:
        self._collect()
        super().close()
        self._writing.join(_CLOSE_TIMEOUT)
        if self._lost:
            self.get_logger().error(f"{self._lost} messages are missing from {self._folder}")

    def _discover(self) -> None:
        for name, types in self.get_topic_names_and_types():
            if name in self._seen_topics or not self._is_wanted(name, types[0]):
                continue
            if publishers := self.get_publishers_info_by_topic(name):
                self._seen_topics.add(name)
                try:
                    self._record(name, publishers)
                except Exception as error:  # anybody may publish a type that is not installed
                    self.get_logger().warning(f"not recording {name}: {error}")

    def _is_wanted(self, name: str, message_type: str) -> bool:
        ours = name.startswith(self.get_namespace().rstrip("/") + "/") or name in _GLOBAL_TOPICS
        if message_type in (IMAGE, COMPRESSED_IMAGE):
            camera = name == self.resolve_topic_name(_CAMERA) or name.endswith(_HEAD_CAMERAS)
            return ours and camera and self.settings.recording.images == "compressed"
        # Drawings are made only while somebody subscribes, and from what is recorded anyway.
        return ours and "/_" not in name and not message_type.startswith(_DRAWINGS)

    def _record(self, name: str, publishers: list[Any]) -> None:
        message_type, type_hash = publishers[0].topic_type, str(publishers[0].topic_type_hash)
        offers = [each.qos_profile for each in publishers]
        topic = BagTopic(
            name,
            message_type,
            message_definition(message_type),
            type_hash if type_hash.startswith("RIHS") else "",
            yaml.safe_dump([_qos_as_dict(offer) for offer in offers], sort_keys=False),
        )
        qos = QoSProfile(depth=_QUEUE_DEPTH)
        if any(offer.reliability == ReliabilityPolicy.BEST_EFFORT for offer in offers):
            qos.reliability = ReliabilityPolicy.BEST_EFFORT
        if all(offer.durability == DurabilityPolicy.TRANSIENT_LOCAL for offer in offers):
            qos.durability = DurabilityPolicy.TRANSIENT_LOCAL
        message_class = pkgutil.resolve_name(message_type.replace("/", "."))
        self._sources[topic] = PolledSubscription(
            self, msg_type=message_class, topic=name, qos_profile=qos, raw=True
        )

    def _collect(self) -> None:
        for topic, subscription in self._sources.items():
            for data, info in subscription.take_all():
                received = info["received_timestamp"] or time.time_ns()
                message = BagMessage(topic, received, data, info["source_timestamp"])
                with self._lock:
                    if self._waiting_bytes < _MAX_QUEUED_BYTES:
                        self._waiting.append(message)
                        self._waiting_bytes += len(data)
                    else:
                        self._lose(1, "the disk is too slow; set recording.images to none")

    def _write_loop(self) -> None:
        while not self.closing.wait(_WRITE_PERIOD):
            self._write()
        self._write()
        if self._writer:
            self._writer.close()

    def _write(self) -> None:
        with self._lock:
            batch, self._waiting, self._waiting_bytes = self._waiting, [], 0
        try:
            self._writer = self._writer or BagWriter(self._folder, self.settings)
            self._writer.write(batch)
        except Exception as error:  # whatever it is, the match goes on and the next write may work
            with self._lock:
                self._lose(len(batch), getattr(error, "strerror", None) or str(error))
        else:
            self._written += len(batch)
            if batch and self._problem:
                self._problem = None
                # This reaches /rosout, so the bag explains its own gap.
                self.get_logger().warning(f"recording again; {self._lost} messages lost so far")

    def _lose(self, count: int, cause: str) -> None:
        self._lost += count
        self._problem = cause
        self.log_throttled(f"the match goes on, but cannot be recorded to {self._folder}", cause)


def _qos_as_dict(qos: QoSProfile) -> dict[str, Any]:
    def duration(value: Any) -> dict[str, int]:
        return dict(zip(("sec", "nsec"), divmod(value.nanoseconds, 10**9), strict=True))

    return {
        "history": int(qos.history),
        "depth": qos.depth,
        "reliability": int(qos.reliability),
        "durability": int(qos.durability),
        "deadline": duration(qos.deadline),
        "lifespan": duration(qos.lifespan),
        "liveliness": int(qos.liveliness),
        "liveliness_lease_duration": duration(qos.liveliness_lease_duration),
        "avoid_ros_namespace_conventions": qos.avoid_ros_namespace_conventions,
    }
