"""Groups messages that have the same stamp, in whatever order they arrive."""

from collections.abc import Collection, Hashable
from typing import Any

_QUEUE_SIZE = 30


class TimeSynchroniser:
    def __init__(self, parts: Collection[Hashable]) -> None:
        self._parts = len(parts)
        self._waiting: dict[float, dict[Any, Any]] = {}

    def add(self, part: Hashable, stamp: float, value: Any) -> dict[Any, Any] | None:
        """Adds a part, and returns every part of its stamp once all have arrived."""
        group = self._waiting.setdefault(stamp, {})
        group[part] = value
        if len(group) == self._parts:
            return self._waiting.pop(stamp)
        if len(self._waiting) > _QUEUE_SIZE:
            del self._waiting[next(iter(self._waiting))]
        return None
