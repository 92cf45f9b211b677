from pathlib import Path

import pytest
from rclpy.serialization import serialize_message
from support.graph import run

from robosoccer_bags.contents import BagMessage, BagTopic
from robosoccer_bags.definitions import message_definition
from robosoccer_bags.reader import Bag
from robosoccer_bags.report import analyse
from robosoccer_bags.writer import BagWriter
from robosoccer_core.commands import Commands, CommandsSent, RobotStatus, RobotStatuses
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import topics
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World

BLUE, YELLOW = RobotId(Team.BLUE, 0), RobotId(Team.YELLOW, 0)
SETTINGS = load_settings("1v1").changed({"teams.home": "<script>alert(1)</script>"})


def frame(number):
    """Blue holds the ball for 30 frames and scores. Then, with ends changed, yellow does for 10."""
    late = number >= 30
    game = GameState(Phase.PLAY, Team.YELLOW if late else Team.BLUE, blue_score=int(late), clock=61)
    blue = Robot(BLUE, Vec(-0.5 if late else 0.5, 0.0))
    ball = Ball(Vec(9, 0) if number == 5 else Vec(), holder=YELLOW if late else BLUE)
    yield topics.GAME_STATE, Ruling(number, game)
    yield topics.WORLD, World(number, number, ball, (blue,))
    yield topics.COMMANDS_SENT, CommandsSent(Commands(number, number, ()), 0.02 if late else 0.005)
    yield topics.ROBOT_STATUS, RobotStatuses(number, (RobotStatus(BLUE, not late, loss=0.25),))


@pytest.fixture
def bag(tmp_path):
    folder = tmp_path / "<b>final"
    writer = BagWriter(folder, SETTINGS)
    for number in range(40):
        for topic, value in frame(number):
            kind = f"robosoccer_msgs/msg/{topic.message_type.__name__}"
            stored = BagTopic(f"/{topic.name}", kind, message_definition(kind))
            data = serialize_message(topic.write(value))
            writer.write([BagMessage(stored, 10**9 + number * 10**8, data)])
    writer.close()
    return folder


def test_the_figures_of_a_known_match(bag):
    with Bag(bag) as opened:
        report = analyse(opened, SETTINGS)
    assert [(position, team) for position, team, _ in report.goals] == [(3.0, Team.BLUE)]
    assert report.possession == {Team.BLUE: 30, Team.YELLOW: 10}
    assert report.heat["blue"] == {(5, 0): 40}
    assert report.heat["ball"] == {(0, 0): 39}
    assert report.latency.summary() == {"p50": 5.0, "p99": 20.0}
    assert list(report.loss["blue_0"].values()) == [0.25] * 6 + [1.0] * 2


def test_the_page_stands_alone_and_names_stay_text(bag):
    result = run("report", bag)
    page = Path(result.stdout.strip()).read_text()
    assert "1 : 0" in page
    assert "75%" in page
    assert "&lt;script&gt;alert(1)" in page
    assert not any(each in page for each in ("<script", "<b>", "http", "src="))


def test_it_never_writes_over_the_bag(bag):
    result = run("report", bag, "-o", bag / "metadata.yaml")
    assert result.returncode == 2
    assert "end its name in .html" in result.stderr
