import math

import pytest
from support.staged_play import Stage

from robosoccer_core.ball_model import BallModel
from robosoccer_core.commands import RobotStatus
from robosoccer_core.geometry import ZERO, Vec

NO_LEAD = {"tracking.command_delay": 0}


def sense(stage, actor, has_ball, connected=True):
    stage.tracker.reported([RobotStatus(actor.plate, connected, has_ball)])


def test_a_ball_at_rest_is_steadier_than_its_detections():
    stage = Stage()
    stage.run(1)
    errors = []
    for _ in range(90):
        stage.frames(1)
        errors.append(stage.world.ball.path[-1].length ** 2)
    assert math.sqrt(sum(errors) / len(errors)) < 0.0018


@pytest.mark.parametrize("fps", [5, 30, 120])
def test_it_is_predicted_through_a_bounce(fps):
    stage = Stage(fps=fps)
    stage.kick(0.6, 1.2)
    stage.run(0.8)
    ball = stage.world.ball
    truth, _ = BallModel(stage.settings).at(stage.ball, stage.ball_velocity, stage.world.lead + 0.5)
    assert ball.velocity.y > 0 > ball.path[5].y - ball.path[4].y
    assert ball.path[5].distance(truth) < 0.02


@pytest.mark.parametrize("share_of_frame", [0.0, 0.3, 0.6, 0.95])
@pytest.mark.parametrize("speed", [0.6, 2.5])
def test_a_kick_is_picked_up_within_two_frames(speed, share_of_frame):
    stage = Stage(changes=NO_LEAD)
    stage.carrier = stage.add("yellow_0", -0.1, 0)
    stage.run(1)
    stage.move(share_of_frame / 30)
    stage.kick(speed, 0)
    stage.period = (1 - share_of_frame) / 30
    stage.frames(1)
    stage.period = 1 / 30
    stage.frames(1)
    assert stage.world.ball.velocity.distance(stage.ball_velocity) < 0.15
    assert stage.world.ball.holder is None


def test_a_ball_struck_by_nothing_visible_is_picked_up_within_two_frames():
    stage = Stage(changes=NO_LEAD)
    stage.run(1)
    stage.kick(0, 2.5)
    stage.frames(2)
    assert stage.world.ball.velocity.distance(stage.ball_velocity) < 0.15


def test_one_false_ball_is_ignored_but_a_moved_ball_is_found_at_rest():
    stage = Stage()
    stage.run(1)
    stage.ball = Vec(1, 0.5)
    stage.frames(1)
    assert stage.world.ball.position.length < 0.01
    stage.frames(2)
    assert stage.world.ball.position.distance(stage.ball) < 0.01
    assert stage.world.ball.velocity.length < 0.15


def test_an_unseen_ball_rolls_on_grows_uncertain_and_becomes_absent():
    stage = Stage(changes=NO_LEAD)
    stage.kick(0.8, 0)
    stage.run(0.5)
    sure = stage.world.ball.uncertainty
    stage.ball_visible = False
    stage.run(1)
    ball = stage.world.ball
    assert ball.age == pytest.approx(1)
    assert sure < ball.position.distance(stage.ball) + sure < 3 * ball.uncertainty
    stage.run(2.1)
    assert stage.world.ball is None


def test_a_ball_hidden_by_a_robot_stops_there_and_is_kept_until_the_robot_leaves():
    stage = Stage()
    robot = stage.add("yellow_0", 0.8, 0)
    stage.kick(1.5, 0)
    stage.run(0.4)
    stage.ball_visible = False
    stage.run(6)
    assert stage.world.ball.position.distance(Vec(0.69, 0)) < 0.03
    robot.velocity = Vec(0.1, 0.2)
    stage.run(4.5)
    assert stage.world.ball is None


def test_an_opponent_holds_a_ball_in_its_mouth_and_turns_with_it_unseen():
    stage = Stage(changes=NO_LEAD)
    robot = stage.carrier = stage.add("yellow_0", 0, 0)
    stage.run(0.3)
    stage.ball_visible, robot.spin = False, 2.0
    stage.run(1)
    assert stage.world.ball.holder == robot.plate
    assert stage.world.ball.position.distance(stage.ball) < 0.01


@pytest.mark.parametrize(
    ("start", "velocity"), [(Vec(0.11, -0.4), Vec(0, 1)), (Vec(-0.125, 0), ZERO)]
)
def test_a_ball_that_passes_the_mouth_or_lies_behind_is_not_held(start, velocity):
    stage = Stage()
    stage.add("yellow_0", 0, 0)
    stage.ball, stage.ball_velocity = start, velocity
    for _ in range(30):
        stage.frames(1)
        assert stage.world.ball.holder is None


def test_a_ball_sensor_finds_a_ball_that_the_camera_never_saw():
    stage = Stage()
    robot = stage.add("blue_0", 0.5, 0.5, heading=1)
    stage.ball_visible = False
    sense(stage, robot, True)
    stage.run(0.2)
    assert stage.world.ball.holder == robot.plate
    assert stage.world.ball.position.distance(robot.mouth) < 0.01


def test_a_ball_sensor_overrules_geometry_while_its_robot_answers():
    stage = Stage()
    robot = stage.carrier = stage.add("blue_0", 0, 0)
    sense(stage, robot, False)
    stage.run(0.5)
    assert stage.world.ball.holder is None
    sense(stage, robot, False, connected=False)
    stage.run(0.5)
    assert stage.world.ball.holder == robot.plate


def test_a_late_or_jammed_sensor_does_not_call_a_kicked_ball_back():
    stage = Stage()
    robot = stage.carrier = stage.add("blue_0", -1, 0)
    sense(stage, robot, True)
    stage.run(0.5)
    stage.kick(1.5, 0)
    stage.run(0.2)
    stage.ball_visible = False
    stage.run(0.6)
    assert stage.world.ball.holder is None
    assert stage.world.ball.position.distance(stage.ball) < 0.15


def test_the_prediction_does_not_carry_the_ball_through_a_robot():
    stage = Stage(changes={"tracking.command_delay": 0.2})
    stage.add("blue_0", 1.0, 0.0, heading=math.pi)
    stage.kick(2.5, 0)
    stage.until(lambda: stage.ball.x > 0.75, 1)
    assert stage.world.ball.position.distance(Vec(0.9, 0)) < 0.02
    assert stage.world.ball.velocity.length < 0.3


def test_a_camera_that_is_noisier_than_its_setting_does_not_shake_the_ball():
    stage = Stage()
    stage.noise = 0.008
    stage.run(4)
    for _ in range(90):
        stage.frames(1)
        assert stage.world.ball.velocity.length < 0.1
