"""Reads a ROS parameter file, such as `ros2 param dump` writes, as a settings file."""

import difflib
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from robosoccer_core.yaml_file import KeyPath, YamlFile

_PARAMETERS = "ros__parameters"
_TYPO_SIMILARITY = 0.8  # likeness to a section's name, from 0 to 1


class _Parameter(NamedTuple):
    name: tuple[str, ...]  # split at its dots
    value: Any
    keys: KeyPath  # where the file has it

    @property
    def for_many_nodes(self) -> bool:
        return "*" in "".join(map(str, self.keys[: self.keys.index(_PARAMETERS)]))


def is_parameter_file(values: dict[str, Any]) -> bool:
    inner = (value for value in values.values() if isinstance(value, dict))
    return _PARAMETERS in values or any(map(is_parameter_file, inner))


def settings_in(file: YamlFile, sections: Collection[str]) -> YamlFile:
    """All nodes' parameters that lie in `sections`, each with the line that it came from.

    The key `config` holds the settings file that the nodes built on, if they name one.
    """
    found = list(_parameters(file, file.values, ()))
    for name, _, keys in found:
        close = difflib.get_close_matches(name[0], sections, 1, _TYPO_SIMILARITY)
        if len(name) > 1 and name[0] not in sections and close:
            raise file.error(keys, f"unknown key; did you mean '{close[0]}'?")
    chosen = _resolve_conflicts(
        file, [each for each in found if _is_setting(each, found, sections)]
    )
    if not chosen:
        problem = "this ROS parameter file has no robosoccer settings; give a settings file"
        raise file.error((), f"{problem}, or `ros2 param dump` of a robosoccer node")
    settings = YamlFile(file.path)
    for name, value, keys in chosen:
        branch: Any = settings.values
        for depth, key in enumerate(name, 1):
            if not isinstance(branch, dict) or (depth == len(name) and key in branch):
                raise file.error(keys, "is both a value and a group of values; keep one of the two")
            settings.lines.setdefault(name[:depth], file.lines[keys])
            branch = branch.setdefault(key, value if depth == len(name) else {})
    return settings


def _parameters(file: YamlFile, value: Any, keys: KeyPath) -> Iterator[_Parameter]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _parameters(file, inner, (*keys, key))
    elif value is not None:
        if _PARAMETERS not in keys[:-1]:
            raise file.error(keys, f"in a ROS parameter file, put this under a {_PARAMETERS} key")
        name = ".".join(map(str, keys[keys.index(_PARAMETERS) + 1 :]))
        # A node declares an empty list of text as [""].
        plain = [each for each in value if each != ""] if isinstance(value, list) else value
        yield _Parameter(tuple(name.split(".")), plain, keys)


def _is_setting(parameter: _Parameter, found: list[_Parameter], sections: Collection[str]) -> bool:
    name, value, _ = parameter
    if name == ("config",) and value and isinstance(value, str):
        # A match's snapshot of the settings lies in its nodes' memory, and ends with it.
        memories = [each.value for each in found if each.name == ("memory",)]
        return str(Path(value).parent) not in memories
    return name[0] in sections and (len(name) > 1 or value != "")


def _resolve_conflicts(file: YamlFile, parameters: list[_Parameter]) -> list[_Parameter]:
    """One value for each name. A node's own overrules a wildcard's."""
    chosen: dict[tuple[str, ...], _Parameter] = {}
    for each in sorted(parameters, key=lambda each: each.for_many_nodes):
        first = chosen.setdefault(each.name, each)
        if first.for_many_nodes == each.for_many_nodes and not _same(first.value, each.value):
            problem = f"line {file.lines[first.keys]} of this ROS parameter file has another value"
            raise file.error(each.keys, f"{problem}; keep one of the two")
    return list(chosen.values())


def _same(first: Any, second: Any) -> bool:
    try:
        return float(first) == float(second)
    except (TypeError, ValueError):
        return bool(first == second)
