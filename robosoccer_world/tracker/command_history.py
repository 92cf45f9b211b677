"""How a robot moves if it obeys the commands that it was sent."""

import math
from collections import deque

_TIMEOUT = 0.2  # s, until the firmware drops a command that is not renewed
_COMMANDS_KEPT = 256

Motion = tuple[float, float, float]
"""Forward, leftward and counter-clockwise: speeds, or distances."""

STILL: Motion = (0.0, 0.0, 0.0)


class CommandHistory:
    """One robot's recent commands, on the clock of the frames that caused them."""

    def __init__(self) -> None:
        self._sent: deque[tuple[float, Motion]] = deque(maxlen=_COMMANDS_KEPT)

    def __bool__(self) -> bool:
        return bool(self._sent)

    def add(self, stamp: float, speeds: Motion) -> None:
        while self._sent and self._sent[-1][0] >= stamp:
            self._sent.pop()
        self._sent.append((stamp, speeds))

    def forget_before(self, time: float) -> None:
        sent = self._sent
        while sent and (sent[0][0] + _TIMEOUT <= time or (len(sent) > 1 and sent[1][0] <= time)):
            sent.popleft()

    def follow(self, speeds: Motion, start: float, end: float, lag: float) -> tuple[Motion, Motion]:
        """Returns the way covered, in the robot's frame at `start`, and the speeds at `end`."""
        forward, left, spin = speeds
        x = y = turned = 0.0
        for seconds, (to_forward, to_left, to_spin) in self._spans(start, end):
            kept = math.exp(-seconds / lag)
            lagging = lag * (1 - kept)
            ahead = to_forward * seconds + (forward - to_forward) * lagging
            aside = to_left * seconds + (left - to_left) * lagging
            turn = to_spin * seconds + (spin - to_spin) * lagging
            cos, sin = math.cos(turned + turn / 2), math.sin(turned + turn / 2)
            x += ahead * cos - aside * sin
            y += ahead * sin + aside * cos
            turned += turn
            forward = to_forward + (forward - to_forward) * kept
            left = to_left + (left - to_left) * kept
            spin = to_spin + (spin - to_spin) * kept
        return (x, y, turned), (forward, left, spin)

    def _spans(self, start: float, end: float) -> list[tuple[float, Motion]]:
        """Returns how long each command holds between `start` and `end`."""
        spans = []
        wanted, expires = STILL, math.inf
        for stamp, speeds in (*self._sent, (end, STILL)):
            until = stamp if stamp < end else end
            if start < expires < until:
                spans.append((expires - start, wanted))
                start = expires
            if start < until:
                spans.append((until - start, wanted if start < expires else STILL))
                start = until
            wanted, expires = speeds, stamp + _TIMEOUT
        return spans
