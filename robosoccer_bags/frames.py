"""Turns a bag's images into frames with rising stamps."""

from collections.abc import Iterator

from robosoccer_bags.contents import BagMessage
from robosoccer_bags.decoding import NANOSECONDS, decoded
from robosoccer_bags.reader import Bag
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.ros.conversions import stamp_of
from robosoccer_vision.nodes.pictures import picture_of
from robosoccer_vision.sources import SourceLog, Timeline

_CLOCK_JUMP = 60.0  # s by which stamps jump ahead of the recorder when a clock is set
_DEFAULT_STEP = 1 / 30  # s, in a hand-made bag whose times stand still


class Stamps:
    """Gives header stamps, in s, mended by the recording times where they lack, repeat or jump."""

    def __init__(self) -> None:
        self._timeline = Timeline(_CLOCK_JUMP)
        self._recorded_ns = 0

    def next(self, header_stamp: float, recorded_ns: int) -> float:
        step, self._recorded_ns = (recorded_ns - self._recorded_ns) / NANOSECONDS, recorded_ns
        return self._timeline.next(
            header_stamp if header_stamp > 0 else None, step or _DEFAULT_STEP
        )


def frame_in(message: BagMessage, number: int) -> Frame:
    """Decodes an image, with its header's stamp. Raises a UserError if that fails."""
    ros_message = decoded(message)
    return Frame(picture_of(ros_message), stamp_of(ros_message), number)


def frames(bag: Bag, topic: str, log: SourceLog) -> Iterator[Frame]:
    """Yields the topic's frames, and logs those that are damaged."""
    stamps, name = Stamps(), bag.path.resolve().name
    for number, message in enumerate(bag.messages_and_gaps([topic])):
        try:
            frame = frame_in(message, number)
        except UserError as error:
            log.skip(f"frame {number} of {bag.path}: {error}")
        else:
            yield frame._replace(stamp=stamps.next(frame.stamp, message.time_ns), name=name)
    warn_if_cut_short(bag, log)


def warn_if_cut_short(bag: Bag, log: SourceLog) -> None:
    if bag.cut_short:
        log.warn(f"{bag.path} is cut short or damaged; what is sound in it was read")
