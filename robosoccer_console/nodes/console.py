"""The graph's topics in, for the page; the page's buttons out, as service calls."""

import asyncio
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.client import Client
from std_srvs.srv import SetBool

from robosoccer_console.board import STATE, Board
from robosoccer_console.channels import moment_channels, setup_channel
from robosoccer_console.nodes._watching import LOOK_PERIOD, SECTIONS, MatchWatch, Tap
from robosoccer_console.nodes.markers import MarkersNode
from robosoccer_console.server import Action, Server
from robosoccer_core.errors import UserError
from robosoccer_core.ros import images, topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_msgs.srv import RefereeCall

_PICTURES = {"camera": images.CAMERA, "overlay": images.OVERLAY}
_PATIENCE = 3.0  # s, for a service to appear and again for its answer
_POLL = 0.005  # s


class ConsoleNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("console", ["console", *SECTIONS])
        self._board = Board(tuple(_PICTURES))
        self._board.post(setup=setup_channel(self.settings))
        self._match = MatchWatch(self, self._post_moment)
        self._pictures = {
            name: Tap(self, images.compressed(topic), partial(self._post_picture, name))
            for name, topic in _PICTURES.items()
        }
        self.listen(topics.EMERGENCY_STOPPED, lambda stopped: self._board.post(stopped=stopped))
        self._referee = self.create_client(RefereeCall, topics.REFEREE_CALL)
        self._bridge = self.create_client(SetBool, topics.EMERGENCY_STOP)
        self.create_timer(LOOK_PERIOD, self._follow_audience)

        actions: dict[str, Action] = {
            "start": partial(self._tell_referee, RefereeCall.Request.START),
            "halt": partial(self._tell_referee, RefereeCall.Request.HALT),
            "stop": partial(self._set_stop, True),
            "release": partial(self._set_stop, False),
        }
        server = Server(self._board, actions, self.settings.console.port)
        self.run_beside(partial(server.serve, self.closing))
        self.get_logger().info(f"Console: {server.url}")

    def _follow_audience(self) -> None:
        now = time.monotonic()
        for name, tap in self._pictures.items():
            tap.turn(self._board.wanted(name, now))
        self._match.turn(self._board.wanted(STATE, now))
        self._post_moment()
        self._board.post(
            graph={
                "referee": self._referee.service_is_ready(),
                "bridge": self._bridge.service_is_ready(),
                "seeing": self._match.world.fresh is not None,
            }
        )

    def _post_moment(self) -> None:
        self._board.post(**moment_channels(self._match.moment()))

    def _post_picture(self, name: str) -> None:
        message = self._pictures[name].value
        self._board.show(name, bytes(message.data) if message else None)

    async def _tell_referee(self, call: str) -> None:
        answer = await _call("referee", self._referee, RefereeCall.Request(call=call))
        if not answer.accepted:
            raise UserError(answer.reason)

    async def _set_stop(self, on: bool) -> None:
        answer = await _call("bridge", self._bridge, SetBool.Request(data=on))
        if not answer.success:
            raise UserError(answer.message)


def console_with_markers() -> list[SettingsNode]:
    """Idle markers cost a timer here, and would cost a whole process on their own."""
    return [MarkersNode(), ConsoleNode()]


async def _call(who: str, client: Client, request: Any) -> Any:
    """Runs on the server's thread, while the executor's thread receives the answer."""
    if not await _within_patience(client.service_is_ready):
        raise UserError(f"no {who} is running")
    answer = client.call_async(request)
    if not await _within_patience(answer.done):
        client.remove_pending_request(answer)
        raise UserError(f"the {who} does not answer")
    return answer.result()


async def _within_patience(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + _PATIENCE
    while not (met := condition()) and time.monotonic() < deadline:
        await asyncio.sleep(_POLL)
    return met
