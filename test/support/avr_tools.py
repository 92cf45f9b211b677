import os
import shutil
from pathlib import Path

import pytest


def require_avr():
    there = shutil.which("avr-gcc") and Path("/usr/include/simavr").is_dir()
    if not there and os.environ.get("CI") != "true":
        pytest.skip("needs: sudo apt install gcc-avr avr-libc libsimavr-dev libelf-dev")
