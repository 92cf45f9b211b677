"""Stamps that always rise, from those of a recording."""

import math

_LEAST_STEP = 1e-3  # s


class Timeline:
    """Keeps a recording's own stamps, and bridges those that are missing, repeat or go back."""

    def __init__(self, longest_jump: float = math.inf) -> None:
        """A stamp that is `longest_jump` seconds later than expected is from another clock."""
        self._longest_jump = longest_jump
        self._given: float | None = None
        self._last: float | None = None
        self._shift = 0.0

    def next(self, stamp: float | None, usual_step: float) -> float:
        """`usual_step` is the best guess at the seconds since the frame before, or since zero."""
        if self._last is None:
            self._given, self._last = stamp, usual_step if stamp is None else stamp
            return self._last
        guess = self._last + max(usual_step, _LEAST_STEP)
        if stamp is None or stamp == self._given:
            self._last = guess
            return guess
        went_back = self._given is None or stamp < self._given
        if went_back or stamp + self._shift - guess > self._longest_jump:
            self._shift = guess - stamp
        self._given = stamp
        stamp += self._shift
        self._last = stamp if stamp > self._last else self._last + _LEAST_STEP
        return self._last
