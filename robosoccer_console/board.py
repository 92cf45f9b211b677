"""Where a node leaves the newest of everything, for the server's thread to pick up."""

import math
from typing import Any, NamedTuple

STATE = "state"
"""What a browser asks for when it reads the stream. Pictures are asked for by name."""

LEASE = 3.0  # s for which one request keeps a thing wanted


class Picture(NamedTuple):
    serial: int
    jpeg: bytes


class Board:
    """Nothing queues here, so neither side ever waits for the other.

    Values are replaced whole and never changed in place, which is why two threads need no lock.
    """

    def __init__(self, pictures: tuple[str, ...] = ()) -> None:
        self.pictures: dict[str, Picture | None] = dict.fromkeys(pictures)
        self._channels: dict[str, Any] = {}
        self._asked_at: dict[str, float] = {}
        self._serial = 0

    def post(self, **channels: Any) -> None:
        """Replace channels of the state. Values are what JSON can hold."""
        self._channels = self._channels | channels

    def show(self, name: str, jpeg: bytes | None) -> None:
        self._serial += 1
        self.pictures[name] = Picture(self._serial, jpeg) if jpeg else None

    def changes(self, known: dict[str, Any]) -> dict[str, Any]:
        """The channels that are news to a reader who has `known`."""
        return {
            name: value
            for name, value in self._channels.items()
            if name not in known or known[name] != value
        }

    def ask(self, name: str, now: float) -> None:
        self._asked_at[name] = now

    def wanted(self, name: str, now: float) -> bool:
        return now - self._asked_at.get(name, -math.inf) < LEASE
