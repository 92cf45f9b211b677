"""Finds the plug-ins of one kind by name: built in, or in an installed package."""

import difflib
import inspect
import pkgutil
import sys
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, TypeVar

from robosoccer_core.errors import UserError

Plugin = TypeVar("Plugin")


class Registry:
    """Maps names to classes, each written `module:Class` and imported only when it is loaded.

    A package adds a name with an entry point in `group`. It cannot replace a built-in one.
    Names ignore case.
    """

    def __init__(self, kind: str, group: str, built_in: Mapping[str, str]) -> None:
        self.kind, self.group, self.built_in = kind, group, built_in

    def names(self) -> list[str]:
        """Returns the built-in names, then those of installed packages."""
        return [*self.built_in, *sorted(self._installed().keys() - self.built_in.keys())]

    def find(self, name: str) -> str | None:
        """Returns `name` as it is registered, or None if it is not."""
        name = name.strip().lower()
        return name if name in self.built_in or name in self._installed() else None

    def load(self, name: str, interface: type[Plugin]) -> type[Plugin]:
        """Imports the class. Raises a UserError unless it implements `interface`."""
        key = self.find(name)
        if key is None:
            raise UserError(self.unknown(name))
        if key in self.built_in:
            built_in: type[Plugin] = pkgutil.resolve_name(self.built_in[key])
            return built_in
        target = self._installed()[key]
        plugin = f"the {self.kind} '{key}' ({target})"
        try:
            found = pkgutil.resolve_name(target)
        except Exception as error:
            raise UserError(f"{plugin} cannot be loaded: {error}; reinstall its package") from error
        if not (inspect.isclass(found) and issubclass(found, interface)):
            raise UserError(f"{plugin} must subclass {interface.__module__}.{interface.__name__}")
        if missing := sorted(getattr(found, "__abstractmethods__", ())):
            raise UserError(f"{plugin} must define {', '.join(missing)}")
        return found

    def unknown(self, name: str) -> str:
        """Returns the message for a name that is not registered."""
        *others, last = known = self.names()
        close = difflib.get_close_matches(name, known, n=1)
        hint = f"did you mean '{close[0]}'? Use" if close else "use"
        return f"'{name}' is not a {self.kind}; {hint} {', '.join(others)} or {last}"

    def _installed(self) -> dict[str, str]:
        entries = _all_entry_points(tuple(sys.path)).select(group=self.group)
        return {entry.name.lower(): f"{entry.module}:{entry.attr or ''}" for entry in entries}


@lru_cache(maxsize=1)
def _all_entry_points(search_path: tuple[str, ...]) -> Any:
    """Reading every installed package is slow, so it is done again only for a new `sys.path`."""
    from importlib.metadata import entry_points

    return entry_points()
