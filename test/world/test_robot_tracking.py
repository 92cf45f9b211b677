import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.staged_play import Stage

from robosoccer_core.commands import Command, Commands, RobotStatus
from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.geometry import ZERO, Vec, wrap_angle
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings import load_settings
from robosoccer_world.referee import Referee
from robosoccer_world.tracker import Tracker

NO_LEAD = {"tracking.command_delay": 0}
SETTINGS = load_settings()


def names(stage):
    return [str(robot.id) for robot in stage.world.robots]


def command(stage, actor, velocity):
    stage.tracker.commanded(Commands(stage.time, stage.frame, (Command(actor.plate, velocity),)))


def test_velocity_and_spin_are_found_across_the_heading_seam():
    stage = Stage()
    actor = stage.add("yellow_0", -1, 0, heading=2.0)
    actor.velocity, actor.spin = Vec(0.5, 0.2), 3.0
    stage.run(0.2)
    for _ in range(30):
        stage.frames(1)
        robot = stage.robot("yellow_0")
        assert robot.velocity.distance(actor.velocity) < 0.15
        assert robot.position.distance(actor.position + actor.velocity * 0.05) < 0.012
        assert abs(wrap_angle(robot.heading - actor.heading - 3.0 * 0.05)) < 0.1


@pytest.mark.parametrize("protocol, lag", [("rf", 0.08 / 3), ("rf-2016", 0.08)])
def test_sent_commands_are_predicted_before_the_camera_sees_them(protocol, lag):
    stage = Stage(changes={"tracking.command_delay": 0.2, "robots.blue_0.protocol": protocol})
    actor = stage.add("blue_0", 0, 0, heading=math.pi / 2)
    for velocity in [ZERO] * 30 + [Vec(0.6, 0)] * 6:
        command(stage, actor, velocity)
        stage.frames(1)
    lagged = 1 - math.exp(-0.2 / lag)
    robot = stage.robot("blue_0")
    assert robot.position.distance(Vec(0, 0.6 * (0.2 - lag * lagged))) < 0.015
    assert robot.velocity.distance(Vec(0, 0.6 * lagged)) < 0.08


def test_a_blocked_robot_is_not_predicted_to_move():
    stage = Stage()
    actor = stage.add("blue_0", 0, 0)
    for _ in range(30):
        stage.frames(1)
        command(stage, actor, Vec(0.6, 0))
    assert stage.robot("blue_0").position.length < 0.01


def test_commands_to_a_robot_that_does_not_answer_are_ignored():
    stage = Stage(changes={"tracking.command_delay": 0.2})
    actor = stage.add("blue_0", 0, 0)
    stage.tracker.reported([RobotStatus(actor.plate, connected=False)])
    stage.run(1)
    for _ in range(6):
        command(stage, actor, Vec(0.6, 0))
        stage.frames(1)
    assert stage.robot("blue_0").position.length < 0.02


