"""Imports a brain's file and its helpers apart from every other brain's, and always from source."""

import importlib
import importlib.util
import os
import sys
import sysconfig
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, ClassVar

from robosoccer_core.yaml_file import read_text

Version = tuple[int, ...] | None
"""Changes whenever a file is saved. None while there is no such file."""

_INSTALLED = frozenset(("site-packages", "dist-packages"))


def version_of(path: Path) -> Version:
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns


class BrainModules:
    """One brain's own modules: its file, and what that imports from its folder.

    Python has one table of modules, so brains take turns in it. The active brain's modules are
    there under their usual names, which keeps late imports, `importlib` and `pickle` working.
    """

    _active: ClassVar["BrainModules | None"] = None

    def __init__(self) -> None:
        self.files: dict[Path, Version] = {}
        """Each file that was read or looked for, as it was then."""
        self._folders: list[str] = []
        self._usual_path: list[str] | None = None  # sys.path, while the brain's file runs
        self._names: set[str] = set()
        self._inactive: dict[str, ModuleType] = {}

    def run(self, path: Path) -> ModuleType:
        """Imports the brain's file. Folders that it adds to `sys.path` are its own too."""
        name = f"_robosoccer_brain_{path.stem.replace('.', '_')}"
        self._folders = [os.path.dirname(os.path.realpath(path))]  # noqa: PTH120
        loader = _UncachedLoader(name, str(path), self.files)
        spec = ModuleSpec(name, loader, origin=str(path))
        spec.has_location, spec.submodule_search_locations = True, list(self._folders)
        module = importlib.util.module_from_spec(spec)
        self.activate()
        self._names.add(name)
        sys.modules[name] = module
        importlib.invalidate_caches()
        self._usual_path = list(sys.path)
        try:
            loader.exec_module(module)
        finally:
            self._folders = self._own_folders()
            for folder in self._added_folders():
                sys.path.remove(folder)
            self._usual_path = None
        return module

    def owns(self, module: str) -> bool:
        return module in self._names

    def activate(self) -> None:
        """Swaps this brain's modules into `sys.modules`. Call it before the brain's code runs."""
        previous = BrainModules._active
        if previous is self or not self._folders:
            return
        if previous:
            previous._deactivate()
        sys.modules.update(self._inactive)
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)
        BrainModules._active = self

    def find_spec(self, name: str, path: Sequence[str] | None, _: Any = None) -> ModuleSpec | None:
        """Finds a helper in the brain's folders, as a finder on `sys.meta_path`."""
        package, _, last = name.rpartition(".")
        if package and package not in self._names:
            return None
        if not package and (name in sys.stdlib_module_names or name.startswith("robosoccer_")):
            return None
        folders = list(path or self._own_folders())
        spec = PathFinder.find_spec(name, folders)
        usual = None if package else PathFinder.find_spec(name)
        if spec is None and usual is None:
            for folder in folders:  # it may be written later
                self.files |= dict.fromkeys(_missing_files(Path(folder), last))
        if spec is None or _is_shadowed_by(spec, usual):
            return None
        if spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _UncachedLoader(name, spec.origin, self.files)
        self._names.add(name)
        return spec

    def _deactivate(self) -> None:
        sys.meta_path.remove(self)
        loaded = (name for name in self._names if name in sys.modules)
        self._inactive = {name: sys.modules.pop(name) for name in loaded}

    def _own_folders(self) -> list[str]:
        return [*map(os.path.abspath, self._added_folders()), *self._folders]

    def _added_folders(self) -> list[str]:
        if self._usual_path is None:
            return []
        added = (folder for folder in sys.path if folder not in self._usual_path)
        return [folder for folder in added if not _is_installed(folder)]


class _UncachedLoader(SourceFileLoader):
    """Loads without a .pyc, which would hide a save of the same size in the same second."""

    def __init__(self, name: str, path: str, files: dict[Path, Version]) -> None:
        super().__init__(name, path)
        self._files = files

    def get_code(self, fullname: str) -> CodeType:
        path = Path(self.path)
        self._files[path] = version_of(path)
        try:
            source = importlib.util.decode_source(path.read_bytes())
        except (SyntaxError, UnicodeDecodeError):  # as Notepad or PowerShell may save it
            source = read_text(path)
        return compile(source, self.path, "exec", dont_inherit=True)


def _missing_files(folder: Path, module: str) -> list[Path]:
    files = (folder / f"{module}.py", folder / module / "__init__.py")
    return [file for file in files if version_of(file) is None]


def _is_shadowed_by(own: ModuleSpec, usual: ModuleSpec | None) -> bool:
    """An installed package hides a helper of its name, and any module hides a bare folder."""
    return bool(usual and usual.origin and (_is_installed(usual.origin) or not own.origin))


def _is_installed(path: str) -> bool:
    found = Path(path)
    in_python = found.is_relative_to(sysconfig.get_path("stdlib"))
    return in_python or not _INSTALLED.isdisjoint(found.parts)
