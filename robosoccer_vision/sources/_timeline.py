"""Stamps that always rise, from those of a recording."""

import math

_LEAST_STEP = 1e-3  # s
_LATEST = 1.0  # s by which one frame may be out of order; any more, and the clock was set back


class Timeline:
    """Keeps a recording's own stamps, and bridges those that are missing, repeat or go back."""

    def __init__(self, longest_jump: float = math.inf) -> None:
        """A stamp that is `longest_jump` seconds later than expected is from another clock."""
        self._longest_jump = longest_jump
        self._given: float | None = None
        self._last: float | None = None
        self._shift = 0.0
        self._out_of_order = False

    def next(self, stamp: float | None, usual_step: float) -> float:
        """Returns a frame's stamp, s. `usual_step` is the likeliest time since the last frame."""
        if self._last is None:
            self._last = usual_step if stamp is None else stamp
        elif stamp is None or stamp == self._given:
            self._last += max(usual_step, _LEAST_STEP)
        else:
            self._last = self._follow(stamp, self._last, max(usual_step, _LEAST_STEP))
        self._given = self._given if stamp is None else stamp
        return self._last

    def _follow(self, stamp: float, last: float, usual_step: float) -> float:
        step = stamp + self._shift - last
        is_first = self._given is None
        # One frame that is out of order must not move all those after it.
        self._out_of_order = -_LATEST < step <= 0 and not (self._out_of_order or is_first)
        if self._out_of_order:
            return last + usual_step / 2
        if is_first or not 0 < step <= usual_step + self._longest_jump:
            self._shift = last + usual_step - stamp
        return stamp + self._shift
