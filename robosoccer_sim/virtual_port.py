"""A pty that the bridge opens like any serial port."""

import contextlib
import os
import tty
from pathlib import Path


class VirtualPort:
    """The robots' end of a pty. `link` names the other end for as long as this is open."""

    def __init__(self, link: Path) -> None:
        self._link = link
        # Holding the other end open too keeps reads from failing while no bridge has it.
        self._ours, self._theirs = os.openpty()
        tty.setraw(self._theirs)
        os.set_blocking(self._ours, False)
        link.unlink(missing_ok=True)
        link.symlink_to(os.ttyname(self._theirs))

    def fileno(self) -> int:
        return self._ours

    def read(self) -> bytes:
        try:
            return os.read(self._ours, 1 << 16)
        except BlockingIOError:
            return b""

    def write(self, data: bytes) -> None:
        """Sends the bytes, or drops them if nobody reads, as a radio does."""
        with contextlib.suppress(BlockingIOError):
            os.write(self._ours, data)

    def close(self) -> None:
        self._link.unlink(missing_ok=True)
        os.close(self._ours)
        os.close(self._theirs)
