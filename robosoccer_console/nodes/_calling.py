"""Calls to other nodes. They are awaited on the server's thread, and answered on the executor's."""

import asyncio
import contextlib
import time
from collections.abc import Mapping
from typing import Any

from rcl_interfaces.srv import GetParameters, SetParametersAtomically
from rclpy.node import Node
from rclpy.parameter import Parameter, parameter_value_to_python

from robosoccer_core.errors import UserError
from robosoccer_core.ros.calls import PendingCall, RetryingCall, require_consent

_PATIENCE = 4.0  # s
_REPEAT = 0.05  # s
_POLL = 0.01  # s
_REFRESH = 1.0  # s


class Service:
    def __init__(self, node: Node, owner: str, kind: Any, name: str) -> None:
        self._owner, self._kind = owner, kind
        self._client = node.create_client(kind, name)
        self._insisting: asyncio.Task[Any] | None = None
        self._calls: set[asyncio.Task[Any]] = set()

    @property
    def ready(self) -> bool:
        return bool(self._client.service_is_ready())

    @property
    def insisting(self) -> bool:
        insisting = self._insisting  # another thread may withdraw it
        return insisting is not None and not insisting.done()

    async def call(self, **fields: Any) -> None:
        """Raises a UserError with the reason, if it is refused or nobody answers."""
        await self.ask(self.question(**fields))

    def question(self, **fields: Any) -> RetryingCall:
        return RetryingCall(self._client, self._kind.Request(**fields))

    async def ask(self, question: PendingCall) -> None:
        """As `call`, for any exchange that a later `insist` overrules."""
        asking = asyncio.create_task(_answer_to(question))
        self._calls.add(asking)
        asking.add_done_callback(self._calls.discard)
        try:
            await self._outcome(asking)
        finally:
            asking.cancel()

    async def insist(self, **fields: Any) -> None:
        """As `call`, but it goes on asking after it has raised, until answered or withdrawn.

        Only for stopping: anything else, when repeated, could undo a stop pressed meanwhile.
        """
        for earlier in self._calls:
            earlier.cancel()  # one that is still unsent could arrive after this
        if self._insisting is None or self._insisting.done():
            question = RetryingCall(self._client, self._kind.Request(**fields), _REPEAT)
            self._insisting = asyncio.create_task(_answer_to(question))
        await self._outcome(self._insisting)

    def withdraw(self) -> None:
        if self._insisting:
            self._insisting.cancel()
        self._insisting = None

    async def _outcome(self, asking: asyncio.Task[Any]) -> None:
        await asyncio.wait([asking], timeout=_PATIENCE)
        if asking.cancelled():
            raise UserError("a later press has overruled it")
        if not asking.done():
            owner = self._owner
            raise UserError(
                f"the {owner} does not answer" if self.ready else f"no {owner} is running"
            )
        require_consent(asking.result())


async def _answer_to(question: PendingCall) -> Any:
    with contextlib.closing(question):
        while (response := question.answer()) is None:
            await asyncio.sleep(_POLL)
    return response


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
