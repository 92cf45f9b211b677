"""Which of a bag's image topics is the colour camera."""

import re
from enum import IntEnum
from itertools import islice
from typing import NamedTuple

import numpy as np

from robosoccer_bags.contents import COMPRESSED_IMAGE, IMAGE
from robosoccer_bags.decoding import decoded
from robosoccer_bags.reader import Bag
from robosoccer_core.errors import UserError
from robosoccer_vision.image_encodings import is_depth
from robosoccer_vision.nodes.pictures import picture_of

_OUR_DRAWINGS = re.compile(r"/(detector|simulator)/|/potential")
_DRAWING = re.compile(
    r"overlay|mask|debug|annotat|segment|threshold|result|detect|marker|label|preview|thumb"
    r"|(?<![a-z])r?vi[sz](?![a-z])|visuali|heat_?map|drawn"
)
_OTHER_SENSOR = re.compile(r"depth|disparity|infra|thermal|confidence|(?<![a-z])n?ir(?![a-z])")
_COLOUR = re.compile(r"colou?r(?!i[sz])|rgb")
_OVERHEAD = re.compile(r"overhead|ceiling|pitch|field|(?<![a-z])top(?![a-z])")
_TRANSPORT = re.compile(r"/(compressed|compressedDepth|theora|zstd)$")
_SAMPLES = 5  # messages tried before a topic counts as unreadable
_MIN_CHROMA = 3  # levels between a pixel's channels; a grey JPEG has fewer


class Content(IntEnum):
    """What a topic's pictures are, the most useful first."""

    COLOUR = 0
    GREY = 1
    UNREADABLE = 2
    DEPTH = 3


class ImageTopic(NamedTuple):
    name: str
    content: Content

    @property
    def camera(self) -> str:
        """The topic without its transport, so the same for raw and compressed images."""
        return _TRANSPORT.sub("", self.name)


def image_topics(bag: Bag) -> list[ImageTopic]:
    """Returns the image topics, the likeliest pitch camera first, without our own drawings."""

    def rank(topic: ImageTopic) -> tuple[object, ...]:
        name = topic.name.lower()
        return (
            topic.content > Content.GREY,
            bool(_DRAWING.search(name)),
            _names_another_sensor(name),
            topic.content,
            not _OVERHEAD.search(name),
            "cam" not in name,
            -bag.counts[topic.name],
            name,
        )

    names = [
        name
        for name, topic in bag.topics.items()
        if topic.type in (IMAGE, COMPRESSED_IMAGE) and bag.counts[name]
        if not _OUR_DRAWINGS.search(name)
    ]
    return sorted((ImageTopic(name, content_of(bag, name)) for name in names), key=rank)


def _names_another_sensor(name: str) -> bool:
    """Returns True for /camera/depth/image, and False for /depth_camera/color/image."""
    for part in reversed(name.split("/")):
        if _OTHER_SENSOR.search(part) or _COLOUR.search(part):
            return bool(_OTHER_SENSOR.search(part))
    return False


def content_of(bag: Bag, name: str) -> Content:
    """Classifies an image topic by its first few messages."""
    found = Content.UNREADABLE
    for stored in islice(bag.messages([name]), _SAMPLES):
        try:
            message = decoded(stored)
            if is_depth(message.encoding if stored.topic.type == IMAGE else message.format):
                return Content.DEPTH
            if np.ptp(picture_of(message)[::4, ::4], axis=2).max() >= _MIN_CHROMA:
                return Content.COLOUR
            found = Content.GREY  # or a camera's first frames are black
        except UserError:
            continue
    return found
