import ctypes.util

import pytest
from support.tools import lacking

from robosoccer_humanoid.vision.colours import read_table


@pytest.fixture(scope="session")
def table():
    return read_table()


@pytest.fixture(scope="session")
def osmesa():
    if not ctypes.util.find_library("OSMesa"):
        lacking("OSMesa is missing; try `sudo apt install libosmesa6`")
