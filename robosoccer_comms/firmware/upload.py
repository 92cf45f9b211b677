"""Puts a built program on its robot, with avrdude, nbc or nqc."""

import os
import shutil
import subprocess
from pathlib import Path

from robosoccer_core.errors import UserError

TIME_LIMIT = 90.0  # s; an upload takes a few, but a tool can wait for ever on a silent port
USB = "usb"
"""The port of an NXT, or of an RCX's tower, on a USB cable."""

_LINES_SHOWN = 6
_UNO = ("-c", "arduino", "-p", "atmega328p", "-b", "115200")


def upload_to_uno(image: Path, port: str) -> None:
    """Writes an Intel HEX file through the bootloader, and reads it back."""
    _require_device(port)
    _run(
        [
            "avrdude",
            "-q",
            *_UNO,
            "-P",
            str(Path(port).absolute()),
            "-D",
            f"-Uflash:w:{image.name}:i",
        ],
        image.parent,
        "Check that this is the Uno's own port, that no other program has it open, and that the "
        "radio is off pins 0 and 1",
    )


def upload_to_nxt(program: Path, port: str = USB) -> None:
    """`port` may also be a brick's resource name or alias, as nbc knows them."""
    _run(
        ["nbc", f"-S={port}", "-b", "-d", program.name],
        program.parent,
        "Check that the NXT is on, is plugged in by USB and runs no program, and that you may "
        "write to its device in /dev/bus/usb",
    )


def upload_to_rcx(program: Path, port: str = USB) -> None:
    """`port` is that of the infrared tower."""
    if port != USB:
        _require_device(port)
    _run(
        [
            "nqc",
            "-TRCX2",
            f"-S{port if port == USB else Path(port).absolute()}",
            "-b",
            "-d",
            program.name,
        ],
        program.parent,
        "Check that the RCX is on, has LEGO's firmware 2.0 and faces the tower",
    )


def _require_device(port: str) -> None:
    if not os.access(port, os.F_OK):
        raise UserError(f"{port} is not there; plug it in, or choose one from /dev/serial/by-id")
    if not Path(port).is_char_device():
        raise UserError(f"{port} is not a serial port; choose one from /dev/serial/by-id")
    if not os.access(port, os.R_OK | os.W_OK):
        raise UserError(
            f"{port} is not yours to use; run `sudo usermod -aG dialout $USER` and log in again"
        )


def _run(command: list[str], folder: Path, remedy: str) -> None:
    """Runs beside the file, since these tools read colons and dashes in a path as syntax."""
    tool = command[0]
    if not shutil.which(tool):
        raise UserError(f"{tool} is missing; install it (Debian: `sudo apt install {tool}`)")
    try:
        result = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=TIME_LIMIT,
        )
    except subprocess.TimeoutExpired:
        raise UserError(f"{tool} did not finish in {TIME_LIMIT:g} s. {remedy}.") from None
    if result.returncode:
        said = [f"  {line}" for line in result.stdout.splitlines() if line.strip()][-_LINES_SHOWN:]
        raise UserError("\n".join([f"{tool} could not upload:", *said, f"{remedy}."]))
