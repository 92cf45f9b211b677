"""Gives a match a ROS domain of its own, and keeps its traffic where the settings say."""

import os
import shutil
import socket
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from robosoccer_bringup.dds_profile import (
    loopback_profile,
    profile_with_peers,
    with_small_segment,
    without_shared_memory,
)
from robosoccer_bringup.ros_environment import (
    PROFILES,
    log_environment,
    require_keystore,
    uses_fast_dds,
)
from robosoccer_core.errors import UserError
from robosoccer_core.run_folder import StateStore, chosen_domain, run_folder

_DOMAINS = range(102)  # higher ones have ports that Linux hands out to other programs
_RESTART_PROFILE = "ROBOSOCCER_RESTART_PROFILE"


class Domain:
    """Reserves a ROS domain: ROS_DOMAIN_ID if that is set, or else the first one with no match.

    A domain that is `shared` with other machines cannot be picked freely, so it defaults to 0.
    """

    def __init__(self, shared: bool = False) -> None:
        chosen = chosen_domain() or 0 if shared else chosen_domain()
        self._lock = socket.socket(socket.AF_UNIX, socket.SOCK_STREAM)
        number = next(filter(self._try_lock, _DOMAINS if chosen is None else [chosen]), None)
        if number is None:
            raise UserError(
                f"a match is already running in ROS domain {chosen}; end it, or set "
                "ROS_DOMAIN_ID to another number"
            )
        self.number: int = number
        shutil.rmtree(run_folder(number))  # a match that was killed leaves its files
        self.folder = run_folder(number)

    def release(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self._lock.close()

    def _try_lock(self, number: int) -> bool:
        """Binds an abstract socket, whose name is machine-wide and freed however its owner dies."""
        try:
            self._lock.bind(f"\0robosoccer-domain-{number}")
        except OSError:
            return False
        return True


def dds_environment(number: int, peers: Sequence[str] = ()) -> dict[str, str]:
    """Returns the variables for joining the domain. A user's own DDS profile is kept."""
    require_keystore()
    environment = {"ROS_DOMAIN_ID": str(number)} | log_environment()
    if not uses_fast_dds():
        environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
        environment |= {"ROS_STATIC_PEERS": ";".join(peers)} if peers else {}
    elif not os.environ.get(PROFILES):
        environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "SYSTEM_DEFAULT"
        environment[PROFILES] = str(_profile(number, peers))
        environment["SKIP_DEFAULT_XML_FILE"] = "1"  # one in the working folder would overrule it
    return environment


def join_domain() -> int:
    """Set this process up as a match in its domain would, and return that domain."""
    number = chosen_domain() or 0
    os.environ.update(dds_environment(number))
    return number


def without_pictures(environment: Mapping[str, str], folder: Path) -> dict[str, str]:
    """Returns the changes to a `dds_environment` for a process that sends only small messages."""
    if PROFILES not in environment:
        return {}
    profile = Path(environment[PROFILES]).read_text()
    small, again = folder / "fastdds_small.xml", folder / "fastdds_restart.xml"
    small.write_text(with_small_segment(profile))
    again.write_text(without_shared_memory(profile))
    return {PROFILES: str(small), _RESTART_PROFILE: str(again)}


def change_profile_if_restarted(command: Sequence[str]) -> None:
    """Leaves shared memory if this command has run before; launch does not tell it so."""
    if profile := os.environ.get(_RESTART_PROFILE):
        state = StateStore(Path(profile).parent, str(zlib.crc32(os.fsencode(" ".join(command)))))
        if state.recall("started"):
            os.environ[PROFILES] = profile
        state.keep("started", True)


def _profile(number: int, peers: Sequence[str]) -> Path:
    """Returns the domain's profile. A command such as `stop` finds that of the running match."""
    own = run_folder(number) / "fastdds.xml"
    if peers:
        own.write_text(profile_with_peers(peers))
    return own if own.exists() else loopback_profile()
