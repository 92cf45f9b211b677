import importlib.util
import os
import shutil

import pytest


def needs_full_ros():
    """Neither PyPI nor Debian has these, so CI requires them only where it is told to."""
    if not (importlib.util.find_spec("launch_ros") and shutil.which("ros2")):
        verdict = pytest.fail if os.environ.get("ROBOSOCCER_REQUIRE_LAUNCH") else pytest.skip
        verdict("launch_ros and the ros2 command come with a full ROS 2 install; source one")
