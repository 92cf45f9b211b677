"""Reads the YAML files that people edit, and names the line and the remedy when one is wrong."""

import codecs
import difflib
import os
import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from robosoccer_core.errors import UserError, explaining_os_errors
from robosoccer_core.file_kinds import Kind, kind_of_bytes, wrong_kind

MAX_BYTES = 1_000_000
MAX_DEPTH = 12
MAX_VALUES = 100_000

Model = TypeVar("Model", bound=BaseModel)
KeyPath = tuple[str | int, ...]

_MAY_BE_TEXT = (Kind.YAML, Kind.TEXT, Kind.BAG_METADATA, Kind.EMPTY, Kind.UNKNOWN)
_KINDS_BY_KEY = {
    "a scenario; play it with `robosoccer scenario`": {"always", "never", "eventually"},
    "a calibration; name it in detector.calibration": {"corners", "hsv", "samples", "size"},
    "a camera's lens; import it with `robosoccer calibrate lens --ros`": {"camera_matrix"},
    "the metadata of a bag; give its folder to `robosoccer replay`": {
        "rosbag2_bagfile_information"
    },
    "a settings file; give it after --config": {"detector", "plates", "rules", "teams"},
}
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")
_BYTE_ORDER_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)


@dataclass
class YamlFile:
    """A file's values, with keys in lower case, and the line that each came from.

    Scalars stay text until a model gives them a type, so `no` and `010` mean what their setting
    makes of them and not what YAML 1.1 guesses.
    """

    path: Path
    values: dict[str, Any] = field(default_factory=dict)
    lines: dict[KeyPath, int] = field(default_factory=dict)

    def error(self, keys: KeyPath, problem: str) -> UserError:
        """Returns an error at the line of `keys`, or of the nearest parent that the file has."""
        known = keys
        while known and known not in self.lines:
            known = known[:-1]
        place = f"{self.path}, line {self.lines[known]}" if known else str(self.path)
        name = ".".join(map(str, keys))
        return UserError(f"{place}: {name}: {problem}" if name else f"{place}: {problem}")

    def require_version(self, newest: int) -> None:
        version = self.values.get("version", "1")
        if version not in [str(known) for known in range(1, newest + 1)]:
            problem = f"this release reads versions up to {newest}, not '{version}'"
            raise self.error(("version",), f"{problem}; upgrade robosoccer or correct the number")

    def validated(self, model: type[Model], values: Mapping[str, Any] | None = None) -> Model:
        """Returns the file as a `model`. Pass `values` if the file was merged onto defaults."""
        try:
            return model.model_validate(self.values if values is None else values)
        except ValidationError as error:
            self._name_another_kind(model)
            # A misspelt key also shows as a missing one; the misspelling is the cause.
            first = min(error.errors(), key=lambda detail: detail["type"] != "extra_forbidden")
            raise self.error(first["loc"], explain(first, model)) from None

    def _name_another_kind(self, model: type[BaseModel]) -> None:
        """Raises if the file has keys that mark another kind of file, and none that mark this."""
        marked = {kind: keys & self.values.keys() for kind, keys in _KINDS_BY_KEY.items()}
        if not any(keys & model.model_fields.keys() for keys in marked.values()):
            for kind in filter(marked.get, marked):
                raise UserError(f"{self.path} looks like {kind}") from None


def read_yaml(path: Path) -> YamlFile:
    return parse_yaml(read_text(path), path)


def parse_yaml(text: str, path: Path) -> YamlFile:
    """Parses YAML text. `path` is the file that errors name."""
    file = YamlFile(path)
    try:
        root = _BoundedLoader(text, path).get_single_node()
    except yaml.YAMLError as error:
        raise UserError(_syntax_message(path, text, error)) from None
    if isinstance(root, yaml.MappingNode):
        file.values = _plain(root, (), file)
    elif root is not None and root.value != "":
        raise file.error((), "expected `name: value` lines")
    return file


def write_atomically(path: Path, text: str) -> None:
    """Replaces `path` in one step, so that a crash or a full disk leaves the old file whole."""
    target = path.resolve()
    with (
        explaining_os_errors(f"cannot write {path}", "choose another place"),
        tempfile.TemporaryDirectory(dir=target.parent, prefix=".saving-") as folder,
    ):
        draft = Path(folder) / target.name
        with draft.open("w", encoding="utf-8") as stream:
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)


def explain(detail: ErrorDetails, model: type[BaseModel]) -> str:
    """Returns one of pydantic's errors in words that say what to write instead."""
    value = detail["input"]
    if detail["type"] == "extra_forbidden":
        known = _keys_at(model, detail["loc"][:-1])
        close = difflib.get_close_matches(str(detail["loc"][-1]), known, n=1)
        remedy = f"did you mean '{close[0]}'?" if close else f"use one of {', '.join(known)}"
        return f"unknown key; {remedy}"
    if detail["type"] == "missing":
        return "this key is missing; add it"
    if detail["type"] in ("model_type", "dict_type"):
        return "expected indented `name: value` lines under this key"
    if isinstance(value, str) and _DECIMAL_COMMA.fullmatch(value):
        return _point_not_comma(value)
    message = detail["msg"].removeprefix("Value error, ").replace("Input should", "should")
    message = message.split(", unable to parse")[0]
    if isinstance(value, dict) or detail["type"] == "value_error":
        return message
    return f"{message}, not {'empty' if value is None else repr(value)}"


