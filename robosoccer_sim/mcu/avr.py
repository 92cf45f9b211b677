"""A simulated Arduino Uno that executes the image which `robosoccer flash` uploads."""

import struct
import subprocess
import weakref
from collections.abc import Sequence
from contextlib import suppress
from enum import IntFlag
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.firmware.build import read_sources
from robosoccer_core.firmware.core_config import FULL_POWER
from robosoccer_core.firmware.uno_image import build_image
from robosoccer_core.firmware.uno_sketch import port_and_bit
from robosoccer_core.settings.robots import RobotSettings, Wiring
from robosoccer_sim.mcu.base import BufferedMcu, Motors
from robosoccer_sim.mcu.host import WARM_UP_MS
from robosoccer_sim.mcu.native import compile_native

_SOCKETS = 6  # on each of the motor and encoder boards
_BATTERY_MV = 9600
_RADIO_SIZE = 4096  # bytes in one step
_SPARE_PIN, _SPARE_CHANNEL = "D10", "A5"  # for sensors that the robot does not have
# The layouts of `request` and `reply` in avr_sim.c, and its actions.
_REQUEST = struct.Struct(f"IH{_SOCKETS}h3H")
_REPLY = struct.Struct(f"{_SOCKETS}h2H")
_RESET, _FREEZE, _MEASURE_STACK = 1, 2, 4


class Fault(IntFlag):
    NONE = 0
    NO_MOTOR_BOARD = 1
    NO_ENCODER_BOARD = 2
    BUS_STUCK = 4
    ENCODER_BOARD_JAMS = 8  # whenever it is read, until the bus is recovered


class AvrMcu(BufferedMcu):
    """An emulated Uno, already booted. `cables` may differ from the firmware's wiring."""

    def __init__(self, robot: RobotSettings, cables: Wiring | None = None) -> None:
        self.faults = Fault.NONE
        self._cables = cables = cables or robot.wiring
        self._wheels = cables.wheels(robot.chassis)
        self._motors = (*self._wheels, cables.kicker, cables.grabber)
        self._ball = False
        ball = port_and_bit(_SPARE_PIN if cables.ball_pin == "none" else cables.ball_pin)
        battery = _SPARE_CHANNEL if cables.battery_pin == "none" else cables.battery_pin
        pins = (*ball, port_and_bit(battery)[1], round(_BATTERY_MV / cables.battery_divider))
        self._process = subprocess.Popen(
            [_emulator(), build_image(robot).elf, *map(str, pins)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for us; the emulator ends when its input does
        )
        weakref.finalize(self, _kill, self._process)
        self._exchange(WARM_UP_MS, actions=_RESET)
        self.read()

    def step(self, milliseconds: int, ticks: Sequence[int], ball: bool) -> Motors:
        counts = [0] * _SOCKETS
        for wheel, count in zip(self._wheels, ticks, strict=True):
            counts[wheel.encoder] = -count if wheel.encoder_reversed else count
        self._ball = bool(ball)
        outputs, _ = self._exchange(milliseconds, counts)
        *wheels, kicker, grabber = (
            outputs[motor.output] / (-FULL_POWER if motor.reversed else FULL_POWER)
            for motor in self._motors
        )
        return Motors(tuple(wheels), kicker, grabber)

    def restart(self) -> None:
        self._received = b""
        self._exchange(0, actions=_RESET)

    def freeze(self) -> None:
        """Stops the firmware's clock, which leaves only its watchdog."""
        self._exchange(0, actions=_FREEZE)

    def stack_headroom(self) -> int:
        """Returns the bytes of RAM that have not been touched since the last restart."""
        return self._exchange(0, actions=_MEASURE_STACK)[1]

    def _exchange(
        self, ms: int, counts: Sequence[int] = (0,) * _SOCKETS, actions: int = 0
    ) -> tuple[list[int], int]:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests
        assert replies
        received, self._received = self._received[:_RADIO_SIZE], b""
        level = self._ball == (self._cables.ball_level == "high")
        try:
            requests.write(_REQUEST.pack(ms, len(received), *counts, actions, self.faults, level))
            requests.write(received)
            requests.flush()
            *outputs, unused_ram, length = _REPLY.unpack(replies.read(_REPLY.size))
        except (BrokenPipeError, struct.error):
            raise UserError(
                f"the simulated Arduino ended with status {self._process.wait()}; "
                "check any changes to the firmware, or use `--mcu host`"
            ) from None
        self._transmitted += replies.read(length)
        return outputs, unused_ram


def _emulator() -> Path:
    """Builds the program that links libsimavr, which is under the GPL and so runs apart."""
    try:
        return compile_native(
            "avr-sim", read_sources("avr_sim/*.[ch]"), ["-O2", "-lsimavr", "-lelf"]
        )
    except UserError as error:
        raise UserError(
            f"{error}\n`--mcu avr` needs simavr: `sudo apt install libsimavr-dev libelf-dev`"
        ) from None


def _kill(process: "subprocess.Popen[bytes]") -> None:
    with suppress(BrokenPipeError), process:
        process.kill()
