"""A match plays whatever the user's shell exports, and wherever their home is."""

import json
import os
import socket
import subprocess

import pytest
from support.clone import bound_by_modes, installed_clone
from support.graph import PATIENCE, own_domain


@pytest.fixture
def play(tmp_path):
    """Plays by `./run`, bound by file modes even as root, and returns what it said."""
    (tmp_path / "home").mkdir()
    run = installed_clone(tmp_path / "home" / "clone")

    def play(**exported):
        with own_domain() as domain:
            environment = os.environ | exported | {"ROS_DOMAIN_ID": str(domain)}
            done = subprocess.run(
                [*bound_by_modes(), run, "match", "--headless", "--json", "--duration", "0.5"],
                cwd=tmp_path / "home",
                env={name: str(value) for name, value in environment.items() if value},
                capture_output=True,
                text=True,
                timeout=2 * PATIENCE,
            )
        assert done.returncode == 0, done.stderr
        assert json.loads(done.stdout)["frames"] > 0
        return done.stderr

    return play


def test_a_read_only_home_with_the_clone_in_it(tmp_path, play):
    subprocess.run(["chmod", "-R", "a-w", tmp_path / "home"], check=True)
    unset = dict.fromkeys(("ROS_HOME", "ROS_LOG_DIR", "XDG_CACHE_HOME", "XDG_STATE_HOME"))
    play(HOME=tmp_path / "home", TMPDIR=tmp_path, **unset)
    assert [path.name for path in (tmp_path / "home").iterdir()] == ["clone"]
    assert {"cache", "log"} <= {path.name for path in tmp_path.glob("robosoccer-*/*")}


def test_a_shell_that_is_set_up_for_another_ros(tmp_path, play):
    other = tmp_path / "humble"
    (other / "python" / "rclpy").mkdir(parents=True)
    (other / "python" / "rclpy" / "__init__.py").write_text("raise ImportError('another Python')")
    (other / "lib").mkdir()
    (other / "lib" / "librcutils.so").write_text("for another system")
    with socket.socket(type=socket.SOCK_DGRAM) as server:
        server.bind(("127.0.0.1", 0))
        said = play(
            AMENT_PREFIX_PATH=other,
            PYTHONPATH=other / "python",
            LD_LIBRARY_PATH=other / "lib",
            ROS_DISTRO="humble",
            RMW_IMPLEMENTATION="rmw_cyclonedds_cpp",
            ROS_DISCOVERY_SERVER=f"127.0.0.1:{server.getsockname()[1]}",
            ROS_AUTOMATIC_DISCOVERY_RANGE="OFF",
            ROS_LOCALHOST_ONLY="1",
            FASTRTPS_DEFAULT_PROFILES_FILE=other / "gone.xml",
            RCUTILS_LOGGING_USE_STDOUT="1",
            RCUTILS_COLORIZED_OUTPUT="yes",
            ROS_LOG_DIR=other / "lib" / "librcutils.so" / "log",
        )
        with pytest.raises(BlockingIOError):
            server.recv(1, socket.MSG_DONTWAIT)
    for name in ("RMW_IMPLEMENTATION", "ROS_DISCOVERY_SERVER", "FASTRTPS_DEFAULT_PROFILES_FILE"):
        assert said.count(name) == 1
