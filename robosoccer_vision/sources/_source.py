"""What every source of frames offers."""

from __future__ import annotations

from abc import ABC, abstractmethod

from robosoccer_core.frame import Frame

_SEEK_TOLERANCE = 0.02  # s


class FrameSource(ABC):
    """Frames from a camera or from files. Use it in a `with` block, or call `close`."""

    live: bool = False  # a camera: frames come at its pace, and are stamped as by time.time()
    fps: float  # the usual rate; the stamps tell the true one
    count: int | None = None  # of frames, where known; a video's is what its header claims

    @abstractmethod
    def read(self) -> Frame | None:
        """Returns the next good frame, or None at the end. Raises `UserError` on failure."""

    def close(self) -> None:  # noqa: B027 (not every source holds anything)
        """Lets go of the device or file."""

    def __enter__(self) -> FrameSource:
        return self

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
