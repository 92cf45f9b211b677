"""Notices that a brain or one of its helpers has been saved, and tries the new version."""

from collections.abc import Callable
from pathlib import Path

from robosoccer_planner.brains import LoadedBrain
from robosoccer_planner.brains.checking import Trial, try_brain
from robosoccer_planner.brains.modules import Version, version_of


class SaveWatcher:
    """Call `look` a few times a second. It may take long, so keep it off the planning thread."""

    def __init__(self, closing: Callable[[], bool] = lambda: False) -> None:
        self._closing = closing
        self._tried: dict[Path, Version] = {}
        self._last_seen: dict[Path, Version] = {}

    def look(self, playing: LoadedBrain) -> Trial | None:
        """The trial of a new save, once the files are the same in two looks running."""
        self._tried = playing.modules.files | self._tried
        before, now = self._last_seen, self._versions()
        self._last_seen = now
        if now == self._tried or now != before:
            return None

        def outdated() -> bool:
            return self._closing() or self._versions() != now

        trial = try_brain(playing.name, build=True, cancelled=outdated)
        if outdated():
            return None
        self._tried = trial.files | now
        return trial

    def _versions(self) -> dict[Path, Version]:
        return {file: version_of(file) for file in self._tried}
