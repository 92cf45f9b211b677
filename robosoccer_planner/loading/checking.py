"""Tries a brain in a process of its own, at first and after each save, where it can do no harm."""

import faulthandler
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from robosoccer_core.errors import UserError
from robosoccer_core.plugins import BRAINS
from robosoccer_planner.loading.loader import LoadedBrain
from robosoccer_planner.loading.modules import BrainModules, Version, version_of
from robosoccer_planner.time_limit import LOAD_LIMIT, TimeLimit

_POLL_PERIOD = 0.05  # s
_GRACE = 5.0  # s, for a brain that ignores the time limit
# Without the working folder on the path, as for every other process of a match.
_PROGRAM = (
    f"import sys; sys.path = [each for each in sys.path if each]; import {__name__} as module; "
    "module._try_in_this_process(*sys.argv[1:])"
)


class Trial(NamedTuple):
    problem: str | None  # why the brain does not load
    files: dict[Path, Version]  # as `BrainModules.files`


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


def check_brains(names: Iterable[str]) -> None:
    """Raises a UserError if one of the brains is missing or does not import."""
    for name in dict.fromkeys(names):
        if name.strip().lower() not in BRAINS.built_in and (problem := try_brain(name).problem):
            raise UserError(problem)


def try_brain(
    name: str, *, build: bool = False, cancelled: Callable[[], bool] = lambda: False
) -> Trial:
    """Imports a brain in a new process and, with `build`, runs its constructor too."""
    with tempfile.TemporaryDirectory(prefix="robosoccer-brain-") as folder:
        result, output = Path(folder, "result.json"), Path(folder, "output")
        command = [sys.executable, "-c", _PROGRAM, name, str(result), "build" if build else ""]
        with output.open("wb") as log:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        try:
            while process.poll() is None and not cancelled():
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_PERIOD)
        finally:
            process.kill()
            process.wait()
        died = f"{name} ended Python as it loaded; look for a crash, os._exit or an endless loop"
        problem, files = json.loads(result.read_text()) if result.exists() else (died, {})
        if problem and (printed := output.read_text(errors="replace").strip()):
            problem += f"\nIt printed:\n{printed}"
    return Trial(problem, {Path(file): found and tuple(found) for file, found in files.items()})


def _try_in_this_process(name: str, result: str, build: str) -> None:
    faulthandler.dump_traceback_later(LOAD_LIMIT + _GRACE, exit=True)
    modules, limit, problem = BrainModules(), TimeLimit(LOAD_LIMIT, LOAD_LIMIT), None
    try:
        with limit.watching(), limit:
            loaded = LoadedBrain(name, modules)
            if build:
                loaded.build()
    except UserError as error:
        problem = str(error)
    files = {str(file): version for file, version in modules.files.items()}
    Path(result).write_text(json.dumps([problem, files]))
    sys.stdout.flush()
    os._exit(0)  # whatever threads the brain has started
