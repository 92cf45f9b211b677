"""A robot's programs for the LEGO NXT and RCX, compiled once into the user's cache folder."""

import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.nxt_config import nxt_config
from robosoccer_core.resources import cache_directory, share_directory
from robosoccer_core.settings.robots import RobotSettings


def build_rxe(robot: RobotSettings) -> Path:
    """The NXT's program. Keep its name: the bridge starts it by that."""
    name = "robosoccer.rxe"
    return _build(robot, "nxt", name, ["nbc", "-sm-", f"-O={name}", "robot.nxc"])


def build_rcx(robot: RobotSettings) -> Path:
    """The program of the RCX that works the kicker."""
    return _build(robot, "rcx", "kicker.rcx", ["nqc", "-TRCX2", "-Okicker.rcx", "kicker.nqc"])


def _config(robot: RobotSettings) -> bytes:
    values = nxt_config(robot) | {"rcx_sees": robot.nxt.rcx_sees, "nxt_sees": robot.nxt.nxt_sees}
    return "".join(f"#define {name.upper()} {value}\n" for name, value in values.items()).encode()


def _build(robot: RobotSettings, brick: str, name: str, command: list[str]) -> Path:
    firmware = share_directory() / "firmware"
    sources = [*sorted((firmware / brick).glob("*.*")), firmware / "light_link" / "light_link.h"]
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
