"""Where the presets, profiles and firmware sources are, however the package was installed."""

import os
from functools import cache
from pathlib import Path


@cache
def share_directory() -> Path:
    """The folder that holds `package.xml`, `config/` and `firmware/`."""
    here = Path(__file__).resolve().parent
    installed = (prefix / "share" / "robosoccer" for prefix in here.parents)
    for folder in (here.parent, *installed):
        if (folder / "package.xml").is_file() and (folder / "config").is_dir():
            return folder
    raise FileNotFoundError(f"no share/robosoccer folder above {here}; reinstall robosoccer")


def cache_directory() -> Path:
    chosen = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (chosen if chosen.is_absolute() else Path.home() / ".cache") / "robosoccer"
