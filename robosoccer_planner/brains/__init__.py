"""Finds a brain by name: built in, in a user's file, or in an installed package."""

import difflib
import importlib
import inspect
import os
from importlib.metadata import entry_points
from pathlib import Path
from traceback import FrameSummary
from types import ModuleType

from robosoccer_core.errors import UserError
from robosoccer_core.paths import expand_home, split_brain
from robosoccer_planner.brain import Brain
from robosoccer_planner.brains.modules import BrainModules
from robosoccer_planner.brains.tracebacks import describe_failure

ENTRY_POINT_GROUP = "robosoccer.brains"

# Each module here, and its class.
_BUILT_IN = {
    "default": "Default",
    "goals": "Goals",
    "utility": "Utility",
    "fields": "Fields",
    "idle": "Idle",
}


def brain_names() -> list[str]:
    """The built-in brains, then those of installed packages."""
    installed = entry_points(group=ENTRY_POINT_GROUP).names
    return [*_BUILT_IN, *sorted(installed - _BUILT_IN.keys())]


def is_built_in(name: str) -> bool:
    return name.strip().lower() in _BUILT_IN


class LoadedBrain:
    """A brain's class, with the modules that it was read with."""

    def __init__(self, name: str, modules: BrainModules | None = None) -> None:
        self.name, self.modules = name, modules or BrainModules()
        self.kind = load_brain(name, self.modules)

    def build(self) -> Brain:
        """A new instance. If its constructor fails, a UserError with the traceback."""
        self.modules.activate()
        try:
            return self.kind()
        except (Exception, SystemExit) as error:
            raise UserError(self.describe(error, "__init__")) from error

    def describe(self, error: BaseException, method: str = "decide") -> str:
        """The traceback. One that has none of the brain's own lines is put down to `method`."""
        code = getattr(getattr(self.kind, method), "__code__", None)
        file, line = (code.co_filename, code.co_firstlineno) if code else (self.name, None)
        own = {file, *map(str, self.modules.files)}
        return describe_failure(error, own, FrameSummary(file, line, method))


def load_brain(name: str, modules: BrainModules | None = None) -> type[Brain]:
    """The class that `name` stands for. `FILE.py` alone will do if the file has one brain.

    A file is read afresh into `modules`, so two teams with one file share nothing.
    """
    name = name.strip()
    if is_built_in(name):
        module = importlib.import_module(f"{__name__}.{name.lower()}")
        return _as_brain(getattr(module, _BUILT_IN[name.lower()]), name)
    file, class_name = split_brain(name)
    if file:
        return _from_file(expand_home(file), class_name, modules or BrainModules())
    for entry in entry_points(group=ENTRY_POINT_GROUP, name=name):
        try:
            found = entry.load()
        except Exception as error:
            problem = f"the brain '{name}' ({entry.value}) cannot be loaded: {error}"
            raise UserError(f"{problem}; reinstall its package") from error
        return _as_brain(found, name)
    raise _unknown(name)


def _unknown(name: str) -> UserError:
    known = brain_names()
    stem, colon, class_name = name.partition(":")
    as_file = [f"{stem}.py{colon}{class_name}"] if os.path.isfile(f"{stem}.py") else []  # noqa: PTH113
    close = as_file or difflib.get_close_matches(name, known, n=1)
    hint = f"did you mean '{close[0]}'? Use" if close else "use"
    return UserError(f"'{name}' is not a brain; {hint} {', '.join(known)} or FILE.py:Class")


def _from_file(path: Path, class_name: str, modules: BrainModules) -> type[Brain]:
    module = _run(path, modules)
    if class_name and hasattr(module, class_name):
        return _as_brain(getattr(module, class_name), f"{path}:{class_name}")
    homes = {
        name: value.__module__
        for name, value in vars(module).items()
        if inspect.isclass(value) and issubclass(value, Brain)
    }
    defined = [name for name, home in homes.items() if home == module.__name__]
    brains = defined or [name for name, home in homes.items() if modules.owns(home)]
    if not brains:
        raise UserError(f"{path} has no brain; add a subclass of robosoccer_planner.Brain")
    if class_name or len(brains) > 1:
        problem = f"has no class '{class_name}'" if class_name else "has several brains"
        raise UserError(f"{path} {problem}; use {' or '.join(f'{path}:{n}' for n in brains)}")
    return _as_brain(getattr(module, brains[0]), f"{path}:{brains[0]}")


def _run(path: Path, modules: BrainModules) -> ModuleType:
    try:
        path.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}; check the brain's path") from None
    try:
        return modules.run(path.absolute())
    except (Exception, SystemExit) as error:
        own = set(map(str, modules.files))
        failure = describe_failure(error, own, FrameSummary(str(path), None, "<module>"))
        headline, *lines = failure.splitlines()
        frames = [line for line in lines if not line.startswith("Traceback")]
        raise UserError("\n".join([f"{headline}; correct the file", *frames])) from error


def _as_brain(found: object, name: str) -> type[Brain]:
    if not (inspect.isclass(found) and issubclass(found, Brain)):
        raise UserError(f"{name} is not a brain; make it a subclass of robosoccer_planner.Brain")
    if inspect.isabstract(found):
        raise UserError(f"{name} does not decide anything; add `def decide(self, me, view)`")
    return found
