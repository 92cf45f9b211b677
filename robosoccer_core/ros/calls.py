"""A service call that outlasts a lost message.

A new client's first request, or the answer to it, can be lost to discovery. So can every request to
a node that is being restarted, since DDS takes a while to miss the old one.
"""

import math
import time
from typing import Any, Protocol

from rclpy.client import Client

from robosoccer_core.errors import UserError

_MAX_PENDING = 100


class PendingCall(Protocol):
    """A `RetryingCall`, or an exchange of several that is used like one."""

    def answer(self) -> Any: ...

    def close(self) -> None: ...


class RetryingCall:
    """A service call. Poll `answer` while an executor spins the client, then `close` it.

    Give `again_after`, in seconds, only for a request that is safe to obey twice.
    """

    def __init__(self, client: Client, request: Any, again_after: float = math.inf) -> None:
        self._client, self._request, self._again_after = client, request, again_after
        self._futures: list[Any] = []
        self._due = 0.0

    @property
    def ready(self) -> bool:
        """Whether some node offers the service."""
        return bool(self._client.service_is_ready())

    def answer(self) -> Any:
        """The first response, or None while there is none. Sends the request when that is due."""
        for each in self._futures:
            if each.done():
                return each.result()
        self.ask_if_due()
        return None

    def ask_if_due(self) -> None:
        if time.monotonic() >= self._due and self.ready:
            if len(self._futures) == _MAX_PENDING:
                self._client.remove_pending_request(self._futures.pop(0))
            self._futures.append(self._client.call_async(self._request))
            self._due = time.monotonic() + self._again_after

    def close(self) -> None:
        for each in self._futures:
            self._client.remove_pending_request(each)


def raise_if_refused(response: Any) -> None:
    """Raises a UserError with the reason, if the response of any of our services is a refusal."""
    answer = getattr(response, "result", response)
    if not any(getattr(answer, yes, False) for yes in ("accepted", "success", "successful")):
        raise UserError(getattr(answer, "reason", None) or answer.message)
