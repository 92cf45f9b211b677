"""A simulated NXT: Bluetooth, LEGO's telegrams and mailboxes, and our program's logic."""

import ctypes
import struct
from collections import deque
from collections.abc import Sequence
from functools import cache

from robosoccer_core.errors import UserError
from robosoccer_core.kinematics import WHEEL_BEARINGS
from robosoccer_core.resources import share_directory
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.mcu import Motors
from robosoccer_sim.native import load_library

_DELAY_MS = 30  # each way
_MAILBOX_DEPTH = 5
_NOMINAL_MILLIVOLTS = 7400
_PROGRAM = b"robosoccer.rxe"
_START, _STOP, _WRITE, _BATTERY, _NAME, _READ = 0x00, 0x01, 0x09, 0x0B, 0x11, 0x13
_EMPTY, _NOT_FOUND, _NO_PROGRAM = 0x40, 0xC0, 0xEC
_SIZES = {_START: 22, _STOP: 2, _BATTERY: 2, _NAME: 2, _READ: 5}
# Places among the words of GLOBALS in nxt_host.c.
_INPUTS, _POWERS, _KICKER, _OUTBOX_SIZE, _OUTBOX, _WORDS = 6, 15, 18, 20, 21, 256


class NxtMcu:
    """It begins with its program running. Set `touches`, `sensors` and `millivolts` at will."""

    def __init__(self, robot: RobotSettings) -> None:
        chassis = robot.chassis
        self._wheels = len(WHEEL_BEARINGS[chassis.kind])
        if chassis.kind == "four_wheel":
            raise UserError("an NXT has three motor ports; use a two_wheel or three_wheel chassis")
        self._kick_ms = round(chassis.kick_time * 1000)
        self._config = (
            self._wheels,
            round(chassis.wheel_distance * 1000),
            round(chassis.wheel_speed * 1000),
            chassis.ticks_per_metre,
            self._kick_ms,
            robot.nxt.kicker_link,
        )
        self.millivolts, self.touches, self.sensors = _NOMINAL_MILLIVOLTS, 0, (0, 0, 0, 0)
        self._now = self._rcx_kicks_until = 0
        self._arriving: deque[tuple[int, bytes]] = deque()
        self._leaving: deque[tuple[int, bytes]] = deque()
        self._buffer = bytearray()
        self._start()

    def write(self, data: bytes) -> None:
        self._arriving.append((self._now + _DELAY_MS, data))

    def read(self) -> bytes:
        return self._arrived(self._leaving)

    def step(self, milliseconds: int, ticks: Sequence[int], ball: bool) -> Motors:
        self._now += milliseconds
        self._buffer += self._arrived(self._arriving)
        self._take_telegrams()
        if not self._running:
            return Motors((0.0,) * self._wheels, 0.0, 0.0)
        state = self._state
        for wheel, count in enumerate(ticks):
            self._tachos[wheel] += count
        state[_INPUTS:_POWERS] = [self.millivolts, self.touches, *self._tachos, *self.sensors]
        while self._inbox:
            data = self._inbox.popleft()
            if len(data) % 4 == 0:
                words = struct.unpack(f">{len(data) // 4}i", data)
                _library().nxt_receive(state, struct.pack(f"{len(words)}i", *words), len(words))
        if _library().nxt_tick(state, milliseconds):
            self._rcx_kicks_until = self._now + self._kick_ms
        self._post()
        scale = self.millivolts / _NOMINAL_MILLIVOLTS / 100
        wheels = (max(-1.0, min(1.0, scale * state[_POWERS + n])) for n in range(self._wheels))
        kicker = 1.0 if self._now < self._rcx_kicks_until else state[_KICKER] / 100
        return Motors(tuple(wheels), kicker, 0.0)

    def restart(self) -> None:
        """A brick that is switched on runs no program."""
        self._running = False
        self._buffer.clear()

    def _start(self) -> None:
        self._running, self._tachos = True, [0, 0, 0]
        self._state = (ctypes.c_int32 * _WORDS)(*self._config)
        self._inbox: deque[bytes] = deque(maxlen=_MAILBOX_DEPTH)
        self._outbox: deque[bytes] = deque(maxlen=_MAILBOX_DEPTH)

    def _arrived(self, flight: deque[tuple[int, bytes]]) -> bytes:
        data = b""
        while flight and flight[0][0] <= self._now:
            data += flight.popleft()[1]
        return data

    def _post(self) -> None:
        words = self._state[_OUTBOX : _OUTBOX + self._state[_OUTBOX_SIZE]]
        self._state[_OUTBOX_SIZE] = 0
        while words:
            size = words[1] + 2
            self._outbox.append(struct.pack(f">{size}i", *words[:size]) + b"\0")
            del words[:size]

    def _take_telegrams(self) -> None:
        buffer = self._buffer
        while len(buffer) >= 4:
            size, high, kind, opcode = buffer[:4]
            fits = 5 <= size <= 64 if opcode == _WRITE else size == _SIZES.get(opcode)
            if high or kind not in (0x00, 0x80) or not fits:
                del buffer[0]
                continue
            if len(buffer) < size + 2:
                return
            answer = self._answer(opcode, bytes(buffer[4 : size + 2]))
            del buffer[: size + 2]
            if kind == 0x00:
                reply = bytes((len(answer) + 2, 0, 2, opcode)) + answer
                self._leaving.append((self._now + _DELAY_MS, reply))

    def _answer(self, opcode: int, body: bytes) -> bytes:
        status = 0 if self._running else _NO_PROGRAM
        if opcode == _BATTERY:
            return struct.pack("<BH", 0, self.millivolts)
        if opcode == _NAME:
            return struct.pack("B20s", status, _PROGRAM)
        if opcode == _START:
            if body.rstrip(b"\0") != _PROGRAM:
                return bytes((_NOT_FOUND,))
            self._start()
            return b"\0"
        if opcode == _READ:
            if status or body[0] != 10 or not self._outbox:
                return struct.pack("3B59s", status or _EMPTY, body[1], 0, b"")
            data = self._outbox.popleft() if body[2] else self._outbox[0]
            return struct.pack("3B59s", 0, body[1], len(data), data)
        if opcode == _STOP:
            self._running = False
        elif body[0] == 0 and body[1] == len(body) - 2:
            self._inbox.append(body[2:-1])
        return bytes((status,))


@cache
def _library() -> ctypes.PyDLL:
    firmware = share_directory() / "firmware"
    built = load_library("nxt", [firmware / name for name in ("nxt", "rcx", "nxt_host")])
    return ctypes.PyDLL(built._name)  # holds the GIL, because bricks share the C globals
