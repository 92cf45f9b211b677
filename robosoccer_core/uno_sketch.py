"""One robot's Arduino sketch: the firmware's sources, and its settings as a C header."""

from collections.abc import Iterable

from robosoccer_core.errors import UserError
from robosoccer_core.resources import share_directory
from robosoccer_core.settings.robots import RobotSettings, Wiring

CLOCK_HZ = 16_000_000

_SPEAKS = {"rf": "SPEAKS_RF", "rf-2016": "SPEAKS_RF", "lines": "SPEAKS_LINES"}
_MAX_BAUD = 115200  # the firmware's buffer holds two turns of this
_MAX_BAUD_ERROR = 0.025
_MAX_TICKS_A_SECOND = 10_000  # the encoder board counts to 127 in a turn of 10 ms
_REFERENCE_MV = 5000


def sketch_files(robot: RobotSettings) -> dict[str, bytes]:
    """The name and content of each file."""
    firmware = share_directory() / "firmware"
    sources = [*firmware.glob("core/*.[ch]"), *firmware.glob("arduino/*.[ch]")]
    files = {file.name: file.read_bytes() for file in [*sources, firmware / "arduino/robot.ino"]}
    return dict(sorted(files.items())) | {"uno_settings.h": _header(robot).encode()}


def port_and_bit(pin: str) -> tuple[str, int]:
    """Where a pin of the Uno, such as D9, is on its microcontroller."""
    number = int(pin[1:])
    if pin.startswith("A"):
        return "C", number
    return ("D", number) if number < 8 else ("B", number - 8)


def _header(robot: RobotSettings) -> str:
    chassis, wiring = robot.chassis, robot.wiring
    if robot.protocol not in _SPEAKS:
        raise UserError(f"no Uno speaks {robot.protocol}; set the protocol to rf, rf-2016 or lines")
    if chassis.wheel_speed * chassis.ticks_per_metre > _MAX_TICKS_A_SECOND:
        raise UserError(
            f"the encoder board cannot count more than {_MAX_TICKS_A_SECOND} ticks a second; "
            "check the chassis's wheel_speed and ticks_per_metre, or fit coarser encoders"
        )
    wheels = wiring.wheels(chassis)
    config = {
        "address": ord(robot.address),
        "wheels": len(wheels),
        "wheel_distance_mm": round(chassis.wheel_distance * 1000),
        "wheel_speed_mm_s": round(chassis.wheel_speed * 1000),
        "ticks_per_metre": chassis.ticks_per_metre,
        "motor_lag_ms": round(chassis.motor_lag * 1000),
        "grabber_ms": round(chassis.grabber_time * 1000),
    }
    macros = {
        _SPEAKS[robot.protocol]: 1,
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
    return f"{{{socket}, {-1 if backwards else 1}}}"


def _braces(items: Iterable[str]) -> str:
    return "{" + ", ".join(items) + "}"
