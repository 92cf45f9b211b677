"""What the page shows of a match."""

import math
import statistics
import time
from collections import deque
from collections.abc import Mapping

from robosoccer_console.channels import field_channel, moment_channels, plain
from robosoccer_console.nodes._watching import MatchWatch
from robosoccer_console.nodes.page import Desk, PageNode
from robosoccer_console.nodes.tap import Tap
from robosoccer_console.server import Action
from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId
from robosoccer_core.ros import topics

_WINDOW = 2.0  # s over which latency and frame rate are taken


def driven_robot(node: PageNode, name: str) -> RobotId:
    robots = {str(robot): robot for robot in node.settings.driven()}
    if name not in robots:
        raise UserError(f"'{name}' is not a robot of this match; use {', '.join(robots)}")
    return robots[name]


class PlayDesk(Desk):
    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self.match = MatchWatch(node, self._post)

    def attend(self, watched: bool) -> None:
        self.match.turn(watched)
        self._board.post(seeing=self.match.world.fresh is not None)
        self._post()

    def _post(self) -> None:
        self._board.post(**moment_channels(self.match.moment()))


class LinkDesk(Desk):
    """Each robot's link, and the time from a frame to its commands' bytes."""

    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._statuses = Tap(node, topics.ROBOT_STATUS)
        self._sent = Tap(node, topics.COMMANDS_SENT, self._note)
        self._recent: deque[tuple[float, float, float]] = deque()  # when, stamp and latency

    def attend(self, watched: bool) -> None:
        self._statuses.turn(watched)
        self._sent.turn(watched)
        report = self._statuses.fresh
        links = {str(status.id): plain(status) for status in report.robots} if report else {}
        self._board.post(links=links, pace=self._pace())

    def _note(self) -> None:
        sent = self._sent.value
        if sent and sent.commands.frame and math.isfinite(sent.latency):  # a person's has no frame
            self._recent.append((time.monotonic(), sent.commands.stamp, sent.latency))

    def _pace(self) -> dict[str, float] | None:
        while self._recent and self._recent[0][0] < time.monotonic() - _WINDOW:
            self._recent.popleft()
        if len(self._recent) < 2:
            return None
        times, stamps, latencies = zip(*self._recent, strict=True)
        return {
            "fps": round((len(set(stamps)) - 1) / (times[-1] - times[0])),
            "median_ms": round(1000 * statistics.median(latencies), 1),
            "worst_ms": round(1000 * max(latencies), 1),
        }


class FieldDesk(Desk):
    """A robot's potential field, for as long as a page keeps asking for it."""

    def __init__(self, node: PageNode) -> None:
        self._node = node
        self._taps: dict[RobotId, Tap[list[list[float]]]] = {}

    def actions(self) -> Mapping[str, Action]:
        return {"watch-field": self._watch}

    def attend(self, watched: bool) -> None:
        for robot in self._node.settings.driven().keys() - self._taps.keys():
            self._taps[robot] = Tap(self._node, topics.potential(robot))
        fields = {}
        for robot, tap in self._taps.items():
            tap.turn(self._node.wanted(f"field of {robot}"))
            if grid := tap.fresh:
                fields[str(robot)] = field_channel(grid)
        self._node.board.post(fields=fields)

    async def _watch(self, robot: str) -> None:
        self._node.board.ask(f"field of {driven_robot(self._node, robot)}", time.monotonic())
