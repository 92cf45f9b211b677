"""Counts a match's frames and their latency, in constant memory."""

import math
from collections import Counter

from robosoccer_core.commands import CommandsSent

_BIN = 1e-5  # s
_MAX_DURATION = 1.0  # s; anything slower shares the last bin
_MAX_FRAME_GAP = 100_000  # frames; more than this is a camera that began counting again
_SPARE_FRAMES = 8  # whose answers may still be incomplete


class Histogram:
    """Durations, to a hundredth of a millisecond."""

    def __init__(self) -> None:
        self._bins: Counter[int] = Counter()

    def add(self, seconds: float) -> None:
        if math.isfinite(seconds):
            self._bins[round(max(0.0, min(seconds, _MAX_DURATION)) / _BIN)] += 1

    def milliseconds(self, percentile: float) -> float | None:
        remaining = self._bins.total() * percentile / 100
        for index in sorted(self._bins):
            remaining -= self._bins[index]
            if remaining <= 0:
                return round(1000 * _BIN * index, 2)
        return None

    def summary(self) -> dict[str, float | None]:
        return {"p50": self.milliseconds(50), "p99": self.milliseconds(99)}


class FrameCounter:
    """Counts the frames for which every planner's commands have reached the ports.

    Timing starts after the first, which may have had to calibrate the camera.
    """

    def __init__(self, planners: int) -> None:
        self.frames = self.dropped = 0
        self.latency = Histogram()
        self.longest_gap = 0.0  # s between two frames that counted
        self._last_stamp = math.inf
        self._planners = planners
        self._answers: dict[int, int] = {}
        self._last: int | None = None

    def add(self, sent: CommandsSent) -> None:
        frame = sent.commands.frame
        answers = self._answers[frame] = self._answers.get(frame, 0) + 1
        if answers == self._planners:
            self.frames += 1
            if self._last is not None and 0 < frame - self._last < _MAX_FRAME_GAP:
                self.dropped += frame - self._last - 1
            self.longest_gap = max(self.longest_gap, sent.commands.stamp - self._last_stamp)
            if self.frames > 1:
                self._last, self._last_stamp = frame, sent.commands.stamp
        if self.frames > 1:
            self.latency.add(sent.latency)
        if len(self._answers) > self._planners + _SPARE_FRAMES:
            del self._answers[next(iter(self._answers))]
