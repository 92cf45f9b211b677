"""The panels that show a match: the world, the links, and potential fields."""

import math
import statistics
import time
from collections import deque
from collections.abc import Mapping

from robosoccer_console.channels import field_channel, moment_channels, to_jsonable
from robosoccer_console.nodes._match_subscriptions import MatchSubscriptions
from robosoccer_console.nodes.lazy_subscription import LazySubscription
from robosoccer_console.nodes.page import PageNode, Panel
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


class MatchPanel(Panel):
    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self.match = MatchSubscriptions(node, self._post)

    def update(self, watched: bool) -> None:
        self.match.set_active(watched)
        self._board.post(seeing=self.match.world.fresh is not None)
        self._post()

    def _post(self) -> None:
        self._board.post(**moment_channels(self.match.moment()))


class LinkPanel(Panel):
    """Shows each robot's link, and the latency from a frame to its commands' bytes."""

    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._statuses = node.subscribe_lazy(topics.ROBOT_STATUS)
        self._sent = node.subscribe_lazy(topics.COMMANDS_SENT, self._on_sent)
        self._recent: deque[tuple[float, float, float]] = deque()  # when, stamp and latency

    def update(self, watched: bool) -> None:
        report = self._statuses.fresh
        links = {str(status.id): to_jsonable(status) for status in report.robots} if report else {}
        self._board.post(links=links, pace=self._timing())

    def _on_sent(self) -> None:
        sent = self._sent.value
        if sent and sent.commands.frame and math.isfinite(sent.latency):  # manual ones have none
            self._recent.append((time.monotonic(), sent.commands.stamp, sent.latency))

    def _timing(self) -> dict[str, float] | None:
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


class PotentialFieldPanel(Panel):
    """Shows a robot's potential field, for as long as a page keeps requesting it."""

    def __init__(self, node: PageNode) -> None:
        self._node = node
        self._grids: dict[RobotId, LazySubscription[list[list[float]]]] = {}

    def actions(self) -> Mapping[str, Action]:
        return {"watch-field": self._watch}

    def update(self, watched: bool) -> None:
        node, grids = self._node, self._grids
        for robot in node.settings.driven().keys() - grids.keys():
            grids[robot] = node.subscribe_lazy(topics.potential(robot), name=f"field of {robot}")
        fresh = {str(robot): grid.fresh for robot, grid in grids.items()}
        node.board.post(fields={name: field_channel(grid) for name, grid in fresh.items() if grid})

    async def _watch(self, robot: str) -> None:
        self._node.board.request(f"field of {driven_robot(self._node, robot)}", time.monotonic())