@pytest.mark.parametrize("style", ["dots", "t"])
def test_five_a_side_keep_their_numbers_as_they_pass_each_other(style):
    stage = Stage(changes={"rules.team_size": 5, "plates.style": style} | NO_LEAD)
    for lane in range(5):
        direction = (-1) ** (lane // 2)
        actor = stage.add(f"blue_{lane % 2 if style == 'dots' else 0}", -direction, lane * 0.21)
        actor.velocity = Vec(0.7 * direction, 0)
    stage.frames(1)
    who = {
        r.id: min(stage.actors, key=lambda a: abs(a.position.y - r.position.y))
        for r in stage.world.robots
    }
    assert len(who) == 5
    for frame in range(85):
        stage.actors.reverse()
        for index, actor in enumerate(stage.actors):
            actor.visible = frame < 3 or (frame + index) % 7 > 0
        stage.frames(1)
        for robot, actor in who.items():
            assert stage.world.robot(robot).position.distance(actor.position) < 0.03


@pytest.mark.parametrize("misread", ["blue_1", "yellow_0"])
def test_a_misread_plate_changes_nothing(misread):
    stage = Stage()
    actor = stage.add("blue_0", -1, 0)
    stage.add("blue_1", 0.5, 0.5)
    stage.run(1)
    actor.plate = RobotId.parse(misread)
    stage.frames(5)
    assert names(stage) == ["blue_0", "blue_1"]
    assert stage.robot("blue_0").position.distance(actor.position) < 0.02


def test_two_robots_that_a_person_exchanged_get_their_numbers_back():
    stage = Stage()
    first, second = stage.add("blue_0", -1, 0), stage.add("blue_1", 0.5, 0.5)
    stage.run(1)
    first.position, second.position = second.position, first.position
    stage.run(0.3)
    assert stage.robot("blue_0").position.distance(first.position) < 0.02
    assert stage.robot("blue_1").position.distance(second.position) < 0.02


@pytest.mark.parametrize("game", ["2v2", "1v1"])
@pytest.mark.parametrize("distance", [0.13, 1.5])
def test_a_moved_robot_is_found_in_two_frames_at_rest(game, distance):
    stage = Stage(game)
    actor = stage.add("blue_0", -1, 0)
    stage.run(1)
    actor.position += Vec(distance, 0)
    stage.frames(1)
    assert stage.robot("blue_0").position.distance(Vec(-1, 0)) < 0.02
    stage.frames(1)
    assert names(stage) == ["blue_0"]
    assert stage.robot("blue_0").position.distance(actor.position) < 0.02


def test_one_flipped_heading_is_ignored_and_two_are_believed():
    stage = Stage()
    actor = stage.add("blue_0", 0, 0.5)
    stage.run(1)
    actor.heading = 3.0
    stage.frames(1)
    assert abs(stage.robot("blue_0").heading) < 0.1
    stage.frames(1)
    assert stage.robot("blue_0").heading == pytest.approx(3.0, abs=0.1)


def test_a_removed_robot_ages_then_becomes_absent_and_a_glimpse_leaves_no_ghost():
    stage = Stage()
    actor = stage.add("blue_1", 0, 0.5)
    stage.run(1)
    actor.visible = False
    stage.run(0.9)
    assert stage.robot("blue_1").age == pytest.approx(0.9)
    assert stage.robot("blue_1").uncertainty > 0.1
    stage.run(0.2)
    assert names(stage) == []
    actor.visible = True
    stage.frames(1)
    assert names(stage) == ["blue_1"]
    actor.visible = False
    stage.frames(4)
    assert names(stage) == []


@pytest.mark.parametrize("fps", [1, 2, 5])
def test_low_frame_rates(fps):
    stage = Stage(fps=fps)
    actor = stage.add("blue_0", -1.2, 0.5)
    actor.velocity = Vec(0.6, 0)
    for _ in range(4 * fps):
        stage.frames(1)
        assert stage.robot("blue_0").position.distance(actor.position) < 0.05


@pytest.mark.parametrize("leap", [-50.0, 3600.0])
def test_the_first_frame_after_a_leap_in_time_is_believed(leap):
    stage = Stage()
    actor = stage.add("blue_0", -1, 0)
    actor.velocity = Vec(0.5, 0)
    stage.kick(0, 1)
    stage.run(0.5)
    stage.time += leap
    actor.position, actor.velocity = Vec(1, 0.5), ZERO
    stage.ball, stage.ball_velocity = Vec(-1, -0.5), ZERO
    stage.frames(1)
    assert stage.robot("blue_0").position.distance(actor.position) < 0.01
    assert stage.world.ball.position.distance(stage.ball) < 0.01


def test_live_settings_apply_without_losing_track():
    stage = Stage()
    actor = stage.add("blue_0", -1, 0)
    actor.velocity = Vec(0.5, 0)
    stage.run(1)
    stage.tracker.configure(stage.settings.changed({"tracking.command_delay": 0.3}))
    stage.frames(1)
    assert stage.world.lead == 0.3
    assert stage.robot("blue_0").position.x - actor.position.x == pytest.approx(0.15, abs=0.03)


numbers = st.floats(-0.3, 0.3) | st.floats(-2, 2) | st.floats()
points = st.builds(Vec, numbers, numbers)
ids = st.builds(RobotId, st.sampled_from(Team), st.integers(0, 6))
frames = st.tuples(
    st.sampled_from([0.0, 1e-9, 0.03, 0.03, 0.03, 0.5, -1.0]) | st.floats(),
    st.none() | st.builds(BallDetection, points, points, numbers),
    st.lists(st.builds(RobotDetection, ids, points, numbers, points, numbers, numbers), max_size=5),
    st.builds(Command, ids, points, numbers),
    st.builds(RobotStatus, ids, st.booleans(), st.none() | st.booleans()),
)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(frames, min_size=4, max_size=12))
def test_nonsense_never_reaches_the_world(script):
    tracker, referee, now = Tracker(SETTINGS), Referee(SETTINGS), 0.0
    referee.start()
    for step, ball, robots, order, status in script:
        world = tracker.update(Detections(now + step, 0, ball, tuple(robots)))
        now = world.stamp
        tracker.commanded(Commands(now, 0, (order,)))
        tracker.reported([status])
        assert math.isfinite(now + referee.update(world).clock)
        assert len({robot.id for robot in world.robots}) == len(world.robots) <= 4
        for thing in (*world.robots, *filter(None, [world.ball])):
            assert thing.position.length < 4
            assert math.isfinite(thing.velocity.length + thing.age + thing.uncertainty)
        assert all(abs(robot.heading) <= math.pi for robot in world.robots)
