"""Keeps released modules and class members working under their old names."""

import importlib
import sys
from collections.abc import Callable, Mapping
from importlib.machinery import ModuleSpec
from importlib.util import resolve_name
from operator import attrgetter
from types import ModuleType
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type)


def alias_modules(package: str, moved: Mapping[str, str]) -> None:
    """Makes importing each old module of `package`, or one below it, give the new module itself.

    A new name that begins with a dot is in `package` too.
    """
    names = {f"{package}.{old}": resolve_name(new, package) for old, new in moved.items()}
    sys.meta_path.insert(0, _ModuleAliases(names))


class _ModuleAliases:
    """An import finder and loader. An old module is imported only when somebody asks for it."""

    def __init__(self, moved: Mapping[str, str]) -> None:
        self._moved = sorted(moved.items(), reverse=True)  # a module before its package

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        for old, new in self._moved:
            if name == old or name.startswith(f"{old}."):
                loader: Any = self
                return ModuleSpec(name, loader, loader_state=new + name.removeprefix(old))
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Asks for an empty module, which `exec_module` replaces."""

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        sys.modules[module.__name__] = importlib.import_module(module.__spec__.loader_state)


def alias_members(**renamed: str) -> Callable[[Class], Class]:
    """A class decorator that takes `old="new"`. A subclass may use or override either name."""

    def decorate(owner: Any) -> Any:
        def on_subclass(cls: type, **options: Any) -> None:
            for old, new in renamed.items():
                if old in vars(cls) and new not in vars(cls):
                    setattr(cls, new, vars(cls)[old])
                if new in vars(cls):
                    _alias(cls, old, new)
            super(owner, cls).__init_subclass__(**options)

        for old, new in renamed.items():
            _alias(owner, old, new)
        owner.__init_subclass__ = classmethod(on_subclass)
        return owner

    return decorate


def _alias(cls: type, old: str, new: str) -> None:
    member = vars(cls).get(new)
    # A method or property is shared, not forwarded to: `super().old()` would call itself.
    if not (callable(member) or isinstance(member, property | classmethod)):
        member = property(attrgetter(new), lambda self, value: setattr(self, new, value))
    setattr(cls, old, member)
