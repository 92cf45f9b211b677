"""Service and parameter clients, awaited on the server's thread and answered on the executor's."""

import asyncio
import contextlib
import time
from collections.abc import Mapping
from typing import Any

from rcl_interfaces.srv import GetParameters, SetParametersAtomically
from rclpy.node import Node
from rclpy.parameter import Parameter, parameter_value_to_python

from robosoccer_core.errors import UserError
from robosoccer_core.ros.calls import PendingCall, RetryingCall, raise_if_refused

_TIMEOUT = 4.0  # s
_RETRY_PERIOD = 0.05  # s
_POLL_PERIOD = 0.01  # s
_REFRESH_PERIOD = 1.0  # s


class ServiceClient:
    """Calls one service. `owner` names its node in error messages."""

    def __init__(self, node: Node, owner: str, kind: Any, name: str) -> None:
        self._owner, self._kind = owner, kind
        self._client = node.create_client(kind, name)
        self._retry: asyncio.Task[Any] | None = None
        self._calls: set[asyncio.Task[Any]] = set()

    @property
    def ready(self) -> bool:
        return bool(self._client.service_is_ready())

    @property
    def retrying(self) -> bool:
        retry = self._retry  # another thread may cancel it
        return retry is not None and not retry.done()

    async def call(self, **fields: Any) -> None:
        """Calls the service once. Raises a UserError if it refuses or does not answer."""
        await self.wait_for(self.start_call(**fields))

    def start_call(self, **fields: Any) -> RetryingCall:
        return RetryingCall(self._client, self._kind.Request(**fields))

    async def wait_for(self, pending: PendingCall) -> None:
        """As `call`, for a call that is already made. A later `call_until_answered` cancels it."""
        task = asyncio.create_task(_response_to(pending))
        self._calls.add(task)
        task.add_done_callback(self._calls.discard)
        try:
            await self._outcome(task)
        finally:
            task.cancel()

    async def call_until_answered(self, **fields: Any) -> None:
        """As `call`, but keeps retrying after it has raised, until answered or cancelled.

        Only for stopping: anything else, when repeated, could undo a stop pressed meanwhile.
        """
        for earlier in self._calls:
            earlier.cancel()  # one that is still unsent could arrive after this
        if self._retry is None or self._retry.done():
            pending = RetryingCall(self._client, self._kind.Request(**fields), _RETRY_PERIOD)
            self._retry = asyncio.create_task(_response_to(pending))
        await self._outcome(self._retry)

    def cancel_retry(self) -> None:
        if self._retry:
            self._retry.cancel()
        self._retry = None

    async def _outcome(self, task: asyncio.Task[Any]) -> None:
        await asyncio.wait([task], timeout=_TIMEOUT)
        if task.cancelled():
            raise UserError("a later press has overruled it")
        if not task.done():
            owner = self._owner
            raise UserError(
                f"the {owner} does not answer" if self.ready else f"no {owner} is running"
            )
        raise_if_refused(task.result())


async def _response_to(pending: PendingCall) -> Any:
    with contextlib.closing(pending):
        while (response := pending.answer()) is None:
            await asyncio.sleep(_POLL_PERIOD)
    return response


class ParameterClient:
    """Sets another node's parameters, and polls them, since anybody may change them."""

    def __init__(self, node: Node, owner: str, *names: str) -> None:
        self.values: dict[str, Any] = {}
        self._names = list(names)
        self._setter = ServiceClient(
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
        self._due = time.monotonic() + _REFRESH_PERIOD
        self._pending = self._getter.call_async(GetParameters.Request(names=self._names))
        self._pending.add_done_callback(self._on_values)

    def _on_values(self, answered: Any) -> None:
        if answer := answered.result():
            values = map(parameter_value_to_python, answer.values)
            self.values = dict(zip(self._names, values, strict=False))
