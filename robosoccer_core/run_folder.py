"""Where the nodes of one match keep their ports, and what must outlive a node's restart."""

import json
import os
import stat
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import quote

from robosoccer_core.errors import UserError

_IN_MEMORY = Path("/dev/shm")


def run_folder(domain: int | None = None) -> Path:
    """The folder for a ROS domain; by default, for the one that this process is in."""
    parent = _IN_MEMORY if os.access(_IN_MEMORY, os.W_OK) else Path(tempfile.gettempdir())
    own = parent / f"robosoccer-{os.getuid()}"
    own.mkdir(mode=0o700, exist_ok=True)
    found = own.lstat()
    if found.st_uid != os.getuid() or not stat.S_ISDIR(found.st_mode):
        raise UserError(f"{own} belongs to somebody else; have it removed")
    number = os.environ.get("ROS_DOMAIN_ID") or 0 if domain is None else domain
    folder = own / f"domain-{int(number)}"
    folder.mkdir(exist_ok=True)
    return folder


def simulated_port(name: str, domain: int | None = None) -> Path:
    """The link to the pty that stands for a port called `sim` or `sim:NAME`."""
    return run_folder(domain) / f"port-{quote(name, safe='')}"


class Memory:
    """One node's JSON values, each in a file of its own. With no folder, it forgets."""

    def __init__(self, folder: Path | None, owner: str) -> None:
        self._folder, self._owner = folder, owner

    def keep(self, what: str, value: Any) -> None:
        if self._folder:
            draft = self._folder / f"{self._owner}.draft"
            draft.write_text(json.dumps(value))
            draft.replace(self._folder / f"{self._owner}-{what}.json")

    def recall(self, what: str) -> Any:
        file = self._folder / f"{self._owner}-{what}.json" if self._folder else None
        return json.loads(file.read_text()) if file and file.exists() else None
