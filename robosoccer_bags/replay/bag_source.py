"""Replays a bag."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator
from typing import Any

from robosoccer_bags.cameras import image_topics
from robosoccer_bags.contents import COMPRESSED_IMAGE, BagMessage
from robosoccer_bags.decoding import NANOSECONDS, decoded, goals, name_in
from robosoccer_bags.frames import Stamps, frame_in, warn_if_cut_short
from robosoccer_bags.reader import Bag
from robosoccer_bags.replay.stages import stage_of
from robosoccer_bags.replay.step import ReplayStep
from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState
from robosoccer_core.ros import topics
from robosoccer_core.ros.conversions import stamp_of
from robosoccer_vision.sources import SourceLog

_LOOK_AHEAD_NS = NANOSECONDS // 2  # by then a frame's answers have been recorded too
_MAX_QUEUED_FRAMES = 60  # frames, in a bag whose times stand still
_MAX_CONTEXT = 500  # messages of each topic
_CONTEXT: dict[str, topics.Topic[Any]] = {
    "game": topics.GAME_STATE,
    "sent": topics.COMMANDS_SENT,
    "statuses": topics.ROBOT_STATUS,
    "home": topics.decisions("home"),
    "away": topics.decisions("away"),
}
INPUTS: dict[str | None, topics.Topic[Any]] = {
    "detections": topics.DETECTIONS,
    "world": topics.WORLD,
}


class BagSource:
    """Replays from `topic`. With `pictures`, a later stage also gives the recorded images."""

    def __init__(self, bag: Bag, topic: str, pictures: bool, log: SourceLog | None = None) -> None:
        self._bag, self._topic, self._log = bag, topic, log or SourceLog()
        self._stage = stage_of(bag.topics[topic].type)
        self.duration = (bag.end_ns - bag.start_ns) / NANOSECONDS
        self._kinds = {name: kind for kind, t in _CONTEXT.items() if (name := name_in(bag, t))}
        if pictures and self._stage != "images":
            names = (each.name for each in image_topics(bag))
            if jpegs := [name for name in names if bag.topics[name].type == COMPRESSED_IMAGE]:
                self._kinds[jpegs[0]] = "picture"

    def steps(self, position: float) -> Iterator[ReplayStep]:
        """Yields the steps from `position` s on. Their stamps rise strictly."""
        context, stamps = _Context(), Stamps()
        later = INPUTS.get(self._stage)  # None for images
        for number, message in enumerate(self._inputs(position, context)):
            try:
                found = decoded(message, later) if later else frame_in(message, number)
            except UserError as error:
                self._log.skip(f"frame {number} of {self._bag.path}: {error}")
                continue
            step = ReplayStep((message.time_ns - self._bag.start_ns) / NANOSECONDS, found)
            context.fill(step, message.time_ns)
            step.input = found._replace(stamp=stamps.next(found.stamp, message.time_ns))
            yield step
        warn_if_cut_short(self._bag, self._log)

    def goals(self) -> list[float]:
        """Returns each goal's position, in s."""
        return [position for position, _, _ in goals(self._bag)]

    def close(self) -> None:
        self._bag.close()

    def _inputs(self, position: float, context: "_Context") -> Iterator[BagMessage]:
        """Yields each input message once `context` holds what was recorded around it."""
        waiting: deque[BagMessage] = deque()
        start_ns = self._bag.start_ns + round(position * NANOSECONDS)
        for message in self._bag.messages_and_gaps([self._topic, *self._kinds], start_ns):
            if message.topic.name == self._topic:
                waiting.append(message)
            else:
                try:
                    context.add(self._kinds[message.topic.name], message)
                except UserError:
                    self._log.warn(f"skipping damaged messages on {message.topic.name}")
            while waiting and (
                message.time_ns - waiting[0].time_ns > _LOOK_AHEAD_NS
                or len(waiting) > _MAX_QUEUED_FRAMES
            ):
                yield waiting.popleft()
        yield from waiting


class _Context:
    """What was recorded around the frames, held until its frame comes up."""

    def __init__(self) -> None:
        self._held: dict[str, deque[Any]] = defaultdict(lambda: deque(maxlen=_MAX_CONTEXT))
        self._game: GameState | None = None

    def add(self, kind: str, message: BagMessage) -> None:
        value = decoded(message, _CONTEXT.get(kind))
        if kind == "statuses":  # stamped by the bridge, and not by a frame
            key = float(message.time_ns)
        elif kind == "sent":
            key = value.commands.stamp
        else:
            key = stamp_of(value) if kind == "picture" else value.stamp
        self._held[kind].append((key, value))

    def fill(self, step: ReplayStep, time_ns: int) -> None:
        stamp = step.input.stamp
        # The live planner knew the referee's ruling on the frame before this one.
        rulings = self._before("game", stamp) or [value for _, value in self._held["game"]][:1]
        if rulings and (self._game is None or rulings[-1].stamp < stamp):
            self._game = rulings[-1].game
        step.game = self._game
        step.sent = self._before("sent", stamp)
        step.statuses = next(reversed(self._before("statuses", time_ns)), None)
        answers = self._at("home", stamp) + self._at("away", stamp)
        step.decisions = [decision for answer in answers for decision in answer.robots]
        step.picture = next(iter(self._at("picture", stamp)), None)

    def _before(self, kind: str, key: float) -> list[Any]:
        held, taken = self._held[kind], []
        while held and held[0][0] < key:
            taken.append(held.popleft()[1])
        return taken

    def _at(self, kind: str, key: float) -> list[Any]:
        self._before(kind, key)
        return self._before(kind, math.nextafter(key, math.inf))
