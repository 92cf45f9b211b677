"""examples/club_plugins, installed by pip as a user would, in a match on the real graph."""

import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from support.graph import PATIENCE, Running

from robosoccer_core.identity import RobotId
from robosoccer_core.ros import topics

EXAMPLE = Path(__file__).parents[2] / "examples" / "club_plugins"
SETTINGS = """
plates: {{style: discs}}
teams: {{away: idle}}
robots:
  blue_0: {{protocol: speeds, port: sim}}
  blue_1: {{protocol: speeds, port: sim, address: 2}}
  yellow_0: {{protocol: speeds, port: "unix://{radio}", address: 3}}
"""


@pytest.fixture
def installed(tmp_path):
    """The environment in which it is installed. pip builds in the source, so it gets a copy."""
    source, site = shutil.copytree(EXAMPLE, tmp_path / "source"), tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, source], check=True, capture_output=True)
    return {"PYTHONPATH": os.pathsep.join(filter(None, [str(site), os.getenv("PYTHONPATH")]))}


def test_its_plates_are_seen_and_its_link_drives_robots_to_a_goal(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("radio")  # a socket's path must be short
    (config := folder / "pitch.yaml").write_text(SETTINGS.format(radio=folder / "socket"))
    with socket.socket(socket.AF_UNIX) as radio:
        radio.bind(str(folder / "socket"))
        radio.listen()
        radio.settimeout(PATIENCE)
        with Running("match", "--headless", "--config", config, environment=installed) as match:
            hear = match.watcher.next
            with radio.accept()[0] as link, link.makefile() as lines:
                address, *speeds, _ = lines.readline().split()
                assert (address, [*map(float, speeds)]) == ("3", [0, 0, 0, 0])
                answer = lambda: link.sendall(b"3 ok\n")  # noqa: E731
                hear(
                    topics.ROBOT_STATUS, lambda s: all(r.connected for r in s.robots), nudge=answer
                )

                truth = hear(topics.TRUTH)
                seen = hear(topics.DETECTIONS, lambda found: len(found.robots) >= 2)
                assert {RobotId.parse("blue_0"), RobotId.parse("blue_1")} <= {
                    robot.id for robot in seen.robots
                }
                for robot in seen.robots:
                    assert robot.position.distance(truth.robot(robot.id).position) < 0.02

                assert match.watcher.tell_referee("start").accepted
                hear(topics.GAME_STATE, lambda ruling: ruling.game.blue_score, timeout=150)
