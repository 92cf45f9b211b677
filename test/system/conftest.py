import pytest
from support.pty_robot import PtyRobot


@pytest.fixture(autouse=True)
def own_state_folder(tmp_path, monkeypatch):
    """A latched emergency stop must not outlive its test, nor a log land in the user's home."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setenv("ROS_LOG_DIR", str(tmp_path / "log"))


@pytest.fixture
def robot(tmp_path):
    with PtyRobot(tmp_path / "radio") as robot:
        yield robot
