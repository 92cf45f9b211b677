"""Where the presets, profiles and firmware sources are, and where files may be written."""

import os
import stat
import tempfile
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

from robosoccer_core.errors import UserError

_KEPT_OVER_A_REBOOT = Path("/var/tmp")


@cache
def share_directory() -> Path:
    """The folder that holds `package.xml`, `config/` and `firmware/`."""
    here = Path(__file__).resolve().parent
    installed = (prefix / "share" / "robosoccer" for prefix in here.parents)
    for folder in (here.parent, *installed):
        if (folder / "package.xml").is_file() and (folder / "config").is_dir():
            return folder
    raise FileNotFoundError(f"no share/robosoccer folder above {here}; reinstall robosoccer")


def release_version() -> str:
    """Returns the version in package.xml, which setup.py reads too."""
    return ElementTree.parse(share_directory() / "package.xml").findtext("version", "").strip()


def cache_directory() -> Path:
    """Returns the folder for what can be made again: a temporary one if XDG's is unwritable."""
    return _xdg_directory("XDG_CACHE_HOME", "~/.cache") or temporary_directory() / "cache"


def state_directory() -> Path:
    """Returns the folder for what must outlive a reboot: in /var/tmp if XDG's is unwritable."""
    if usual := _xdg_directory("XDG_STATE_HOME", "~/.local/state"):
        return usual
    lasting = is_writable(_KEPT_OVER_A_REBOOT)
    return (private_directory(_KEPT_OVER_A_REBOOT) if lasting else temporary_directory()) / "state"


def temporary_directory() -> Path:
    return private_directory(Path(tempfile.gettempdir()))


def private_directory(parent: Path) -> Path:
    """Returns this user's own folder in one that all users share."""
    own = parent / f"robosoccer-{os.getuid()}"
    own.mkdir(mode=0o700, exist_ok=True)
    found = own.lstat()
    if found.st_uid != os.getuid() or not stat.S_ISDIR(found.st_mode):
        raise UserError(f"{own} belongs to somebody else; have it removed")
    return own


def is_writable(folder: Path) -> bool:
    """Makes the folder and writes to it, since permissions say nothing of a full disk."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"\0")
    except OSError:
        return False
    return True


def _xdg_directory(variable: str, default: str) -> Path | None:
    chosen = Path(os.environ.get(variable, ""))
    if not chosen.is_absolute():
        chosen = Path(os.path.expanduser(default))  # noqa: PTH111 (there may be no home)
    elif os.path.exists(chosen) and not chosen.is_dir():  # noqa: PTH110 (it may be unreadable)
        raise UserError(f"{variable} is {chosen}, which is no folder; name one, or unset it")
    folder = chosen / "robosoccer"
    return folder if folder.is_absolute() and is_writable(folder) else None
