"""Builds a robot's Arduino Uno image, which is both flashed and simulated."""

import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from robosoccer_core.errors import UserError
from robosoccer_core.resources import cache_directory
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_core.uno_sketch import CLOCK_HZ, sketch_files

FLASH_BYTES = 32256  # what the bootloader leaves
RAM_BYTES = 2048

_COMPILE = ("avr-gcc", "-mmcu=atmega328p", f"-DF_CPU={CLOCK_HZ}UL", "-std=gnu99", "-O2", "-flto")
_TOOLCHAIN = (
    "Debian and Ubuntu: `sudo apt install gcc-avr avr-libc`; "
    "Fedora: `sudo dnf install avr-gcc avr-libc`"
)


class Image(NamedTuple):
    elf: Path
    hex: Path
    flash: int  # bytes, of FLASH_BYTES
    ram: int  # bytes, of RAM_BYTES, before the stack


def build_image(robot: RobotSettings) -> Image:
    """Compiles only if the sources or the robot's settings have changed."""
    files = sketch_files(robot)
    digest = hashlib.sha256(repr((_COMPILE, files)).encode()).hexdigest()
    folder = cache_directory() / f"uno-{digest[:16]}"
    try:
        if not all((folder / name).exists() for name in ("robot.elf", "robot.hex", "sizes")):
            _build(files, folder)
        text, data, bss = map(int, (folder / "sizes").read_text().splitlines()[1].split()[:3])
    except OSError as error:
        raise UserError(
            f"cannot build in {folder}: {error.strerror}; "
            "set XDG_CACHE_HOME to a folder where you can write"
        ) from None
    return Image(folder / "robot.elf", folder / "robot.hex", text + data, data + bss)


def _build(files: dict[str, bytes], folder: Path) -> None:
    """Builds aside and renames, so that a concurrent build never finds half a file."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".building-") as temporary:
        draft = Path(temporary)
        for name, content in files.items():
            (draft / name).write_bytes(content)
        _run(draft, *_COMPILE, "-o", "robot.elf", *(name for name in files if name.endswith(".c")))
        _run(draft, "avr-objcopy", "-O", "ihex", "-R", ".eeprom", "robot.elf", "robot.hex")
        (draft / "sizes").write_text(_run(draft, "avr-size", "robot.elf"))
        for name in ("robot.elf", "robot.hex", "sizes"):
            (draft / name).replace(folder / name)


def _run(folder: Path, *command: str) -> str:
    if not shutil.which(command[0]):
        raise UserError(f"the Arduino firmware needs {command[0]}; install it ({_TOOLCHAIN})")
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise UserError(
            f"{command[0]} could not build the Arduino firmware:\n{result.stderr.strip()}\n"
            f"Correct the source, or complete the toolchain ({_TOOLCHAIN})"
        )
    return result.stdout
