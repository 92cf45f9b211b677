"""A service call that outlasts a lost message.

A new client's first request, or the answer to it, can be lost to discovery. So can every request to
a node that is being restarted, since DDS takes a while to miss the old one.
"""

import math
import time
from typing import Any

from rclpy.client import Client

_MOST_PENDING = 100


class Question:
    """Poll `answer` while an executor spins the client, and `close` it afterwards.

    Give `again_after`, in seconds, only for a request that is safe to obey twice.
    """

    def __init__(self, client: Client, request: Any, again_after: float = math.inf) -> None:
        self._client, self._request, self._again_after = client, request, again_after
        self._asked: list[Any] = []
        self._due = 0.0

    def answer(self) -> Any:
        """The first response, or None while there is none. Sends the request when that is due."""
        for each in self._asked:
            if each.done():
                return each.result()
        if time.monotonic() >= self._due and self._client.service_is_ready():
            if len(self._asked) == _MOST_PENDING:
                self._client.remove_pending_request(self._asked.pop(0))
            self._asked.append(self._client.call_async(self._request))
            self._due = time.monotonic() + self._again_after
        return None

    def close(self) -> None:
        for each in self._asked:
            self._client.remove_pending_request(each)
