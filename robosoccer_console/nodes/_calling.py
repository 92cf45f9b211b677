"""Calls to other nodes. They are awaited on the server's thread, and answered on the executor's."""

import asyncio
import time
from collections.abc import Callable, Mapping
from typing import Any

from rcl_interfaces.srv import GetParameters, SetParametersAtomically
from rclpy.node import Node
from rclpy.parameter import Parameter, parameter_value_to_python

from robosoccer_core.errors import UserError

_PATIENCE = 3.0  # s, for a service to appear and again for its answer
_RESTART = 8.0  # s that a node may take to come back; DDS takes longer to miss it
_REPEAT = 0.05  # s
_POLL = 0.005  # s
_REFRESH = 1.0  # s


class Service:
    def __init__(self, node: Node, owner: str, kind: Any, name: str) -> None:
        self._owner, self._kind = owner, kind
        self._client = node.create_client(kind, name)

    @property
    def ready(self) -> bool:
        return bool(self._client.service_is_ready())

    async def call(self, **fields: Any) -> None:
        """Raises a UserError with the reason, if it is refused."""
        await self._ask(fields, 1, _PATIENCE)

    async def insist(self, **fields: Any) -> None:
        """As `call`, for what is safe to repeat. It reaches a node that is being restarted."""
        await self._ask(fields, round(_RESTART / _REPEAT), _REPEAT)

    async def _ask(self, fields: dict[str, Any], times: int, interval: float) -> None:
        if not await _within(_PATIENCE, lambda: self.ready):
            raise UserError(f"no {self._owner} is running")
        asked: list[Any] = []
        try:
            while not any(each.done() for each in asked):
                if len(asked) == times:
                    raise UserError(f"the {self._owner} does not answer")
                asked.append(self._client.call_async(self._kind.Request(**fields)))
                await _within(interval, lambda: any(each.done() for each in asked))
        finally:
            for each in asked:
                self._client.remove_pending_request(each)
        response = next(each for each in asked if each.done()).result()
        answer = getattr(response, "result", response)
        if not any(getattr(answer, yes, False) for yes in ("accepted", "success", "successful")):
            raise UserError(getattr(answer, "reason", None) or answer.message)


class Parameters:
    """Another node's. They are read again and again, since anybody may set them."""

    def __init__(self, node: Node, owner: str, *names: str) -> None:
        self.values: dict[str, Any] = {}
        self._names = list(names)
        self._setter = Service(
            node, owner, SetParametersAtomically, f"{owner}/set_parameters_atomically"
        )
        self._getter = node.create_client(GetParameters, f"{owner}/get_parameters")
        self._pending: Any = None
        self._due = 0.0

    async def set(self, values: Mapping[str, Any]) -> None:
        parameters = [Parameter(name, value=value) for name, value in values.items()]
        await self._setter.call(parameters=[each.to_parameter_msg() for each in parameters])
        self.values, self._due = self.values | dict(values), 0.0

    def refresh(self) -> None:
        if time.monotonic() < self._due:
            return
        if self._pending:
            self._getter.remove_pending_request(self._pending)
        if not self._getter.service_is_ready():
            self.values = {}
            return
        self._due = time.monotonic() + _REFRESH
        self._pending = self._getter.call_async(GetParameters.Request(names=self._names))
        self._pending.add_done_callback(self._take)

    def _take(self, answered: Any) -> None:
        if answer := answered.result():
            values = map(parameter_value_to_python, answer.values)
            self.values = dict(zip(self._names, values, strict=False))


async def _within(seconds: float, condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + seconds
    while not (met := condition()) and time.monotonic() < deadline:
        await asyncio.sleep(_POLL)
    return met
