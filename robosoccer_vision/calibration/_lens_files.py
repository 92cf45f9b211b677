"""The syntax of lens files: YAML, `ros2 topic echo`, and cv::FileStorage's YAML, JSON and XML."""

import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from robosoccer_core.errors import UserError
from robosoccer_core.yaml_file import YamlFile, parse_yaml, read_text

# OpenCV's directive, which is not YAML's, and the comments in its JSON.
_NOT_YAML = re.compile(r"^(%YAML|\s*//).*", re.MULTILINE)
_END_OF_MESSAGE = re.compile(r"^---\s*$", re.MULTILINE)
_FIRST_VALUE = re.compile(r"^[^#\s]", re.MULTILINE)


def read_lens_file(path: Path) -> YamlFile:
    """Returns the file's values; of several messages, the first one's."""
    text = "\n".join(read_text(path).splitlines())
    if not text.strip():
        raise UserError(f"{path} is empty; save the lens again")
    if text.lstrip().startswith("<"):
        return _from_xml(text, path)
    return parse_yaml(_first_document(_NOT_YAML.sub("", text)), path)


def _first_document(text: str) -> str:
    """Returns the first YAML document, with its line numbers kept for errors."""
    start = 0
    for marker in _END_OF_MESSAGE.finditer(text):
        if _FIRST_VALUE.search(text[start : marker.start()]):
            return text[: marker.start()]
        start = marker.end()
    return text


def _from_xml(text: str, path: Path) -> YamlFile:
    try:
        root = ElementTree.fromstring(text.strip())
    except ElementTree.ParseError as error:
        raise UserError(f"{path} is damaged XML ({error}); save the lens again") from None
    return YamlFile(path, {entry.tag.lower(): _entry(entry) for entry in root})


def _entry(element: ElementTree.Element) -> Any:
    if len(element):
        return {part.tag.lower(): _words(part) for part in element}
    return _words(element)


def _words(element: ElementTree.Element) -> str | list[str]:
    words = (element.text or "").replace('"', "").split()
    return words[0] if len(words) == 1 else words
