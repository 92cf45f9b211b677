"""A growing file that is whole at every instant, whatever becomes of the process or the disk."""

import contextlib
import os
from pathlib import Path

_SPARE, _PARKED = ".spare", ".parked"


class TwinFile:
    """A body that only grows, and a tail that is replaced each time.

    The file that readers see is never written to. A hidden twin, one step behind, is brought up
    to date and then takes its name.
    """

    def __init__(self, path: Path) -> None:
        self.size = 0  # of the body
        self._path = path
        self._spare, self._parked = path.with_name(_SPARE), path.with_name(_PARKED)
        self._owed = b""  # the end of the body, which the twin lacks
        remove_twins(path.parent)

    def append(self, body: bytes, tail: bytes) -> None:
        """After an OSError the file is still whole, but this object is spent."""
        self._spare.touch()
        with self._spare.open("r+b") as spare:
            spare.seek(self.size - len(self._owed))
            spare.writelines((self._owed, body, tail))
            spare.truncate()
            os.fsync(spare.fileno())
        if self.size:
            self._swap()
        else:
            self._spare.replace(self._path)
        self.size += len(body)
        self._owed = body

    def _swap(self) -> None:
        try:
            os.link(self._path, self._parked)
        except OSError:  # FAT has no links, so there the name is absent for an instant
            self._path.replace(self._parked)
        try:
            self._spare.replace(self._path)
        finally:
            self._parked.replace(self._spare if self._path.exists() else self._path)


def remove_twins(folder: Path) -> None:
    for name in (_SPARE, _PARKED):
        with contextlib.suppress(OSError):
            (folder / name).unlink()
