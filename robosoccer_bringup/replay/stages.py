"""Which topic of a bag a replay starts from."""

from robosoccer_bringup.bags.reader import Bag
from robosoccer_core.errors import UserError

COMPRESSED_IMAGE = "sensor_msgs/msg/CompressedImage"
STAGES = {
    "images": (COMPRESSED_IMAGE, "sensor_msgs/msg/Image"),
    "detections": ("robosoccer_msgs/msg/Detections",),
    "world": ("robosoccer_msgs/msg/World",),
}
"""The message types of each stage, earliest stage first."""

_NOT_INPUTS = ("/detector/", "/simulator/", "/potential", "depth")


def stage_of(message_type: str) -> str | None:
    return next((stage for stage, types in STAGES.items() if message_type in types), None)


def topics_of(bag: Bag, stage: str) -> list[str]:
    """Those that could start this stage, the likeliest first."""
    names = [
        name
        for name, topic in bag.topics.items()
        if stage_of(topic.type) == stage and bag.counts[name]
        if not any(part in name.lower() for part in _NOT_INPUTS)
    ]
    return sorted(names, key=lambda name: ("camera" not in name, -bag.counts[name], name))


def starting_topic(bag: Bag, wanted: str | None) -> str:
    """`wanted` is a stage or a topic; None takes the earliest stage that the bag has."""
    if wanted in bag.topics and wanted and stage_of(bag.topics[wanted].type):
        return wanted
    offered = {stage: names for stage in STAGES if (names := topics_of(bag, stage))}
    if not offered:
        raise UserError(
            f"{bag.path} has no images, detections or world to replay; "
            f"its topics are {', '.join(bag.topics) or 'none'}"
        )
    chosen = wanted.lower() if wanted else next(iter(offered))
    if chosen not in offered:
        raise UserError(f"{bag.path} has no '{wanted}' to start from; use {' or '.join(offered)}")
    return offered[chosen][0]
