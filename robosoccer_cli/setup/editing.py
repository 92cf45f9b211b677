"""Changes values in a settings file, and leaves its comments and layout as they are."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import yaml

from robosoccer_cli.setup.template import scalar
from robosoccer_core.errors import UserError
from robosoccer_core.settings import load_settings
from robosoccer_core.yaml_file import read_text, write_atomically


def change_file(path: Path, changes: Mapping[str, object]) -> None:
    """Makes exactly these changes, named as in `Settings.changed`, or raises a UserError."""
    before = text = read_text(path)
    try:
        for name, value in changes.items():
            text = _with_value(text, name.split("."), scalar(value))
        faithful = _differs_only_by(before, text, changes)
    except (UserError, yaml.YAMLError):
        faithful = False
    if not faithful:
        raise UserError(
            f"cannot edit {path} without changing something else, as where an anchor shares the "
            "values; it is untouched, so put them in by hand"
        )
    write_atomically(path, text)


def _differs_only_by(before: str, after: str, changes: Mapping[str, object]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        old, new = Path(folder, "old.yaml"), Path(folder, "new.yaml")
        old.write_bytes(before.encode())
        new.write_bytes(after.encode())
        return load_settings(None, old).changed(changes) == load_settings(None, new)


def _with_value(text: str, keys: Sequence[str], value: str) -> str:
    node = yaml.compose(text, yaml.SafeLoader)
    while keys and isinstance(node, yaml.MappingNode):
        inner = next((v for k, v in node.value if str(k.value).strip().lower() == keys[0]), None)
        if inner is None:
            return _with_entry(text, node, f"{keys[0]}: {_nested(keys[1:], value)}")
        node, keys = inner, keys[1:]
    if node is None:
        raise UserError("the file is empty")
    start, end = node.start_mark.index, node.end_mark.index
    return f"{text[:start]}{' ' * (start == end)}{_nested(keys, value)}{text[end:]}"


def _with_entry(text: str, mapping: yaml.MappingNode, entry: str) -> str:
    if not mapping.value:
        at, addition = mapping.end_mark.index - 1, entry
    elif mapping.flow_style:
        at, addition = mapping.value[0][0].start_mark.index, f"{entry}, "
    else:
        first = mapping.value[0][0].start_mark
        newline = "\r\n" if "\r\n" in text else "\n"
        at, addition = first.index, entry + newline + " " * first.column
    return text[:at] + addition + text[at:]


def _nested(keys: Sequence[str], value: str) -> str:
    return "".join(f"{{{key}: " for key in keys) + value + "}" * len(keys)
