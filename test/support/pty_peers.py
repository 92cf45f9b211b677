"""Devices at the far end of a pty: an SRF radio, an Uno's bootloader, and any microcontroller."""

import select
import termios
import threading
import time

from robosoccer_sim.virtual_port import VirtualPort


class PtyPeer:
    """Silent, unless a subclass answers."""

    def __init__(self, link):
        self.link, self.received = link, b""
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self):
        self.port = VirtualPort(self.link)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._thread.join()
        self.port.close()

    def answer(self, data):
        return b""

    def _serve(self):
        while not self._closing.is_set():
            select.select([self.port], [], [], 0.005)
            data = self.port.read()
            self.received += data
            self.port.write(self.answer(data))


class McuPeer(PtyPeer):
    """Firmware in real time, which notes whether any motor ever had power."""

    def __init__(self, link, mcu, wheels=3):
        super().__init__(link)
        self.mcu, self.powered, self._ticks = mcu, False, [0] * wheels
        self._due = time.monotonic()

    def answer(self, data):
        self.mcu.write(data)
        while self._due <= time.monotonic():
            wheels, *tools = self.mcu.step(10, self._ticks, False)
            self.powered |= any((*wheels, *tools))
            self._due += 0.01
        return self.mcu.read()


class Srf(PtyPeer):
    """Insists on its speed, and on silence around the guard characters."""

    def __init__(self, link, guard_time, baud=115200, guard=b"+"):
        super().__init__(link)
        self.saved = {"CN": "00", "ID": "5AA5", "EE": "0", "EK": "", "BD": f"{baud:X}"}
        self.values, self.baud = dict(self.saved), baud
        self.in_command_mode = False
        self.refuses = self.forgets = None  # a register's name
        self._guard, self._guard_time = guard * 3, guard_time
        self._pending, self._heard_at, self._knocked = b"", float("-inf"), False

    def answer(self, data):
        quiet = time.monotonic() - self._heard_at >= self._guard_time
        if not data:
            if self._knocked and quiet:
                self._knocked, self.in_command_mode = False, True
                return b"OK\r"
            return b""
        self._heard_at = time.monotonic()
        if termios.tcgetattr(self.port)[5] != getattr(termios, f"B{self.baud}"):
            return b"\xf0\x00"
        if not self.in_command_mode:
            self._knocked = quiet and data == self._guard
            return b""
        *lines, self._pending = (self._pending + data).split(b"\r")
        return "".join(self._obey(line.decode()) for line in lines).encode()

    def _obey(self, line):
        name, argument = line[2:4], line[4:]
        if name == self.refuses or not line.startswith("AT"):
            return f"{line}\rERR\r"  # an echo, to show that replies are never quoted
        if name in self.values and not argument:
            return f"{self.values[name]}\rOK\r"
        if name in self.values and name != self.forgets:
            self.values[name] = argument
        elif name == "WR":
            self.saved = dict(self.values)
        elif name == "AC":
            self.baud = int(self.values["BD"], 16)
        elif name == "DN":
            self.in_command_mode = False
        return "OK\r"


class Bootloader(PtyPeer):
    """As much of STK500 version 1 as an Uno answers."""

    _ARGUMENTS = {b"A": 1, b"B": 20, b"E": 5, b"U": 2, b"V": 4, b"d": 3, b"t": 3}  # noqa: RUF012

    def __init__(self, link, signature=b"\x1e\x95\x0f", worn_at=None):
        super().__init__(link)
        self.flash = bytearray(b"\xff" * 32768)
        self._signature, self._worn_at = signature, worn_at
        self._pending, self._address = b"", 0

    def answer(self, data):
        self._pending += data
        replies = b""
        while self._pending:
            command, rest = self._pending[:1], self._pending[1:]
            count = int.from_bytes(rest[:2], "big")
            size = self._ARGUMENTS.get(command, 0) + (count if command == b"d" else 0)
            if len(rest) <= size:
                break
            self._pending = rest[size + 1 :]
            replies += b"\x14" + self._obey(command, rest[:size], count) + b"\x10"
        return replies

    def _obey(self, command, arguments, count):
        page = slice(self._address, self._address + count)
        if command == b"U":
            self._address = 2 * int.from_bytes(arguments, "little")
        elif command == b"d" and self._address != self._worn_at:
            self.flash[page] = arguments[3:]
        replies = {b"A": b"\x04", b"V": b"\0", b"u": self._signature, b"t": self.flash[page]}
        return bytes(replies.get(command, b""))
