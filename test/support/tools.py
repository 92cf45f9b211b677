import os
import shutil
from pathlib import Path

import pytest


def lacking(reason):
    """Skips the test, but in CI fails it."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def needs(program, package):
    """The path of a program, or of any file that is named by its full path."""
    path = program if program.startswith("/") else shutil.which(program)
    if not (path and Path(path).exists()):
        lacking(f"{program} is missing; try `sudo apt install {package}`")
    return path


def needs_avr_gcc():
    needs("avr-gcc", "gcc-avr")
    needs("/usr/lib/avr/include/avr/io.h", "avr-libc")


def needs_simulated_uno():
    needs_avr_gcc()
    needs("/usr/include/simavr/sim_avr.h", "libsimavr-dev")
    needs("/usr/include/libelf.h", "libelf-dev")
