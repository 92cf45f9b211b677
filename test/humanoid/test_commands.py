"""`robosoccer humanoid`, and the motion node over DDS."""

import json
import subprocess
import sys

import cv2
import pytest
from geometry_msgs.msg import Twist, Vector3
from sensor_msgs.msg import JointState
from support.graph import Running, run_json
from typer.testing import CliRunner

from robosoccer_cli.commands.humanoid import app
from robosoccer_core.errors import UserError
from robosoccer_humanoid.description import JOINT_NAMES
from robosoccer_humanoid.model_files import urdf
from robosoccer_humanoid.nodes import motion as topics


def invoke(*arguments):
    return CliRunner().invoke(app, [*map(str, arguments), "--json"], env={"DISPLAY": ""})


def test_walk_reports_and_draws(tmp_path):
    film, plot = tmp_path / "film.png", tmp_path / "plot.jpg"
    pictures = ("--film", film, "--plot", plot)
    result = run_json("humanoid", "walk", "--vx", 0.15, "--duration", 3, "--headless", *pictures)
    assert result["distance_m"] == pytest.approx(0.38, abs=0.06)
    assert result["falls"] == 0
    assert all(cv2.imread(str(path)).std() > 10 for path in (film, plot))


@pytest.mark.parametrize(
    ("arguments", "key", "value"),
    [
        (("kick", "--kind", "side", "--foot", "right"), "falls", 0),
        (("getup", "--fall", "back"), "motions", ["getup_back"]),
        (("play", "sit"), "height_m", pytest.approx(0.23, abs=0.02)),
    ],
)
def test_the_other_commands_report_and_draw(tmp_path, arguments, key, value):
    result = invoke(
        *arguments, "--headless", "--film", tmp_path / "a.png", "--plot", tmp_path / "b.png"
    )
    assert json.loads(result.stdout)[key] == value
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (("walk", "--film", "walk.mp4"), ".png"),
        (("walk", "--plot", "no/such/folder.png"), "no folder"),
        (("play", "somersault", "--headless"), "dive"),
        (("play", "missing.yaml", "--headless"), "missing.yaml"),
    ],
)
def test_mistakes_get_a_remedy(arguments, remedy):
    error = invoke(*arguments).exception
    assert isinstance(error, UserError)
    assert remedy in str(error)


def test_an_unknown_opengl_backend_is_named(monkeypatch):
    monkeypatch.setenv("MUJOCO_GL", "opengl")
    command = [sys.executable, "-c", "from robosoccer_cli import main as cli; cli.main()"]
    command += ["humanoid", "walk", "--headless"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=90)
    assert result.returncode == 2
    assert "MUJOCO_GL=opengl" in result.stderr


def test_without_mujoco_every_command_loads_and_walk_says_how_to_get_it():
    program = (
        "import sys; sys.modules['mujoco'] = None; from robosoccer_cli import main as cli;"
        "cli.build_app([]); cli.main()"
    )
    command = [sys.executable, "-c", program, "humanoid", "walk", "--headless"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=90)
    assert result.returncode == 2
    assert "./run humanoid" in result.stderr


def test_the_node_obeys_and_reports():
    with Running("humanoid", "node") as node:
        watcher = node.watcher
        assert watcher.next(topics.DESCRIPTION) == urdf()
        watcher.next(topics.STATE, lambda state: state == "standing")
        assert watcher.next(topics.IMU).linear_acceleration.z == pytest.approx(9.8, abs=1)

        watcher.publish(topics.LOOK, JointState(name=["HeadPitch", "HeadYaw"], position=[0.0, 0.5]))
        joints = watcher.next(topics.JOINT_STATES, lambda joints: joints.position[0] > 0.45)
        assert tuple(joints.name) == JOINT_NAMES

        def drive():
            watcher.publish(topics.VELOCITY, Twist(linear=Vector3(x=0.1)))

        odometry = watcher.next(
            topics.ODOMETRY, lambda o: o.pose.pose.position.x > 0.03, nudge=drive
        )
        assert 0 < odometry.twist.twist.linear.x < 0.11
        watcher.next(topics.STATE, lambda state: state == "standing")  # since the commands ceased

        watcher.publish(topics.REQUEST, "dance")
        assert "kick_walk" in node.line("ignoring the request")
        watcher.publish(topics.REQUEST, "Sit")
        watcher.next(topics.STATE, lambda state: state == "sitting")
        assert node.interrupt() == 0
