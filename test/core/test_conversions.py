"""Every plain type survives its message and the wire."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rclpy.serialization import deserialize_message, serialize_message

from robosoccer_core.commands import (
    Command,
    Commands,
    CommandsSent,
    Grabber,
    RobotStatus,
    RobotStatuses,
)
from robosoccer_core.decision import Decision, Decisions
from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.game import GameState, Phase, Ruling
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import topics
from robosoccer_core.world import Ball, Robot, World

number = st.floats(-20, 20) | st.integers(-9, 9)  # brains do write 0 for 0.0
count = st.integers(0, 255)
stamp = st.integers(0, 2**31 * 64 - 1).map(lambda ticks: ticks / 64)
text = st.text(st.characters(codec="utf-8", min_codepoint=1), max_size=8)
team = st.sampled_from(Team)
vec = st.builds(Vec, number, number)
robot_id = st.builds(RobotId, team, count)


def some(strategy):
    return st.lists(strategy, max_size=3).map(tuple)


def maybe(strategy):
    return st.none() | strategy


command = st.builds(Command, robot_id, vec, number, number, st.sampled_from(Grabber), vec, number)
commands = st.builds(Commands, stamp, count, some(command))
ball = st.builds(Ball, vec, vec, number, number, maybe(robot_id), some(vec))
robot = st.builds(Robot, robot_id, vec, number, vec, number, number, number)
plate = st.builds(RobotDetection, robot_id, vec, number, vec, number, number)
game = st.builds(
    GameState,
    st.sampled_from(Phase),
    team,
    maybe(team),
    count,
    count,
    count,
    number,
    maybe(vec),
    text,
)
decision = st.builds(
    Decision, robot_id, text, text, text, some(text), some(st.tuples(text, number)), maybe(vec)
)
status = st.builds(
    RobotStatus, robot_id, st.booleans(), maybe(st.booleans()), maybe(number), maybe(number), number
)
seen_ball = st.builds(BallDetection, vec, vec, number)

VALUES = [
    (topics.DETECTIONS, st.builds(Detections, stamp, count, maybe(seen_ball), some(plate))),
    (topics.WORLD, st.builds(World, stamp, count, maybe(ball), some(robot), number)),
    (topics.GAME_STATE, st.builds(Ruling, stamp, game)),
    (topics.commands("home"), commands),
    (topics.COMMANDS_SENT, st.builds(CommandsSent, commands, number)),
    (topics.decisions("home"), st.builds(Decisions, stamp, count, some(decision))),
    (topics.ROBOT_STATUS, st.builds(RobotStatuses, stamp, some(status))),
]


@pytest.mark.parametrize(("topic", "values"), VALUES, ids=[topic.name for topic, _ in VALUES])
@settings(max_examples=30, derandomize=True, deadline=None, database=None)
@given(data=st.data())
def test_round_trip(topic, values, data):
    value = data.draw(values)
    wire = serialize_message(topic.write(value))
    assert topic.read(deserialize_message(wire, topic.message_type)) == value


def test_a_stamp_just_under_a_second_carries():
    stamp = topics.WORLD.write(World(1 - 1e-12, 0, None, ())).header.stamp
    assert (stamp.sec, stamp.nanosec) == (1, 0)


def test_an_unknown_team_is_an_error():
    message = topics.WORLD.write(World(1, 0, None, (Robot(RobotId(Team.BLUE, 0), Vec()),)))
    message.robots[0].team = "red"
    with pytest.raises(ValueError, match="red"):
        topics.WORLD.read(message)


@pytest.mark.parametrize("bad", [math.nan, math.inf, -1e9])
@pytest.mark.parametrize("field", ["x", "y", "heading", "vx", "spin", "age"])
def test_an_impossible_world_is_an_error(field, bad):
    message = topics.WORLD.write(World(1, 0, None, (Robot(RobotId(Team.BLUE, 0), Vec()),)))
    setattr(message.robots[0], field, bad)
    with pytest.raises(ValueError, match="out of range"):
        topics.WORLD.read(message)
