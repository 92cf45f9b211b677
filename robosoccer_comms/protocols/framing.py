"""The packets of `rf` and `rf-2016`: <target><source><base64 payload><checksum>CRLF."""

import binascii
import re
from typing import NamedTuple

from robosoccer_comms.driver import Severity

HOST = "c"
DEBUG = "d"
ERROR = "e"
MAX_LINE = 64
MAX_PAYLOAD = 43

_DIGITS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_VALUES = bytes.maketrans(_DIGITS, bytes(range(len(_DIGITS))))
_PACKET = re.compile(rb"([A-Za-z0-9+/]{2,60})([A-Za-z0-9+/]{2})\r")
_ACKNOWLEDGEMENT = re.compile(rb"([A-Za-z0-9+/])\$([A-Za-z0-9+/]{2})\r")
_ACKNOWLEDGEMENT_SIZE = 5
_SEVERITIES = {DEBUG: Severity.DEBUG, ERROR: Severity.ERROR}


class Packet(NamedTuple):
    target: str
    source: str
    payload: bytes

    def encode(self) -> bytes:
        if len(self.payload) > MAX_PAYLOAD:
            raise ValueError(f"a packet holds {MAX_PAYLOAD} bytes, not {len(self.payload)}")
        digits = binascii.b2a_base64(self.payload).rstrip(b"=\n")
        text = (self.target + self.source).encode() + digits
        return text + checksum(text) + b"\r\n"


class Acknowledgement(NamedTuple):
    target: str
    checksum: bytes

    @classmethod
    def of(cls, packet: Packet) -> "Acknowledgement":
        return cls(packet.source, packet.encode()[-4:-2])

    def encode(self) -> bytes:
        return self.target.encode() + b"$" + self.checksum + b"\r\n"


def checksum(text: bytes) -> bytes:
    """Returns the XOR of the digits at even places, then at odd places, for up to 64 digits."""
    # Folding one large number in halves is several times faster than a loop over the digits.
    folded = int.from_bytes(text.translate(_VALUES), "little")
    for half in (256, 128, 64, 32, 16):
        folded ^= folded >> half
    return bytes((_DIGITS[folded & 63], _DIGITS[folded >> 8 & 63]))


class Deframer:
    """Finds packets in a stream, however it is split, and skips whatever is malformed."""

    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[Packet | Acknowledgement]:
        *lines, rest = (self._unfinished + data).split(b"\n")
        self._unfinished = rest[-MAX_LINE:]  # still too long to be a packet
        return [found for line in lines if (found := _parse(line))]


class PacketReader:
    def __init__(self) -> None:
        self._deframer = Deframer()

    def feed(self, data: bytes) -> list[tuple[str | None, Packet | Acknowledgement]]:
        """Returns each packet with its source, and each acknowledgement, which names none."""
        found = self._deframer.feed(data)
        return [(each.source if isinstance(each, Packet) else None, each) for each in found]


def robot_log(packet: Packet) -> tuple[Severity, str] | None:
    """Returns the debug or error message in a packet, if that is what it holds."""
    if packet.target not in _SEVERITIES:
        return None
    text = packet.payload.decode(errors="replace")
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return _SEVERITIES[packet.target], printable.strip()


def _parse(line: bytes) -> Packet | Acknowledgement | None:
    if match := _PACKET.fullmatch(line):
        text = match[1]
        digits = text[2:]
        if len(digits) % 4 == 1 or checksum(text) != match[2]:
            return None
        payload = binascii.a2b_base64(digits + b"=" * (-len(digits) % 4))
        return Packet(chr(text[0]), chr(text[1]), payload)
    # Noise before it is forgiven, since a missed one has the program resent and run again.
    if match := _ACKNOWLEDGEMENT.fullmatch(line[-_ACKNOWLEDGEMENT_SIZE:]):
        return Acknowledgement(match[1].decode(), match[2])
    return None
