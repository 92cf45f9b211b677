"""A growing file that stays valid at every instant, even if the process or the disk fails."""

import contextlib
import os
from pathlib import Path

_SPARE, _PARKED = ".spare", ".parked"


class DoubleBufferedFile:
    """A file of a body that only grows, and a tail that each append replaces.

    The file that readers see is never written to. A hidden copy, one append behind, is brought up
    to date and then renamed over it.
    """

    def __init__(self, path: Path) -> None:
        self.size = 0  # of the body
        self.path = path
        self._spare, self._parked = path.with_name(_SPARE), path.with_name(_PARKED)
        self._missing = b""  # the end of the body, which the copy lacks
        remove_buffers(path.parent)

    def append(self, body: bytes, tail: bytes) -> None:
        """Extends the body. After an OSError the file is still valid, but takes no more."""
        self._spare.touch()
        with self._spare.open("r+b") as spare:
            spare.seek(self.size - len(self._missing))
            spare.writelines((self._missing, body, tail))
            spare.truncate()
            os.fsync(spare.fileno())
        if self.size:
            self._swap()
        else:
            self._spare.replace(self.path)
        self.size += len(body)
        self._missing = body

    def _swap(self) -> None:
        try:
            os.link(self.path, self._parked)
        except OSError:  # FAT has no links, so there the name is absent for an instant
            self.path.replace(self._parked)
        try:
            self._spare.replace(self.path)
        finally:
            self._parked.replace(self._spare if self.path.exists() else self.path)


def remove_buffers(folder: Path) -> None:
    for name in (_SPARE, _PARKED):
        with contextlib.suppress(OSError):
            (folder / name).unlink()
