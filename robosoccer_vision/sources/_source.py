"""What every source of frames offers, and the log of its warnings."""

import logging
from abc import abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager

from robosoccer_core.frame import Frame

_SEEK_TOLERANCE = 0.02  # s
_FIRST_NAMED = 20  # skipped frames; after those, one in _THEN_EVERY is named
_THEN_EVERY = 100
_LOGGER = logging.getLogger(__name__)


class SourceLog:
    """Counts damaged frames, and passes warnings to `say`: by default, to standard error."""

    def __init__(self, say: Callable[[str], object] = _LOGGER.warning) -> None:
        self.skipped = 0
        self._say = say
        self._said: set[str] = set()

    def warn(self, text: str) -> None:
        """Logs a warning once, however often the source is opened."""
        if text not in self._said:
            self._said.add(text)
            self._say(text)

    def skip(self, reason: object) -> None:
        self.skipped += 1
        if self.skipped <= _FIRST_NAMED or self.skipped % _THEN_EVERY == 0:
            self._say(f"skipped a frame ({self.skipped} so far): {reason}")


class FrameSource(AbstractContextManager["FrameSource"]):
    """Frames from a camera or from files. Use it in a `with` block, or call `close`."""

    live: bool = False  # a camera: frames come at its pace, and are stamped as by time.time()
    fps: float  # the usual rate; the stamps tell the true one
    count: int | None = None  # of frames, where known; a video's is what its header claims

    @abstractmethod
    def read(self) -> Frame | None:
        """Returns the next good frame, or None at the end. Raises `UserError` on failure."""

    def close(self) -> None:
        """Lets go of the device or file."""

    def __exit__(self, *_: object) -> None:
        self.close()


class FileSource(FrameSource):
    """Recorded frames, stamped in seconds from the start."""

    duration: float  # s; 0 if it is not known

    @abstractmethod
    def seek(self, number: int) -> None:
        """Makes frame `number` the next one."""

    def seek_time(self, seconds: float) -> None:
        """Makes the frame at this time, or else the first after it, the next one."""
        self._seek_stamp(seconds - min(_SEEK_TOLERANCE, 0.5 / self.fps))

    @abstractmethod
    def _seek_stamp(self, least: float) -> None: ...
