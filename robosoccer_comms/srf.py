"""Reads and sets up a Ciseco SRF radio through its AT commands.

The key is written to the radio and nowhere else: no message quotes a command's argument or a reply.
"""

import contextlib
import re
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from robosoccer_comms.transports import Transport, open_transport
from robosoccer_core.errors import UserError
from robosoccer_core.urls import without_password

FACTORY_BAUD = 9600
BAUDS = (115200, 57600, 38400, FACTORY_BAUD)
GUARD_TIME = 1.1  # s of silence on each side of the guard characters; the radio wants 1
_REPLY_TIME = 0.7  # s
_REPLY = re.compile(rb"(.*?)(OK|ERR)\r", re.DOTALL)
_KEY = re.compile(r"[0-9A-Fa-f]{32}")
_LONGEST_REPLY = 256  # bytes
_UNSAVED = "nothing was saved, so unplug the radio and try again"


class Setup(NamedTuple):
    channel: int
    pan: int
    encrypted: bool
    baud: int

    def __str__(self) -> str:
        encryption = "encrypted" if self.encrypted else "not encrypted"
        return f"channel {self.channel:02X}, PAN {self.pan:04X}, {encryption}, {self.baud} baud"


@dataclass(frozen=True)
class Changes:
    """New values for a radio. None leaves one as it is."""

    channel: int | None = None
    pan: int | None = None
    encrypted: bool | None = None
    baud: int | None = None
    key: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if not 0 <= (self.channel or 0) <= 0xFF:
            raise UserError("the channel is out of range; give 00 to FF")
        if not 0 <= (self.pan or 0) <= 0xEFFF:
            raise UserError("the PAN is out of range; give 0000 to EFFF")
        if self.baud not in (None, *BAUDS):
            raise UserError(f"{self.baud} baud is not offered; use {', '.join(map(str, BAUDS))}")
        if self.key is not None and not _KEY.fullmatch(self.key):
            raise UserError(
                "the key is not 32 hexadecimal digits; `openssl rand -hex 16` makes such a key"
            )


class NoRadioError(UserError):
    """The port opened, but nothing on it entered command mode."""


_REGISTERS = {
    "channel": ("ATCN", "{:02X}"),
    "pan": ("ATID", "{:04X}"),
    "encrypted": ("ATEE", "{:d}"),
    "baud": ("ATBD", "{:X}"),
}


def read_setup(port: str, bauds: Sequence[int] = BAUDS, guard: str = "+") -> tuple[Setup, int]:
    """Returns the radio's values, and the speed at which it answered. Nothing is changed."""
    with _command_mode(port, bauds, guard) as radio:
        return radio.read(), radio.baud


def change_setup(
    port: str, changes: Changes, bauds: Sequence[int] = BAUDS, guard: str = "+"
) -> Setup:
    """Saves and applies the changes, if they read back as they were written."""
    wanted = {name: value for name in _REGISTERS if (value := getattr(changes, name)) is not None}
    with _command_mode(port, bauds, guard) as radio:
        if changes.key:
            radio.ask("ATEK", changes.key.upper())
        for name, value in wanted.items():
            command, form = _REGISTERS[name]
            radio.ask(command, form.format(value))
        setup = radio.read()
        for name, value in wanted.items():
            if getattr(setup, name) != value:
                raise UserError(f"the radio did not keep its new {name} value; {_UNSAVED}")
        radio.ask("ATWR")
        radio.ask("ATAC", remedy="the changes were saved, so unplug the radio to apply them")
        if changes.baud:
            radio.open(changes.baud)
        return setup


class _Radio:
    def __init__(self, name: str) -> None:
        self._name, self.shown = name, without_password(name)
        self._port: Transport | None = None
        self.baud = 0

    def open(self, baud: int) -> None:
        self.close()
        self._port, self.baud = open_transport(self._name, baud, named=True), baud

    def close(self) -> None:
        if self._port:
            self._port.close()
        self._port = None

    def enter_command_mode(self, guard: str) -> bool:
        time.sleep(GUARD_TIME)
        return self.exchange(guard * 3, GUARD_TIME + _REPLY_TIME) is not None

    def read(self) -> Setup:
        values = []
        for command, _ in _REGISTERS.values():
            try:
                values.append(int(self.ask(command), 16))
            except ValueError:
                raise UserError(f"the answer to {command} is no number; is this an SRF?") from None
        channel, pan, encrypted, baud = values
        return Setup(channel, pan, bool(encrypted), baud)

    def ask(self, command: str, argument: str = "", remedy: str = _UNSAVED) -> bytes:
        reply = self.exchange(f"{command}{argument}\r", _REPLY_TIME)
        if reply is None or reply[2] == b"ERR":
            problem = "did not answer" if reply is None else "refused"
            raise UserError(f"the radio {problem} {command}; {remedy}")
        return reply[1].strip()

    def exchange(self, text: str, timeout: float) -> re.Match[bytes] | None:
        port, received = self._port, b""
        if port is None:
            return None
        deadline = time.monotonic() + timeout
        try:
            while port.read_within(0) and time.monotonic() < deadline:
                pass  # discards what robots said earlier
            port.write(text.encode())
            while (left := deadline - time.monotonic()) > 0:
                received = (received + port.read_within(left))[-_LONGEST_REPLY:]
                if reply := _REPLY.match(received):
                    return reply
        except OSError:
            raise UserError(f"{self.shown} has gone; plug the radio in and try again") from None
        return None


@contextlib.contextmanager
def _command_mode(name: str, bauds: Sequence[int], guard: str) -> Iterator[_Radio]:
    if not re.fullmatch("[!-~]", guard):
        raise UserError("the guard must be one printable character, such as +")
    with contextlib.closing(_Radio(name)) as radio:
        for baud in dict.fromkeys(bauds):
            radio.open(baud)
            if radio.enter_command_mode(guard):
                break
        else:
            raise NoRadioError(
                f"no SRF radio answers {guard * 3} on {radio.shown}; check that this is the "
                "radio's port, and give --guard if its guard character was changed"
            )
        try:
            yield radio
        finally:
            with contextlib.suppress(UserError):  # it also leaves by itself, after a few seconds
                radio.exchange("ATDN\r", _REPLY_TIME)
