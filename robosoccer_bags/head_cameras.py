"""A humanoid's pictures in a bag, each with the pose of its camera."""

from collections.abc import Iterator
from typing import Any

import cv2
import numpy as np

from robosoccer_bags.decoding import decoded, name_in
from robosoccer_bags.reader import Bag
from robosoccer_core.errors import UserError
from robosoccer_core.ros import images
from robosoccer_core.ros.conversions import stamp_of
from robosoccer_core.ros.topics import Topic
from robosoccer_humanoid.description import CAMERAS
from robosoccer_humanoid.nodes import camera_topics
from robosoccer_humanoid.vision import yuyv
from robosoccer_humanoid.vision.pipeline import CameraFrame, check_size
from robosoccer_humanoid.vision.synchroniser import TimeSynchroniser


def recorded_shots(bag: Bag, player: str) -> Iterator[tuple[float, dict[str, CameraFrame]]]:
    """Yields each stamp with both cameras' frames. YUYV is preferred to its JPEG copy."""
    sources: dict[str, tuple[tuple[str, str], Topic[Any]]] = {}
    for camera, _, _ in CAMERAS:
        raw = camera_topics.picture(player, camera)
        jpeg = images.compressed(raw.name)
        choices: dict[str, list[Topic[Any]]] = {
            "picture": [raw, Topic(jpeg.name, jpeg.message_type, read=_read_jpeg)],
            "pose": [camera_topics.pose(player, camera)],
        }
        for kind, topics in choices.items():
            found = [(name, topic) for topic in topics if (name := name_in(bag, topic))]
            if not found:
                remedy = "record one with `robosoccer humanoid solo --record DIR`, or give --player"
                raise UserError(f"{bag.path} has no {topics[0].name}; {remedy}")
            sources[found[0][0]] = (camera, kind), found[0][1]
    synchroniser = TimeSynchroniser(sources)
    for message in bag.messages(sources):
        part, topic = sources[message.topic.name]
        stamp, value = decoded(message, topic)
        if whole := synchroniser.add(part, stamp, value):
            frames = {c: CameraFrame(whole[c, "picture"], whole[c, "pose"]) for c, _, _ in CAMERAS}
            yield stamp, frames


def _read_jpeg(message: Any) -> tuple[float, yuyv.Yuyv]:
    data = np.frombuffer(message.data, np.uint8)
    image = cv2.imdecode(data, cv2.IMREAD_COLOR) if data.size else None
    if image is None:
        raise ValueError("it is not a picture")
    check_size(image.shape[1], image.shape[0])
    return stamp_of(message), yuyv.from_bgr(np.asarray(image, np.uint8))
