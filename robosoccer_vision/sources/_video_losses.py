"""The frames that a video loses without a failed read, since FFmpeg steps over them."""

from collections.abc import Callable
from pathlib import Path

from robosoccer_vision.sources._source import SourceLog

_ROUNDING = 0.25  # of a frame's time, in a video of constant rate
_MOST_GAPS = 3  # any more, and the rate is taken to vary
_LONGER_SOUND = 0.5  # s by which a header's duration, which is its longest track's, may be over
_MOST_LEFT_OVER = 16  # frames that a decoder holds back to reorder them


class FrameLossDetector:
    """Records each frame that the decoder gives, and at the end reports those missing."""

    def __init__(self, path: Path, log: SourceLog, fps: float, count: int | None) -> None:
        """`fps` and `count` are the header's."""
        self._path, self._log, self._fps, self._count = path, log, fps, count
        self._stored = 0  # frames, once they have been counted
        with path.open("rb") as file:  # AVI states the length of the video track itself
            self._leeway = _ROUNDING / fps if file.read(4) == b"RIFF" else _LONGER_SOUND
        self.rewind()

    def rewind(self) -> None:
        self._frames, self._stated, self._stamp, self._step = 0, 0.0, 0.0, 0.0
        self._irregular: list[tuple[float, float]] = []  # from when to when
        self._failed_at: int | None = None
        self._left_over = 0
        self._reported = False

    def note(self, number: int, stated: float, stamp: float, failures: int) -> None:
        """Records a frame's time in the file and on our timeline, s, and the reads that failed."""
        self._step = stamp - self._stamp
        regular = not self._frames or abs(self._step * self._fps - failures - 1) < _ROUNDING
        if not regular and len(self._irregular) <= _MOST_GAPS:
            self._irregular.append((self._stamp, stamp))
        self._frames, self._stated, self._stamp = number + 1, stated, stamp
        if failures:
            self._failed_at, self._left_over = number, 0

    def is_left_over(self, stated: float) -> bool:
        """Returns whether a frame is from before a damaged key frame, and so out of order."""
        if self._failed_at is None or not 0 < stated < self._stated:
            return False
        self._left_over += 1
        return self._frames - self._failed_at + self._left_over <= _MOST_LEFT_OVER

    def report(self, count_stored: Callable[[], int]) -> None:
        if self._reported:
            return
        self._reported = True
        if self._frames != self._count:  # which spares most files a second pass
            self._stored = self._stored or count_stored()
        undecoded = self._stored - self._frames
        if undecoded > 0 and self._failed_at is not None:
            for _ in range(undecoded):
                self._log.skip(f"{self._path} has a frame that builds on a damaged one")
        elif undecoded > 0:
            self._log.warn(f"{self._path} has frames that are damaged or trimmed off: {undecoded}")
        elif loss := self._gap() or self._early_end():
            self._log.warn(f"{self._path} {loss}")

    def _gap(self) -> str | None:
        gaps = [(start, end) for start, end in self._irregular if (end - start) * self._fps > 1]
        if not 0 < len(gaps) == len(self._irregular) <= _MOST_GAPS:
            return None
        spans = " or ".join(f"from {start:.2f} to {end:.2f} s" for start, end in gaps)
        return f"has no frames {spans}: it is damaged there, or none were recorded"

    def _early_end(self) -> str | None:
        end, promised = self._stamp + max(self._step, 1 / self._fps), (self._count or 0) / self._fps
        if promised < end + self._leeway:
            return None
        return f"ends after {end:.2f} of its {promised:.2f} s; it may be damaged or cut short"
