import os
import shutil

import pytest


def needs(program, package):
    """The program's path. Without it the test skips, but not in CI."""
    if not (path := shutil.which(program)):
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up(f"{program} is missing; try `sudo apt install {package}`")
    return path
