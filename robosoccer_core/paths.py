"""Paths as users write them: relative to the file that names them, or to the working folder."""

import os
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.urls import is_url


def expand_home(path: str | Path) -> Path:
    try:
        return Path(path).expanduser()
    except RuntimeError:
        raise UserError(
            f"{path} begins with ~NAME, but there is no such user; write ~/NAME"
        ) from None


def absolute_path(text: str, folder: Path, *, or_working_folder: bool = False) -> str:
    """Returns the path as seen from `folder`. A URL, or no text, stays as it is.

    With `or_working_folder`, what is not in `folder` but is in the working folder is found there.
    """
    if not text or is_url(text):
        return text
    written = expand_home(text)
    path = folder / written
    if or_working_folder and not os.path.lexists(path) and os.path.lexists(written):
        path = written
    return str(path.absolute())


def split_brain(name: str) -> tuple[str, str]:
    """Returns the file and class of `FILE.py:Class` or `FILE.py`. Other brains have neither."""
    name = name.strip()
    file, _, class_name = (name, "", "") if _is_python(name) else name.rpartition(":")
    return (file, class_name.strip()) if _is_python(file) else ("", "")


def absolute_brain(name: str, folder: Path) -> str:
    """Returns a brain's name, with its file as seen from `folder` or else the working folder."""
    file, class_name = split_brain(name)
    if not file:
        return name
    path = absolute_path(file, folder, or_working_folder=True)
    return f"{path}:{class_name}" if class_name else path


def _is_python(file: str) -> bool:
    return file.lower().endswith(".py")
