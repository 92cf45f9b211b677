"""The NXT's telegrams, and the integer messages in its mailboxes."""

import struct
from enum import IntEnum
from typing import NamedTuple

from robosoccer_core.errors import UserError

MAX_ARGUMENTS = 12
BUMPERS = ("front left", "front right", "left", "right", "rear")  # in the order of their ids
OK, EMPTY, NO_PROGRAM = 0x00, 0x40, 0xEC
START_PROGRAM, MESSAGE_WRITE, MESSAGE_READ = 0x00, 0x09, 0x13
ASK_BATTERY, BATTERY_REPLY = b"\x02\x00\x00\x0b", b"\x05\x00\x02\x0b\x00"

_REPLY, _NO_REPLY = 0x02, 0x80
_REPLY_HEADERS = frozenset(
    bytes((size, 0, _REPLY, opcode))
    for size, opcode in ((3, START_PROGRAM), (3, MESSAGE_READ), (64, MESSAGE_READ))
)
_CHECK_MODULUS = 8388593


class ToBrick(IntEnum):
    ACK, MOVE, SPIN, STOP, KICK, CURVED_MOVE, RESET = range(7)
    HELLO, ORDERS, POLL = 0x525310, 0x525311, 0x525313


class FromBrick(IntEnum):
    ACK, COLLISION, LOG = range(3)
    REPORT = 0x525312


class Message(NamedTuple):
    type: int
    arguments: tuple[int, ...] = ()

    def encode(self) -> bytes:
        count = len(self.arguments)
        if count > MAX_ARGUMENTS or not all(-(2**31) <= n < 2**31 for n in self.arguments):
            raise UserError(f"{self} does not fit; give up to {MAX_ARGUMENTS} 32-bit integers")
        return struct.pack(f">{count + 2}i", self.type, count, *self.arguments)

    @classmethod
    def decode(cls, data: bytes) -> "Message | None":
        if len(data) < 8 or len(data) % 4:
            return None
        kind, count, *arguments = struct.unpack(f">{len(data) // 4}i", data)
        return cls(kind, tuple(arguments)) if count == len(arguments) else None

    @classmethod
    def sealed(cls, kind: int, *arguments: int) -> "Message":
        """Returns a message whose last argument is a checksum of all before it."""
        check = 1
        for byte in struct.pack(f"<{len(arguments) + 2}i", kind, len(arguments) + 1, *arguments):
            check = (check * 251 + byte) % _CHECK_MODULUS
        return cls(kind, (*arguments, check))

    @property
    def intact(self) -> bool:
        return self == self.sealed(self.type, *self.arguments[:-1])


class Report(NamedTuple):
    """A report's arguments."""

    session: int
    sequence: int
    kick_number: int
    millivolts: int
    uptime: int  # ms
    tacho_a: int
    tacho_b: int
    tacho_c: int
    flags: int  # a bit for each bumper, then one for the tape
    light: int  # percent
    echo: int  # cm
    check: int


class Reply(NamedTuple):
    opcode: int
    status: int
    message: Message | None


def write_mailbox(message: Message) -> bytes:
    data = message.encode() + b"\0"
    return _frame(bytes((_NO_REPLY, MESSAGE_WRITE, 0, len(data))) + data)


def read_mailbox() -> bytes:
    return _frame(bytes((0, MESSAGE_READ, 10, 0, 1)))


def start_program() -> bytes:
    return _frame(bytes((0, START_PROGRAM)) + b"robosoccer.rxe".ljust(20, b"\0"))


def _frame(telegram: bytes) -> bytes:
    return len(telegram).to_bytes(2, "little") + telegram


class NxtReader:
    """Finds replies in a port's bytes, and finds its place again after damage."""

    def __init__(self) -> None:
        self._buffer = bytearray()

    def feed(self, data: bytes) -> list[tuple[str | None, Reply]]:
        buffer = self._buffer
        buffer += data
        replies: list[tuple[str | None, Reply]] = []
        while len(buffer) >= 4:
            if bytes(buffer[:4]) not in _REPLY_HEADERS:
                del buffer[0]
                continue
            end = 2 + buffer[0]
            if len(buffer) < end:
                break
            frame = bytes(buffer[:end])
            del buffer[:end]
            message = Message.decode(frame[7 : 6 + frame[6]]) if end > 6 else None
            replies.append((None, Reply(frame[3], frame[4], None if frame[4] else message)))
        return replies
