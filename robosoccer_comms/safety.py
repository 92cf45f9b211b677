"""What keeps a command from the robots: its age, and the emergency stop."""

import hashlib
import math
import os
from collections import deque
from contextlib import suppress
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.resources import is_writable, private_directory
from robosoccer_core.run_folder import run_folder
from robosoccer_core.settings import Settings

MAX_AGE = 0.25
"""Seconds from a frame's capture after which its commands are not sent."""

_DELAY_WINDOW = 2.0  # s over which the quickest delivery is remembered
_SETTLING_TIME = 0.3  # s of steady stamps before a foreign clock is believed
_STATE = Path(".local", "state")
_PERSISTENT_TMP = Path("/var/tmp")


class AgeFilter:
    """Rejects one sender's commands when their stamps are too old.

    With `foreign_clock`, the camera's clock may differ from ours by any amount, so a command's age
    is counted from the quickest recent delivery.
    """

    def __init__(self, foreign_clock: bool) -> None:
        self._foreign_clock = foreign_clock
        self._delays: deque[tuple[float, float]] = deque()  # (when, delay), quickest first
        self._steady_since = self._last_seen = self._last_stamp = -math.inf

    def admits(self, stamp: float, clock: float, steady: float) -> bool:
        """Returns whether `stamp` is fresh. `clock` is wall time, and `steady` monotonic."""
        if not self._foreign_clock:
            return abs(clock - stamp) <= MAX_AGE
        elapsed, advanced = steady - self._last_seen, stamp - self._last_stamp
        if not (elapsed <= _DELAY_WINDOW and advanced > 0 and abs(advanced - elapsed) <= MAX_AGE):
            self._steady_since = steady
        self._last_seen, self._last_stamp = steady, stamp
        delays, delay = self._delays, steady - stamp
        while delays and delays[-1][1] >= delay:
            delays.pop()
        delays.append((steady, delay))
        while delays[0][0] < steady - _DELAY_WINDOW:
            delays.popleft()
        return steady - self._steady_since >= _SETTLING_TIME and delay - delays[0][1] <= MAX_AGE


def emergency_stop_files(settings: Settings) -> list[Path]:
    """Returns where the stop is latched, best first. For real robots it outlives a reboot.

    Every place is listed whether or not it can be written today, since it may hold an old stop.
    """
    ports = sorted({robot.port for robot in settings.robots.values() if not robot.simulated})
    if not ports:
        return [run_folder() / "emergency-stop"]
    chosen = Path(os.environ.get("XDG_STATE_HOME", ""))
    folders = []
    with suppress(RuntimeError):  # there is no home
        folders.append((chosen if chosen.is_absolute() else Path.home() / _STATE) / "robosoccer")
    with suppress(OSError, UserError):
        folders.append(private_directory(_PERSISTENT_TMP))
    digest = hashlib.sha256("\n".join(ports).encode()).hexdigest()[:12]
    return [folder / f"emergency-stop-{digest}" for folder in (*folders, run_folder().parent)]


def emergency_stop_file(settings: Settings) -> Path:
    """Returns the file that exists while the stop is latched."""
    files = emergency_stop_files(settings)
    writable = (file for file in files if is_writable(file.parent))
    return next(filter(os.path.exists, files), None) or next(writable, files[0])
