"""Stop and Release, or Halt and Start. The page names the presses that it has shown."""

import time
from collections.abc import Mapping
from typing import Any

from robosoccer_console.nodes._calling import Service
from robosoccer_console.nodes.page import PageNode
from robosoccer_core.errors import UserError
from robosoccer_core.latch import new_id
from robosoccer_core.ros import topics
from robosoccer_core.ros.latch_client import LatchClient, Releasing
from robosoccer_msgs.srv import RefereeCall


class LatchButtons:
    """`on` and `off` are the requests to `service` that press and release, without a name."""

    def __init__(
        self,
        node: PageNode,
        channel: str,
        interface: topics.LatchInterface,
        service: Service,
        on: Mapping[str, Any],
        off: Mapping[str, Any],
    ) -> None:
        self._board, self._channel, self._service = node.board, channel, service
        self._on, self._off = on, off
        self._latch = LatchClient(node, interface, self.post)
        self._own_id = ""  # of the latest press here, which no holder may have heard yet

    async def press(self) -> None:
        self._own_id = new_id()
        await self._service.insist(**self._on)

    async def release(self, ids: list[str] | None = None) -> None:
        """Without `ids`, it releases whatever was pressed before now."""
        if ids is not None and self._service.insisting and self._own_id not in ids:
            raise UserError(self._latch.interface.refusal)
        self._service.withdraw()
        unnamed = self._service.question(**self._off)
        await self._service.ask(Releasing(self._latch, unnamed, time.monotonic(), ids))

    def post(self) -> None:
        if reports := self._latch.reports.values():
            unheard = [self._own_id] if self._service.insisting else []
            warning = max(report.warning for report in reports)
            shown = {"ids": sorted(self._latch.ids) + unheard, "warning": warning}
            self._board.post(**{self._channel: shown})


def halt_buttons(node: PageNode, referee: Service) -> LatchButtons:
    halt, start = ({"call": each} for each in (RefereeCall.Request.HALT, RefereeCall.Request.START))
    return LatchButtons(node, "halt", topics.HALT_LATCH, referee, halt, start)
