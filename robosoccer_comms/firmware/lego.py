"""A robot's programs for the LEGO NXT and RCX, compiled once into the user's cache folder."""

import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.kinematics import WHEEL_BEARINGS
from robosoccer_core.resources import cache_directory, share_directory
from robosoccer_core.settings.robots import RobotSettings


def build_rxe(robot: RobotSettings) -> Path:
    """The NXT's program. Keep its name: the bridge starts it by that."""
    if robot.chassis.kind == "four_wheel":
        raise UserError("an NXT has three motor ports; use a two_wheel or three_wheel chassis")
    name = "robosoccer.rxe"
    return _build(robot, "nxt", name, ["nbc", "-sm-", f"-O={name}", "robot.nxc"])


def build_rcx(robot: RobotSettings) -> Path:
    """The program of the RCX that works the kicker."""
    return _build(robot, "rcx", "kicker.rcx", ["nqc", "-TRCX2", "-Okicker.rcx", "kicker.nqc"])


def _config(robot: RobotSettings) -> bytes:
    chassis = robot.chassis
    values = {
        "WHEELS": len(WHEEL_BEARINGS[chassis.kind]),
        "WHEEL_DISTANCE": round(chassis.wheel_distance * 1000),
        "TOP_SPEED": round(chassis.wheel_speed * 1000),
        "TICKS_PER_METRE": chassis.ticks_per_metre,
        "KICK_MS": round(chassis.kick_time * 1000),
        "KICKER_LINK": robot.nxt.kicker_link,
        "SHORT_PULSES": int(robot.nxt.pulse_code == "short"),
        "LIGHT_LEVEL": robot.nxt.light_level,
    }
    return "".join(f"#define {name} {value}\n" for name, value in values.items()).encode()


def _build(robot: RobotSettings, brick: str, name: str, command: list[str]) -> Path:
    sources = sorted((share_directory() / "firmware" / brick).glob("*.*"))
    files = {file.name: file.read_bytes() for file in sources} | {"config.h": _config(robot)}
    digest = hashlib.sha256(repr((command, files)).encode()).hexdigest()[:16]
    program, tool = cache_directory() / f"{brick}-{digest}" / name, command[0]
    if program.exists():
        return program
    if not shutil.which(tool):
        raise UserError(f"{tool} is missing; install it (Debian: `sudo apt install {tool}`)")
    try:
        program.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=program.parent) as folder:
            for file, content in files.items():
                Path(folder, file).write_bytes(content)
            result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            if result.returncode or not Path(folder, name).exists():
                raise UserError(f"{tool} could not build {name}:\n{result.stdout}{result.stderr}")
            Path(folder, name).replace(program)
    except OSError as error:
        raise UserError(
            f"cannot build {program}: {error.strerror}; set XDG_CACHE_HOME to a writable folder"
        ) from None
    return program
