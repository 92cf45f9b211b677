"""Finds a brain by name: built in, in a user's file, or in an installed package."""

import difflib
import importlib
import inspect
import sys
import traceback
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType

from robosoccer_core.errors import UserError
from robosoccer_planner.brain import Brain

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


def load_brain(name: str) -> type[Brain]:
    """The class that `name` stands for. `FILE.py` alone will do if the file has one brain."""
    name = name.strip()
    if name.lower() in _BUILT_IN:
        module = importlib.import_module(f"{__name__}.{name.lower()}")
        return _as_brain(getattr(module, _BUILT_IN[name.lower()]), name)
    file, _, class_name = (name, "", "") if name.endswith(".py") else name.rpartition(":")
    if file.endswith(".py"):
        return _from_file(Path(file).expanduser(), class_name)
    for entry in entry_points(group=ENTRY_POINT_GROUP, name=name):
        try:
            found = entry.load()
        except Exception as error:
            problem = f"the brain '{name}' ({entry.value}) cannot be loaded: {error}"
            raise UserError(f"{problem}; reinstall its package") from error
        return _as_brain(found, name)
    known = brain_names()
    close = difflib.get_close_matches(name, known, n=1)
    hint = f"did you mean '{close[0]}'? Use" if close else "use"
    raise UserError(f"'{name}' is not a brain; {hint} {', '.join(known)} or FILE.py:Class")


def _from_file(path: Path, class_name: str) -> type[Brain]:
    module = _run(path)
    if class_name and hasattr(module, class_name):
        return _as_brain(getattr(module, class_name), f"{path}:{class_name}")
    brains = [
        name
        for name, value in vars(module).items()
        if inspect.isclass(value) and issubclass(value, Brain)
        if value.__module__ == module.__name__
    ]
    if not brains:
        raise UserError(f"{path} has no brain; add a subclass of robosoccer_planner.Brain")
    if class_name or len(brains) > 1:
        problem = f"has no class '{class_name}'" if class_name else "has several brains"
        raise UserError(f"{path} {problem}; use {' or '.join(f'{path}:{n}' for n in brains)}")
    return _as_brain(getattr(module, brains[0]), f"{path}:{brains[0]}")


def _run(path: Path) -> ModuleType:
    """A fresh module each time, so that two teams with one file share nothing."""
    try:
        source = path.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}; check the path") from None
    module = ModuleType(f"_robosoccer_brain_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses look their module up
    folder = str(path.resolve().parent)
    if folder not in sys.path:
        sys.path.append(folder)  # for the modules next to it
    try:
        exec(compile(source, str(path), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        place = f"{path}, line {line}" if line else str(path)
        problem = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
        raise UserError(f"{place}: {problem}; correct the file and start again") from error
    return module


def _as_brain(found: object, name: str) -> type[Brain]:
    if not (inspect.isclass(found) and issubclass(found, Brain)):
        raise UserError(f"{name} is not a brain; make it a subclass of robosoccer_planner.Brain")
    if inspect.isabstract(found):
        raise UserError(f"{name} does not decide anything; add `def decide(self, me, view)`")
    return found
