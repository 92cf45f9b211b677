"""Which topic of a bag a replay starts from."""

from collections.abc import Callable

from robosoccer_bags.cameras import Content, ImageTopic, content_of, image_topics
from robosoccer_bags.contents import COMPRESSED_IMAGE, IMAGE
from robosoccer_bags.reader import Bag
from robosoccer_core.errors import UserError

STAGES = {
    "images": (COMPRESSED_IMAGE, IMAGE),
    "detections": ("robosoccer_msgs/msg/Detections",),
    "world": ("robosoccer_msgs/msg/World",),
}
"""The message types of each stage, earliest stage first."""

Log = Callable[[str], object]


def stage_of(message_type: str) -> str | None:
    return next((stage for stage, types in STAGES.items() if message_type in types), None)


def starting_topic(bag: Bag, wanted: str | None, log: Log) -> str:
    """Returns the topic for `wanted`, a stage or a topic; by default, the earliest stage's."""
    if wanted and (named := _named(bag, wanted)):
        is_picture = stage_of(bag.topics[named].type) == "images"
        return (
            _camera(bag, [ImageTopic(named, content_of(bag, named))], log) if is_picture else named
        )
    cameras = image_topics(bag)
    offered = {stage: names[0] for stage in STAGES if (names := _topics_of(bag, stage))}
    if cameras and cameras[0].content <= Content.GREY:
        offered["images"] = cameras[0].name
    else:
        offered.pop("images", None)
    chosen = wanted.lower() if wanted else next(iter(offered), "images")
    if chosen == "images" and cameras:
        return _camera(bag, cameras, log)
    if chosen in offered:
        return offered[chosen]
    if not offered:
        raise UserError(
            f"{bag.path} is a bag with no camera, detections or world in it; "
            f"its topics are {', '.join(bag.topics) or 'none'}"
        )
    if chosen == "images":
        raise UserError(
            f"{bag.path} is a bag with no 'images' from a camera; "
            f"use `robosoccer replay --from {next(iter(offered))}`"
        )
    names = [name for stage in STAGES for name in _topics_of(bag, stage)]
    raise UserError(
        f"{bag.path} has no '{wanted}' to start from; use {' or '.join(offered)}, "
        f"or one of the topics {', '.join(names)}"
    )


def camera_topic(bag: Bag, wanted: str | None, log: Log) -> str:
    """Returns the image topic `wanted`, or else the colour camera's."""
    name = starting_topic(bag, wanted or "images", log)
    if stage_of(bag.topics[name].type) != "images":
        raise UserError(f"{name} in {bag.path} holds no images; name a camera's topic")
    return name


def _named(bag: Bag, wanted: str) -> str | None:
    """Finds a topic that may have been typed without its first slash or its /compressed."""
    full = f"/{wanted.strip('/')}"
    for name in (wanted,) if wanted.lower() in STAGES else (wanted, full, f"{full}/compressed"):
        if bag.counts[name] and stage_of(bag.topics[name].type):
            return name
    return None


def _topics_of(bag: Bag, stage: str) -> list[str]:
    """Returns the topics that could start this stage, the one with most messages first."""
    names = [
        name
        for name, topic in bag.topics.items()
        if stage_of(topic.type) == stage and bag.counts[name] and "/simulator/" not in name
    ]
    return sorted(names, key=lambda name: (-bag.counts[name], name))


def _camera(bag: Bag, cameras: list[ImageTopic], log: Log) -> str:
    """Returns the first camera's topic, and logs the others."""
    best = cameras[0]
    if best.content is Content.DEPTH:
        raise UserError(
            f"{best.name} in {bag.path} holds depth images, which have no colours; "
            f"record and use the camera's colour topic"
        )
    if best.content is Content.GREY:
        log(f"{best.name} begins with grey pictures, and plates are known by their colours.")
    if others := [topic.name for topic in cameras if topic.camera != best.camera]:
        log(f"Reading {best.name}, and not {' or '.join(others)}; --topic chooses another.")
    return best.name
