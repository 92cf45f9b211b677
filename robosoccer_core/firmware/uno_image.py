"""Builds a robot's Arduino Uno image, which is both flashed and simulated."""

from pathlib import Path
from typing import NamedTuple

from robosoccer_core.firmware.build import cached_build, run_compiler
from robosoccer_core.firmware.uno_sketch import CLOCK_HZ, sketch_files
from robosoccer_core.settings.robots import RobotSettings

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
    """Returns the robot's image, compiling it only if the sources or its settings have changed."""
    files = sketch_files(robot)
    elf, ihex, _ = outputs = ("robot.elf", "robot.hex", "sizes")

    def make(folder: Path) -> None:
        sources = [name for name in files if name.endswith(".c")]
        run_compiler([*_COMPILE, "-o", elf, *sources], folder, elf, _TOOLCHAIN)
        convert = ["avr-objcopy", "-O", "ihex", "-R", ".eeprom", elf, ihex]
        run_compiler(convert, folder, ihex, _TOOLCHAIN)
        (folder / "sizes").write_text(run_compiler(["avr-size", elf], folder, elf, _TOOLCHAIN))

    elf_file, hex_file, sizes = cached_build(files, _COMPILE, outputs, make)
    text, data, bss = map(int, sizes.read_text().splitlines()[1].split()[:3])
    return Image(elf_file, hex_file, text + data, data + bss)
