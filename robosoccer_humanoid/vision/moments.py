"""Puts together what was sensed at one moment, however its parts arrive."""

from collections.abc import Collection, Hashable
from typing import Any

_MOST_WAITING = 30


class Moments:
    def __init__(self, parts: Collection[Hashable]) -> None:
        self._parts = len(parts)
        self._waiting: dict[float, dict[Any, Any]] = {}

    def add(self, part: Hashable, stamp: float, value: Any) -> dict[Any, Any] | None:
        """Every part of this moment, once it is whole. One that lost a part is never returned."""
        moment = self._waiting.setdefault(stamp, {})
        moment[part] = value
        if len(moment) == self._parts:
            return self._waiting.pop(stamp)
        if len(self._waiting) > _MOST_WAITING:
            del self._waiting[next(iter(self._waiting))]
        return None
