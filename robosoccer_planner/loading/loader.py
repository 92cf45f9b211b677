"""Finds a brain by name: built in, in a user's file, or in an installed package."""

import inspect
import os
from pathlib import Path
from traceback import FrameSummary
from types import ModuleType

from robosoccer_core.errors import UserError, explaining_os_errors
from robosoccer_core.paths import expand_home, split_brain
from robosoccer_core.plugins import BRAINS
from robosoccer_planner.brain import Brain
from robosoccer_planner.loading.modules import BrainModules
from robosoccer_planner.loading.tracebacks import describe_failure


class LoadedBrain:
    """A brain's class, with the modules that it was read with."""

    def __init__(self, name: str, modules: BrainModules | None = None) -> None:
        self.name, self.modules = name, modules or BrainModules()
        self.brain_class = load_brain(name, self.modules)

    def build(self) -> Brain:
        """Returns a new instance, or raises a UserError with its constructor's traceback."""
        self.modules.activate()
        try:
            return self.brain_class()
        except (Exception, SystemExit) as error:
            raise UserError(self.describe(error, "__init__")) from error

    def describe(self, error: BaseException, method: str = "decide") -> str:
        """Formats the traceback. If none of its lines is the brain's own, it points at `method`."""
        code = getattr(getattr(self.brain_class, method), "__code__", None)
        file, line = (code.co_filename, code.co_firstlineno) if code else (self.name, None)
        own = {file, *map(str, self.modules.files)}
        return describe_failure(error, own, FrameSummary(file, line, method))


def load_brain(name: str, modules: BrainModules | None = None) -> type[Brain]:
    """Returns the class for a registered name, `FILE.py:Class`, or a `FILE.py` with one brain.

    A file is read afresh into `modules`, so two teams with one file share nothing.
    """
    name = name.strip()
    file, class_name = split_brain(name)
    if file:
        return _from_file(expand_home(file), class_name, modules or BrainModules())
    if BRAINS.find(name):
        return BRAINS.load(name, Brain)
    stem, colon, class_name = name.partition(":")
    if os.path.isfile(f"{stem}.py"):  # noqa: PTH113
        raise UserError(f"'{name}' is not a brain; did you mean '{stem}.py{colon}{class_name}'?")
    raise UserError(f"{BRAINS.unknown(name)}, or FILE.py:Class")


def _from_file(path: Path, class_name: str, modules: BrainModules) -> type[Brain]:
    module = _import_file(path, modules)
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


def _import_file(path: Path, modules: BrainModules) -> ModuleType:
    with explaining_os_errors(f"cannot read {path}", "check the brain's path"):
        path.read_bytes()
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
