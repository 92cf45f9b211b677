"""Carries frames from the simulator to the camera node: a ring buffer, and a FIFO to wake it.

Either end may start first or restart, and neither ever waits for the other.
"""

import contextlib
import mmap
import os
import select
import struct
from pathlib import Path

import numpy as np

from robosoccer_core.frame import Frame, Image

_SLOTS = 4
_NEWEST = struct.Struct("q")  # how many frames have been written
_STAMP = struct.Struct("d")


class VirtualCamera:
    def __init__(self, folder: Path, width: int, height: int) -> None:
        self._shape = (height, width, 3)
        self._slot_size = _STAMP.size + width * height * 3
        size = _NEWEST.size + _SLOTS * self._slot_size
        with (folder / f"camera-{width}x{height}").open("a+b") as file:
            os.posix_fallocate(file.fileno(), 0, size)
            self._memory = mmap.mmap(file.fileno(), size)
        fifo = folder / "camera-bell"
        with contextlib.suppress(FileExistsError):
            os.mkfifo(fifo)
        self._notifier = os.open(fifo, os.O_RDWR | os.O_NONBLOCK)

    def write(self, frame: Frame) -> None:
        """Stores a frame and wakes the reader, who sees it numbered in order of writing."""
        (written,) = _NEWEST.unpack_from(self._memory)
        start = self._slot(written)
        _STAMP.pack_into(self._memory, start, frame.stamp)
        self._memory[start + _STAMP.size : start + self._slot_size] = frame.image.data.cast("B")
        _NEWEST.pack_into(self._memory, 0, written + 1)
        with contextlib.suppress(BlockingIOError):
            os.write(self._notifier, b"!")

    def read(self, timeout: float) -> Frame | None:
        """Returns the newest frame, unless none has been written since the last read."""
        if not select.select([self._notifier], [], [], timeout)[0]:
            return None
        os.read(self._notifier, 1 << 20)
        number = _NEWEST.unpack_from(self._memory)[0] - 1
        start = self._slot(number)
        (stamp,) = _STAMP.unpack_from(self._memory, start)
        image: Image = np.ndarray(self._shape, np.uint8, self._memory, start + _STAMP.size).copy()
        return Frame(image, stamp, number)

    def close(self) -> None:
        os.close(self._notifier)
        self._memory.close()

    def _slot(self, number: int) -> int:
        return _NEWEST.size + number % _SLOTS * self._slot_size
