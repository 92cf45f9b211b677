"""Where the nodes of one match keep their ports, and what must outlive a node's restart."""

import json
import os
from pathlib import Path
from typing import Any
from urllib.parse import quote

from robosoccer_core.errors import UserError
from robosoccer_core.resources import private_directory, temporary_directory

_IN_MEMORY = Path("/dev/shm")
_HIGHEST_DOMAIN = 232


def chosen_domain() -> int | None:
    """Returns ROS_DOMAIN_ID, if that is set."""
    text = os.environ.get("ROS_DOMAIN_ID", "").strip()
    if text and not (text.isdecimal() and int(text) <= _HIGHEST_DOMAIN):
        raise UserError(f"ROS_DOMAIN_ID is '{text}'; use a number from 0 to {_HIGHEST_DOMAIN}")
    return int(text) if text else None


def run_folder(domain: int | None = None) -> Path:
    """Returns the folder for a ROS domain; by default, for the one that this process is in."""
    in_memory = os.access(_IN_MEMORY, os.W_OK)
    own = private_directory(_IN_MEMORY) if in_memory else temporary_directory()
    number = chosen_domain() or 0 if domain is None else domain
    folder = own / f"domain-{number}"
    folder.mkdir(exist_ok=True)
    return folder


def simulated_port(name: str, domain: int | None = None) -> Path:
    """Returns the link to the pty that stands for a port called `sim` or `sim:NAME`."""
    return run_folder(domain) / f"port-{quote(name, safe='')}"


class StateStore:
    """Stores one owner's JSON values, a file for each. With no folder, it stores nothing."""

    def __init__(self, folder: Path | None, owner: str) -> None:
        self._folder, self._owner = folder, owner

    def save(self, what: str, value: Any) -> None:
        if self._folder:
            draft = self._folder / f"{self._owner}.draft"
            draft.write_text(json.dumps(value))
            draft.replace(self._folder / f"{self._owner}-{what}.json")

    def load(self, what: str) -> Any:
        file = self._folder / f"{self._owner}-{what}.json" if self._folder else None
        return json.loads(file.read_text()) if file and file.exists() else None
