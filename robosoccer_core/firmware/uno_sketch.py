"""One robot's Arduino sketch: the firmware's sources, and its settings as a C header."""

from collections.abc import Iterable

from robosoccer_core.errors import UserError
from robosoccer_core.firmware.build import read_sources
from robosoccer_core.firmware.core_config import core_config, rolling_directions
from robosoccer_core.link import Firmware, link_traits
from robosoccer_core.settings.robots import RobotSettings, Wiring

CLOCK_HZ = 16_000_000

_SPEAKS = {Firmware.RF: "SPEAKS_RF", Firmware.LINES: "SPEAKS_LINES"}
_MAX_BAUD = 115200  # the firmware's buffer holds two turns of this
_MAX_BAUD_ERROR = 0.025  # share
_MAX_TICKS_A_SECOND = 10_000  # the encoder board counts to 127 in a turn of 10 ms
_REFERENCE_MV = 5000


def sketch_files(robot: RobotSettings) -> dict[str, bytes]:
    """Returns the name and content of each file."""
    files = read_sources("core/*.[ch]", "arduino/*.[ch]", "arduino/robot.ino")
    return files | {"uno_settings.h": _header(robot).encode()}


def port_and_bit(pin: str) -> tuple[str, int]:
    """Returns the microcontroller's port and bit for a pin of the Uno, such as D9."""
    number = int(pin[1:])
    if pin.startswith("A"):
        return "C", number
    return ("D", number) if number < 8 else ("B", number - 8)


def _header(robot: RobotSettings) -> str:
    chassis, wiring = robot.chassis, robot.wiring
    if (firmware := link_traits(robot).firmware) not in _SPEAKS:
        raise UserError(f"no Uno speaks {robot.protocol}; set the protocol to rf, rf-2016 or lines")
    if chassis.wheel_speed * chassis.ticks_per_metre > _MAX_TICKS_A_SECOND:
        raise UserError(
            f"the encoder board cannot count more than {_MAX_TICKS_A_SECOND} ticks a second; "
            "check the chassis's wheel_speed and ticks_per_metre, or fit coarser encoders"
        )
    wheels = wiring.wheels(chassis)
    config = core_config(robot) | {"rolls": _braces(map(_braces, rolling_directions(robot)))}
    macros = {
        _SPEAKS[firmware]: 1,
        "CONFIG": _braces(f".{name} = {value}" for name, value in config.items()),
        "BAUD_DIVISOR": _baud_divisor(robot.baud),
        "WHEEL_MOTORS": _braces(_cable(each.output, each.reversed) for each in wheels),
        "WHEEL_ENCODERS": _braces(_cable(each.encoder, each.encoder_reversed) for each in wheels),
        "KICKER": _cable(wiring.kicker.output, wiring.kicker.reversed),
        "GRABBER": _cable(wiring.grabber.output, wiring.grabber.reversed),
        **_pin_macros(wiring),
    }
    lines = [f"#define UNO_{name} {value}\n" for name, value in macros.items()]
    return "/* Written from the robot's settings. Change those, not this. */\n" + "".join(lines)


def _pin_macros(wiring: Wiring) -> dict[str, object]:
    macros: dict[str, object] = {}
    if wiring.ball_pin != "none":
        port, bit = port_and_bit(wiring.ball_pin)
        macros |= {"BALL_INPUTS": f"PIN{port}", "BALL_PULL_UPS": f"PORT{port}", "BALL_BIT": bit}
        macros["BALL_LEVEL"] = int(wiring.ball_level == "high")
    if wiring.battery_pin != "none":
        macros["BATTERY_CHANNEL"] = port_and_bit(wiring.battery_pin)[1]
        macros["BATTERY_FULL_SCALE_MV"] = round(_REFERENCE_MV * wiring.battery_divider)
    return macros


def _baud_divisor(baud: int) -> int:
    exact = CLOCK_HZ / 8 / baud
    if baud > _MAX_BAUD or abs(exact / round(exact) - 1) > _MAX_BAUD_ERROR:
        raise UserError(f"the Uno's firmware cannot run at {baud} baud; use 115200, 57600 or 9600")
    return round(exact)


def _cable(socket: int, backwards: bool) -> str:
    return _braces((socket, -1 if backwards else 1))


def _braces(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"
