"""The newest state and pictures, which a node writes and the server's thread reads."""

import math
from typing import Any, NamedTuple

from robosoccer_core.aliases import alias_members

STATE = "state"
"""The name that a browser requests by reading the stream. Pictures have names of their own."""

REQUEST_TIMEOUT = 3.0  # s for which a browser's request counts


class Picture(NamedTuple):
    serial: int
    jpeg: bytes


@alias_members(show="post_picture", ask="request", wanted="is_requested")
class Blackboard:
    """Holds the newest value of each channel and picture, and what browsers have requested.

    Nothing queues, and values are replaced whole, so two threads need no lock and never wait.
    """

    def __init__(self, pictures: tuple[str, ...] = ()) -> None:
        self.pictures: dict[str, Picture | None] = dict.fromkeys(pictures)
        self._channels: dict[str, Any] = {}
        self._requested_at: dict[str, float] = {}
        self._serial = 0

    def post(self, **channels: Any) -> None:
        """Replaces channels of the state. Values must be JSON-serialisable."""
        self._channels = self._channels | channels

    def post_picture(self, name: str, jpeg: bytes | None) -> None:
        """Replaces a picture. None registers the name with no picture yet."""
        self._serial += 1
        self.pictures[name] = Picture(self._serial, jpeg) if jpeg else None

    def changes(self, known: dict[str, Any]) -> dict[str, Any]:
        """Returns the channels whose values differ from those in `known`."""
        return {
            name: value
            for name, value in self._channels.items()
            if name not in known or known[name] != value
        }

    def request(self, name: str, now: float) -> None:
        self._requested_at[name] = now

    def is_requested(self, name: str, now: float) -> bool:
        """Whether a browser has requested `name` lately. `now` is monotonic time, in s."""
        return now - self._requested_at.get(name, -math.inf) < REQUEST_TIMEOUT


Board = Blackboard
