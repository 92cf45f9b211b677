"""A wall clock of a process's own, for DDS and Python alike."""

import struct
import subprocess
from pathlib import Path


class ShiftedClock:
    def __init__(self, file, seconds=0):
        self._file, library = file, file.with_suffix(".so")
        source = Path(__file__).with_suffix(".c")
        subprocess.run(["cc", "-shared", "-fPIC", "-O2", "-o", library, source], check=True)
        file.touch()
        self.shift(seconds)
        self.environment = {"LD_PRELOAD": str(library), "SHIFTED_CLOCK": str(file)}

    def shift(self, seconds):
        with self._file.open("r+b") as file:
            file.write(struct.pack("q", seconds))
