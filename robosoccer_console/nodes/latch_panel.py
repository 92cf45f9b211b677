"""The buttons of a latch: Stop and Release, or Halt and Start."""

import time
from collections.abc import Mapping
from typing import Any

from robosoccer_console.nodes._clients import ServiceClient
from robosoccer_console.nodes.page import PageNode, Panel
from robosoccer_console.server import Action
from robosoccer_core.errors import UserError
from robosoccer_core.latch import new_id
from robosoccer_core.ros import topics
from robosoccer_core.ros.latch_client import LatchClient, ReleaseCall
from robosoccer_msgs.srv import RefereeCall


class LatchPanel(Panel):
    """Presses and releases a latch. A release names the presses that the page has shown.

    `press` and `release` each hold an action's name and its request to `service`. The latch is
    posted on the channel that has the press's name.
    """

    def __init__(
        self,
        node: PageNode,
        interface: topics.LatchInterface,
        service: ServiceClient,
        press: tuple[str, Mapping[str, Any]],
        release: tuple[str, Mapping[str, Any]],
    ) -> None:
        self._board, self._service = node.board, service
        (self._press_name, self._on), (self._release_name, self._off) = press, release
        self._latch = LatchClient(node, interface, self._post)
        self._own_id = ""  # of the latest press here, which no holder may have heard yet

    def actions(self) -> Mapping[str, Action]:
        return {self._press_name: self._press, self._release_name: self._release}

    def update(self, watched: bool) -> None:
        self._post()

    async def _press(self) -> None:
        self._own_id = new_id()
        await self._service.call_until_answered(**self._on)

    async def _release(self, ids: list[str] | None = None) -> None:
        """Releases the presses `ids`, or without them whatever was pressed before now."""
        if ids is not None and self._service.retrying and self._own_id not in ids:
            raise UserError(self._latch.interface.refusal)
        self._service.cancel_retry()
        unnamed = self._service.start_call(**self._off)
        await self._service.wait_for(ReleaseCall(self._latch, unnamed, time.monotonic(), ids))

    def _post(self) -> None:
        if reports := self._latch.reports.values():
            unheard = [self._own_id] if self._service.retrying else []
            warning = max(report.warning for report in reports)
            shown = {"ids": sorted(self._latch.ids) + unheard, "warning": warning}
            self._board.post(**{self._press_name: shown})


class HaltPanel(LatchPanel):
    """Halt and Start. `owner` names the node that serves the referee's calls."""

    def __init__(self, node: PageNode, owner: str) -> None:
        referee = ServiceClient(node, owner, RefereeCall, topics.REFEREE_CALL)
        halt, start = {"call": RefereeCall.Request.HALT}, {"call": RefereeCall.Request.START}
        super().__init__(node, topics.HALT_LATCH, referee, ("halt", halt), ("start", start))
