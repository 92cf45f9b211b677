"""Fast DDS profiles that never multicast: for one machine, and for named peers."""

import re
import socket
from collections.abc import Sequence
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.resources import share_directory

_LOOPBACK = "127.0.0.1"
_SMALL_SEGMENT = 1 << 20  # bytes

# Fast DDS asks again for a lost message after 3 s, which is too long for an emergency stop.
_QUICK_REPAIR = """\
    <data_writer profile_name="robosoccer_writer" is_default_profile="true">
      <times><heartbeatPeriod><sec>0</sec><nanosec>20000000</nanosec></heartbeatPeriod></times>
    </data_writer>
"""
_QUICK_REUNION = "<leaseAnnouncement><sec>1</sec></leaseAnnouncement>"


def loopback_profile() -> Path:
    return share_directory() / "config" / "fastdds_loopback.xml"


def profile_with_peers(peers: Sequence[str]) -> str:
    """The loopback profile, opened to the peers on only the interfaces that lead to them."""
    ours, theirs = (set(each) - {_LOOPBACK} for each in zip(*map(_route, peers), strict=True))
    text = loopback_profile().read_text()
    for before, lines in (
        ("</interfaceWhiteList>", [f"<address>{address}</address>" for address in sorted(ours)]),
        ("</metatrafficUnicastLocatorList>", map(_locator, sorted(ours))),
        ("</initialPeersList>", map(_locator, sorted(theirs))),
        ("</discovery_config>", [_QUICK_REUNION]),
        ("</profiles>", [_QUICK_REPAIR]),
    ):
        text = text.replace(before, "".join(lines) + before)
    return text


def with_small_segment(profile: str) -> str:
    """For a process that sends no pictures. A segment takes all its memory at once."""
    return re.sub(r"(?<=<segment_size>)\d+", str(_SMALL_SEGMENT), profile)


def _locator(address: str) -> str:
    return f"<locator><udpv4><address>{address}</address></udpv4></locator>"


def _route(peer: str) -> tuple[str, str]:
    """Our address towards a peer, and its own. Connecting a UDP socket sends nothing."""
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
