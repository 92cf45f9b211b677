"""What every source of frames offers."""

from __future__ import annotations

from abc import ABC, abstractmethod

from robosoccer_core.frame import Frame


class FrameSource(ABC):
    """Frames from a device or from files. Use it in a `with` block, or call `close`."""

    live: bool = False  # a device: frames come at its pace, and are stamped as by time.time()
    fps: float
    count: int | None = None  # of frames, where known; a video's is what its header claims

    @abstractmethod
    def read(self) -> Frame | None:
        """The next frame, or None at the end.

        An unreadable image raises `UserError`, and the next call goes on with the one after.
        """

    @abstractmethod
    def seek(self, number: int) -> None:
        """Make frame `number` the next one. Only files can."""

    def close(self) -> None:  # noqa: B027 (not every source holds anything)
        """Let go of the device or file."""

    def __enter__(self) -> FrameSource:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
