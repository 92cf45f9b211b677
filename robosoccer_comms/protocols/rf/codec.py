"""The messages of `rf`. Each is the payload of one packet, and ends in a CRC-32."""

import struct
import zlib
from enum import IntEnum
from random import Random
from typing import NamedTuple

from robosoccer_comms.protocols.framing import HOST, MAX_PAYLOAD, Packet
from robosoccer_core.commands import Grabber
from robosoccer_core.firmware.core_config import FULL_POWER
from robosoccer_core.geometry import Vec

_HELLO, _WELCOME, _ORDERS, _REPORT = range(0x10, 0x14)
_VELOCITY, _KICK, _GRAB, _PROGRAM, _PROBE = range(0x20, 0x25)
_HAS_BALL_SENSOR, _HAS_BALL = 0x01, 0x02

_CRC_SIZE = 4
_HELLO_FIELDS = struct.Struct("<BI")
_WELCOME_FIELDS = struct.Struct("<BIHB")
_ORDERS_HEADER = struct.Struct("<BHH")
_REPORT_FIELDS = struct.Struct("<BHHBBH")
_VELOCITY_FIELDS = struct.Struct("<Bhhh")
_KICK_FIELDS = struct.Struct("<BBH")
_PROGRAM_HEADER = struct.Struct("<BB")
_PROBE_FIELDS = struct.Struct("<BBh")
_COUNTS = struct.Struct("<4H")
_NO_OPCODES = range(_HELLO, 0xF0)  # the 2016 robot has test instructions above these
_BYTECODE_FIRST_DIGITS = frozenset(b"ABC")

MAX_PROGRAM = MAX_PAYLOAD - _ORDERS_HEADER.size - _PROGRAM_HEADER.size - _CRC_SIZE
SEQUENCES = 1 << 16


class Outcome(IntEnum):
    DONE = 0
    NO_SESSION = 1  # nothing was obeyed; say hello
    BUSY = 2  # the kick or program was not taken yet; the rest was
    REFUSED = 3


class Welcome(NamedTuple):
    nonce: int
    session: int
    version: int


class Report(NamedTuple):
    session: int
    sequence: int
    outcome: int
    has_ball: bool | None
    battery: float | None  # V
    counts: tuple[int, ...] = ()  # after a probe: each wheel's ticks so far, modulo 65536


def new_nonce(address: str, random: Random) -> int:
    """Returns a nonce whose hello is far from any plain program.

    A hello may reach a robot that accepts plain bytecode. This one has no byte that is an opcode
    and no digit that can begin a program, so losing or repeating parts of it never makes one.
    """
    while True:
        nonce = random.getrandbits(32)
        packet = hello(address, nonce)
        no_opcode = all(byte in _NO_OPCODES for byte in packet.payload)
        if no_opcode and _BYTECODE_FIRST_DIGITS.isdisjoint(packet.encode()[1:]):
            return nonce


def hello(address: str, nonce: int) -> Packet:
    return seal(address, HOST, _HELLO_FIELDS.pack(_HELLO, nonce))


def orders(address: str, session: int, sequence: int, instructions: bytes = b"") -> Packet:
    """Returns a packet of any of a velocity, a kick, a grab and a program, in that order."""
    return seal(address, HOST, _ORDERS_HEADER.pack(_ORDERS, session, sequence) + instructions)


def velocity(linear: Vec, spin: float) -> bytes:
    x, y = linear
    return _VELOCITY_FIELDS.pack(_VELOCITY, round(x * 1000), round(y * 1000), round(spin * 1000))


def kick(number: int, seconds: float) -> bytes:
    return _KICK_FIELDS.pack(_KICK, number, max(1, round(seconds * 1000)))


def grab(grabber: Grabber) -> bytes:
    return bytes((_GRAB, grabber))


def program(number: int, bytecode: bytes) -> bytes:
    return _PROGRAM_HEADER.pack(_PROGRAM, number) + bytecode


def probe(motor: int, power: float) -> bytes:
    """Returns an instruction, sent alone, that runs one motor open-loop at up to 0.62 power."""
    return _PROBE_FIELDS.pack(_PROBE, motor, round(power * FULL_POWER))


def seal(target: str, source: str, message: bytes) -> Packet:
    return Packet(target, source, message + _crc(target, source, message))


def decode_reply(packet: Packet) -> Welcome | Report | None:
    """Returns the reply, or None if it is damaged or unknown. Later, extra fields are skipped."""
    message, crc = packet.payload[:-_CRC_SIZE], packet.payload[-_CRC_SIZE:]
    if crc != _crc(packet.target, packet.source, message):
        return None
    if len(message) >= _REPORT_FIELDS.size and message[0] == _REPORT:
        _, session, sequence, outcome, flags, millivolts = _REPORT_FIELDS.unpack_from(message)
        has_ball = bool(flags & _HAS_BALL) if flags & _HAS_BALL_SENSOR else None
        rest = message[_REPORT_FIELDS.size :]
        counts = _COUNTS.unpack_from(rest) if len(rest) >= _COUNTS.size else ()
        return Report(session, sequence, outcome, has_ball, millivolts / 1000 or None, counts)
    if len(message) >= _WELCOME_FIELDS.size and message[0] == _WELCOME:
        return Welcome(*_WELCOME_FIELDS.unpack_from(message)[1:])
    return None


def _crc(target: str, source: str, message: bytes) -> bytes:
    return zlib.crc32((target + source).encode() + message).to_bytes(_CRC_SIZE, "little")
