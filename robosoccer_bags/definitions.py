"""Message definitions, as a bag stores them for readers that lack the packages."""

import importlib
import os
import re
from pathlib import Path

_DIVIDER = "=" * 80
_NESTED_FIELD = re.compile(r"^[ \t]*(?:(\w+)/(?:msg/)?)?([A-Z]\w*)(?:\[[^\]]*\])?[ \t]+\w", re.M)


def message_definition(message_type: str) -> str:
    """Returns the .msg file of a type such as std_msgs/msg/Header, and those that it nests."""
    package, *_, name = message_type.split("/")
    types, texts = [(package, name)], list[str]()
    for package, name in types:  # grows on the way
        text = _find(package, name).read_text(encoding="utf-8")
        texts.append(f"{_DIVIDER}\nMSG: {package}/{name}\n{text}" if texts else text)
        for other_package, other in _NESTED_FIELD.findall(text):
            if (nested := (other_package or package, other)) not in types:
                types.append(nested)
    return "\n".join(texts)


def _find(package: str, name: str) -> Path:
    # ROS from wheels sets no variable; its prefix is one of the folders above the Python package.
    above = Path(importlib.import_module(package).__path__[0]).parents
    sourced = map(Path, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep))
    for prefix in (*above, *sourced):
        if (file := Path(prefix, "share", package, "msg", f"{name}.msg")).is_file():
            return file
    raise FileNotFoundError(f"{package}/msg/{name}.msg is not installed")
