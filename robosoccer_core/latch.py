"""A stop or a halt that holds until it is released. Every press has an id of its own."""

import os
import re
import secrets
import time
from collections.abc import Sequence
from pathlib import Path

from robosoccer_core.errors import UserError

_ID = re.compile(rb"[0-9a-f]{16}")


def new_id() -> str:
    return secrets.token_hex(8)


class Latch:
    """Stored in the first of `files` that can be written. Any of them, even empty, sets it."""

    def __init__(self, files: Sequence[Path] = ()) -> None:
        self.id = ""  # of the latest press; empty once it is released
        self.warning = ""  # why it is not kept in the first of the files
        self._files = files
        self._pressed_at = 0.0
        if kept := self._kept():
            self._load(max(kept, key=os.path.getmtime))

    @property
    def age(self) -> float:
        """Seconds since the latest press, or 0 once it is released."""
        return time.monotonic() - self._pressed_at if self.id else 0.0

    def press(self, press_id: str = "", age: float = 0.0) -> None:
        """Sets the latch. To copy another latch's press, give its id and its `age` in s."""
        self.id, self._pressed_at, self.warning = press_id or new_id(), time.monotonic() - age, ""
        failures = []
        for file in self._files:
            try:
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_text(f"{self.id}\n")  # in place, since even a file cut short sets it
            except OSError as error:
                failures.append(f"{file} cannot be written ({error.strerror})")
            else:
                if failures:
                    self.warning = f"{failures[0]}, so it is kept in the temporary {file}"
                return
        if failures:
            self.warning = f"{failures[0]}, so a restart of its node releases it"

    def release(self) -> None:
        """Raises a UserError, and stays latched, if a file would latch it again at a restart."""
        for file in self._kept():
            try:
                file.unlink(missing_ok=True)
            except OSError as error:
                raise UserError(
                    f"the robots stay stopped, because {file} cannot be deleted "
                    f"({error.strerror}); make its folder writable"
                ) from None
        self.id = self.warning = ""

    def _kept(self) -> list[Path]:
        return list(filter(os.path.exists, self._files))

    def _load(self, file: Path) -> None:
        """Reads the press from a file. One that holds no id is named by its modification time."""
        written_ns = file.stat().st_mtime_ns
        found = os.access(file, os.R_OK) and file.is_file() and _ID.search(file.read_bytes())
        self.id = found[0].decode() if found else f"{written_ns:016x}"
        self._pressed_at = time.monotonic() - max(0.0, time.time() - written_ns / 1e9)
