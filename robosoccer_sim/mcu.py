"""A simulated robot's microcontroller: radio bytes and sensors in, motor powers out."""

import ctypes
import struct
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, Protocol

from robosoccer_core.kinematics import WHEEL_BEARINGS
from robosoccer_core.resources import share_directory
from robosoccer_core.settings import Settings
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.native import load_library

WARM_UP_MS = 1500
"""How long after a start the firmware ignores plain `rf-2016` programs."""

_FULL_POWER = 255
_MAX_WHEELS = 4
# The layouts of rs_config in rs_config.h, and of rs_host in rs_host.c.
_CONFIG = struct.Struct("7H")
_INPUTS = struct.Struct(f"2H{_MAX_WHEELS}h")
_OUTPUTS = struct.Struct(f"2h{_MAX_WHEELS}h")
_TRANSMITTED_AT = _INPUTS.size + _OUTPUTS.size


class Motors(NamedTuple):
    """Powers from -1 to 1, which hold until the next step."""

    wheels: tuple[float, ...]  # in the order and sense of `kinematics.WHEEL_BEARINGS`
    kicker: float  # positive while it is driven
    grabber: float  # positive closes, negative opens


class Mcu(Protocol):
    def write(self, data: bytes) -> None:
        """Bytes from the radio, which the robot hears in its next step."""

    def read(self) -> bytes:
        """What the robot has transmitted since the last read."""

    def step(self, milliseconds: int, ticks: Sequence[int], ball: bool) -> Motors:
        """Let time pass. `ticks` are each wheel's encoder ticks since the last step."""

    def restart(self) -> None:
        """Press the reset button."""


def mcu_for(robot: RobotSettings, settings: Settings) -> Mcu:
    """The microcontroller that the robot's protocol and `simulator.mcu` call for."""
    # These two build on this module.
    from robosoccer_sim.avr import AvrMcu
    from robosoccer_sim.nxt import NxtMcu

    if robot.protocol == "nxt":
        return NxtMcu(robot)
    return AvrMcu(robot) if settings.simulator.mcu == "avr" else HostMcu(robot)


class HostMcu:
    """The firmware's core, compiled for this computer. It begins switched on and warmed up."""

    def __init__(self, robot: RobotSettings) -> None:
        chassis = robot.chassis
        self._wheels = len(WHEEL_BEARINGS[chassis.kind])
        self._absent_wheels = (0,) * (_MAX_WHEELS - self._wheels)
        self._config = _CONFIG.pack(
            ord(robot.address),
            self._wheels,
            round(chassis.wheel_distance * 1000),
            round(chassis.wheel_speed * 1000),
            chassis.ticks_per_metre,
            round(chassis.motor_lag * 1000),
            round(chassis.grabber_time * 1000),
        )
        self._step = _library().rs_host_step
        words = -(-_library().rs_host_size() // ctypes.sizeof(ctypes.c_uint64))
        self._state = (ctypes.c_uint64 * words)()  # words, so that it is aligned
        self._bytes = memoryview(self._state).cast("B")
        self._boots, self._speaks_lines = 0, robot.protocol == "lines"
        self._received = self._transmitted = b""
        self.restart()
        self.step(WARM_UP_MS, (0,) * self._wheels, ball=False)
        self.read()

    def write(self, data: bytes) -> None:
        self._received += data

    def read(self) -> bytes:
        data, self._transmitted = self._transmitted, b""
        return data

    def step(self, milliseconds: int, ticks: Sequence[int], ball: bool) -> Motors:
        memory = self._bytes
        _INPUTS.pack_into(memory, 0, milliseconds, bool(ball), *ticks, *self._absent_wheels)
        received, self._received = self._received, b""
        if count := self._step(self._state, received, len(received)):
            self._transmitted += memory[_TRANSMITTED_AT : _TRANSMITTED_AT + count]
        kicker, grabber, a, b, c, d = _OUTPUTS.unpack_from(memory, _INPUTS.size)
        wheels = (a / _FULL_POWER, b / _FULL_POWER, c / _FULL_POWER, d / _FULL_POWER)
        return Motors(wheels[: self._wheels], kicker / _FULL_POWER, grabber / _FULL_POWER)

    def restart(self) -> None:
        self._boots += 1
        self._received = b""
        _library().rs_host_start(self._state, self._config, self._boots, self._speaks_lines)


@cache
def _library() -> ctypes.CDLL:
    firmware = share_directory() / "firmware"
    library = load_library("firmware", [firmware / "core", firmware / "host"])
    library.rs_host_size.restype = ctypes.c_size_t
    library.rs_host_start.restype = None
    return library
