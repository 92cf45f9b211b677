"""Notices that a brain or one of its helpers has been saved, and tries the new version."""

from collections.abc import Callable
from pathlib import Path

from robosoccer_planner.loading.checking import Trial, try_brain
from robosoccer_planner.loading.loader import LoadedBrain
from robosoccer_planner.loading.modules import Version, version_of


class SaveWatcher:
    """Watches a brain's files. Call `poll` a few times a second, off the planning thread."""

    def __init__(self, closing: Callable[[], bool] = lambda: False) -> None:
        self._closing = closing
        self._tried: dict[Path, Version] = {}
        self._last_seen: dict[Path, Version] = {}

    def poll(self, playing: LoadedBrain) -> Trial | None:
        """Tries a new save once two polls in a row see the same files. That may take long."""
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
