"""Fast DDS profiles that never multicast: for one machine, and for named peers."""

import os
import re
import socket
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from robosoccer_bringup.ros_environment import PROFILES
from robosoccer_core.errors import UserError
from robosoccer_core.resources import share_directory
from robosoccer_core.run_folder import StateStore

_RESTART_PROFILE = "ROBOSOCCER_RESTART_PROFILE"
_LOOPBACK = "127.0.0.1"
_SMALL_SEGMENT = 1 << 20  # bytes of shared memory, which Fast DDS takes all at once
_SHARED_MEMORY = r"(<userTransports>\s*)<transport_id>shared_memory</transport_id>"
# Each announcement goes to this many ports of every peer, so they are fewer and rarer than on
# loopback. Two processes meet if either was among the first that many on its machine.
_PORTS_OF_A_PEER = 14
_ANNOUNCE_EVERY_NS = 950_000_000

# Fast DDS asks again for a lost message after 3 s, which is too long for an emergency stop.
_QUICK_REPAIR_NS = 20_000_000
# Every process writes these to every other. Quick repair of them floods the network at the start.
_BROADCAST_TOPICS = ("ros_discovery_info", "/rosout", "/parameter_events", "/diagnostics")
_SLOW_REPAIR_NS = 900_000_000


def loopback_profile() -> Path:
    return share_directory() / "config" / "fastdds_loopback.xml"


def profile_with_peers(peers: Sequence[str]) -> str:
    """Returns the loopback profile, opened to the peers on only the interfaces towards them."""
    ours, theirs = (set(each) - {_LOOPBACK} for each in zip(*map(_route, peers), strict=True))
    text = loopback_profile().read_text()
    text = _with_numbers(text, maxInitialPeersRange=_PORTS_OF_A_PEER, nanosec=_ANNOUNCE_EVERY_NS)
    for before, lines in (
        ("</interfaceWhiteList>", [f"<address>{address}</address>" for address in sorted(ours)]),
        ("</metatrafficUnicastLocatorList>", map(_locator, sorted(ours))),
        ("</initialPeersList>", map(_locator, sorted(theirs - ours))),
        ("</profiles>", [_writer("robosoccer", _QUICK_REPAIR_NS, is_default=True)]),
        ("</profiles>", [_writer(topic, _SLOW_REPAIR_NS) for topic in _BROADCAST_TOPICS]),
    ):
        text = text.replace(before, "".join(lines) + before)
    return text


def without_pictures(environment: Mapping[str, str], folder: Path) -> dict[str, str]:
    """Returns the changes to a `dds_environment` for a process that sends only small messages."""
    if PROFILES not in environment:
        return {}
    profile = Path(environment[PROFILES]).read_text()
    small, again = folder / "fastdds_small.xml", folder / "fastdds_restart.xml"
    small.write_text(_with_numbers(profile, segment_size=_SMALL_SEGMENT))
    again.write_text(re.sub(_SHARED_MEMORY, r"\1", profile))
    return {PROFILES: str(small), _RESTART_PROFILE: str(again)}


def change_profile_if_restarted(command: Sequence[str]) -> None:
    """Leaves shared memory for the slower sockets if this command has run before in the match.

    Fast DDS does not always notice that a listener on shared memory has died. Its senders then keep
    to the old port, and a successor that listened there would hear nothing.
    """
    if profile := os.environ.get(_RESTART_PROFILE):
        state = StateStore(Path(profile).parent, str(zlib.crc32(os.fsencode(" ".join(command)))))
        if state.load("started"):  # launch does not tell a process that it is a restart
            os.environ[PROFILES] = profile
        state.save("started", True)


def _with_numbers(profile: str, **numbers: int) -> str:
    for tag, number in numbers.items():
        profile = re.sub(rf"(?<=<{tag}>)\d+", str(number), profile)
    return profile


def _writer(name: str, heartbeat_ns: int, is_default: bool = False) -> str:
    """Returns a writer profile. A publisher takes that of its topic, or else the default one."""
    period = f"<heartbeatPeriod><sec>0</sec><nanosec>{heartbeat_ns}</nanosec></heartbeatPeriod>"
    naming = f'profile_name="{name}" is_default_profile="{str(is_default).lower()}"'
    return f"<data_writer {naming}><times>{period}</times></data_writer>"


def _locator(address: str) -> str:
    return f"<locator><udpv4><address>{address}</address></udpv4></locator>"


def _route(peer: str) -> tuple[str, str]:
    """Returns our address towards a peer, and its own. Connecting a UDP socket sends nothing."""
    try:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            probe.connect((peer, 7400))
            return probe.getsockname()[0], probe.getpeername()[0]
    except (OSError, UnicodeError, TypeError) as error:
        cause = getattr(error, "strerror", error)
        raise UserError(
            f"network.peers: cannot reach '{peer}': {cause}; give an IPv4 address or host name "
            "on a network that this machine has joined"
        ) from None