def _point_not_comma(number: str) -> str:
    return f"write {number.replace(',', '.')} with a decimal point, not {number}"


def _keys_at(model: type[BaseModel], keys: KeyPath) -> list[str]:
    schema = model.model_json_schema()

    def resolved(node: dict[str, Any]) -> dict[str, Any]:
        node = node.get("anyOf", [node])[0]
        return schema["$defs"][node["$ref"].rsplit("/")[-1]] if "$ref" in node else node

    node = schema
    for key in keys:
        inner = node.get("properties", {}).get(key) or node.get("additionalProperties")
        node = resolved(inner or node.get("items", {}))
    return list(node.get("properties", {}))


def read_text(path: Path) -> str:
    """Reads a small text file, in whichever encoding an editor saved it."""
    with explaining_os_errors(f"cannot read {path}", "check the path"), path.open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    if (kind := kind_of_bytes(data)) not in _MAY_BE_TEXT:
        raise UserError(wrong_kind(path, kind, "a YAML file"))
    if len(data) > MAX_BYTES:
        raise UserError(f"{path} is over {MAX_BYTES // 1000} kB; is it the right file?")
    marked = [encoding for marks, encoding in _BYTE_ORDER_MARKS if data.startswith(marks)]
    if not marked and b"\0" in data[:2]:
        marked = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in marked or ["utf-8-sig", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        # Text pasted from a web page has no-break spaces; DOS editors end a file with Ctrl-Z.
        return text.replace("\ufeff", "").replace("\xa0", " ").rstrip("\x1a")
    raise UserError(f"{path} is not text that can be read; save it as UTF-8")


class _BoundedLoader(yaml.SafeLoader):
    """Refuses a file that is too deep or has too many values, before it is composed."""

    def __init__(self, text: str, path: Path) -> None:
        super().__init__(text)
        self._path, self._depth, self._values = path, 0, 0

    def compose_node(self, parent: yaml.Node | None, index: Any) -> Any:
        self._values += index is not None  # neither a key nor the root
        if self._values > MAX_VALUES:
            place = f"{self._path}, line {self.line + 1}"
            raise UserError(f"{place}: too many values; a file may have {MAX_VALUES:,} at most")
        return super().compose_node(parent, index)

    def get_event(self) -> Any:
        event = super().get_event()
        self._depth += isinstance(event, yaml.CollectionStartEvent)
        self._depth -= isinstance(event, yaml.CollectionEndEvent)
        if self._depth > MAX_DEPTH:
            place = f"{self._path}, line {event.start_mark.line + 1}"
            raise UserError(f"{place}: nested more than {MAX_DEPTH} deep; flatten it")
        return event


def _syntax_message(path: Path, text: str, error: yaml.YAMLError) -> str:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return f"{path} has characters that are not text; save it as UTF-8"
    place = f"{path}, line {error.problem_mark.line + 1}"
    if text[error.problem_mark.index : error.problem_mark.index + 1] == "\t":
        return f"{place}: YAML does not allow a tab here; use spaces"
    return f"{place}: {error.problem}; check the indentation, colons and quotes around this line"


def _plain(node: yaml.Node, keys: KeyPath, file: YamlFile) -> Any:
    # Aliases can make a small file deep or huge.
    if len(keys) > MAX_DEPTH or len(file.lines) > MAX_VALUES:
        raise file.error(
            keys[:1], "its aliases expand to too many values; write out those you need"
        )
    if isinstance(node, yaml.MappingNode):
        return _plain_mapping(node, keys, file)
    if isinstance(node, yaml.SequenceNode):
        for index, item in enumerate(node.value):
            file.lines[(*keys, index)] = item.start_mark.line + 1
        return [_plain(item, (*keys, index), file) for index, item in enumerate(node.value)]
    return None if node.tag.endswith(":null") else node.value


def _plain_mapping(node: yaml.MappingNode, keys: KeyPath, file: YamlFile) -> dict[str, Any]:
    inherited: dict[str, Any] = {}
    values: dict[str, Any] = {}
    for key_node, value_node in node.value:
        key = str(key_node.value).strip().lower()
        first_line = file.lines.get((*keys, key))
        file.lines[(*keys, key)] = key_node.start_mark.line + 1
        if key in values:
            raise file.error((*keys, key), f"already set on line {first_line}; keep one of the two")
        value = _plain(value_node, (*keys, key), file)
        if node.flow_style and values and key.isdecimal() and value is None:
            last, whole = values.popitem()  # between braces, a comma begins a new key
            raise file.error((*keys, last), _point_not_comma(f"{whole},{key}"))
        if key == "<<" and isinstance(value, dict):
            inherited |= value
        else:
            values[key] = value
    return inherited | values
