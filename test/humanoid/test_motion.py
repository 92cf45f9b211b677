"""The controller in MuJoCo. `robosoccer bench humanoid` runs the same trials at length."""

import math

import pytest

from robosoccer_core.geometry import Vec
from robosoccer_core.settings.humanoid import Balance, Humanoid
from robosoccer_humanoid import trials
from robosoccer_humanoid.description import HEAD
from robosoccer_humanoid.motion import Kick, State
from robosoccer_humanoid.pose import FlatPose
from robosoccer_humanoid.steps import Side, Velocity
from robosoccer_humanoid.trials import FALLS, SimulatedRobot


@pytest.fixture
def robot():
    return SimulatedRobot(Humanoid(), at=FlatPose(1, 2, 2.5))


def states_of(robot):
    seen = set()
    robot.watchers.append(lambda: seen.add(robot.motion.state))
    return seen


@pytest.mark.parametrize(
    ("velocity", "expected"),
    [
        (Velocity(0.2), (1.05, 0, 0)),
        (Velocity(-0.1), (-0.55, 0, 0)),
        (Velocity(left=-0.08), (0, -0.42, 0)),
        (Velocity(turn=0.6), (0, 0, 185)),
    ],
)
def test_it_walks_where_it_is_told(robot, velocity, expected):
    walked = trials.walk(robot, velocity, 6.0)
    assert (walked["forward_m"], walked["left_m"]) == pytest.approx(expected[:2], abs=0.12)
    assert walked["turned_deg"] == pytest.approx(expected[2], abs=15)
    assert walked["odometry_error_m"] < 0.15
    assert walked["falls"] == 0


def test_random_commands_do_not_topple_it(robot):
    assert trials.wander(robot, 20.0) == 0


def test_a_velocity_that_is_no_number_stops_it(robot):
    trials.walk(robot, Velocity(0.1), 1.0)
    trials.walk(robot, Velocity(0.1, math.nan), 1.5)
    assert robot.motion.state is State.STANDING


def test_feedback_saves_it_from_pushes():
    def survived(feedback):
        settings = Humanoid(balance=Balance(feedback=feedback))
        pushes = [Vec(2.35, 0), Vec(-2.15, 0)] * 2
        return sum(
            trials.survives_push(SimulatedRobot(settings, n), p) for n, p in enumerate(pushes)
        )

    assert survived(True) >= survived(False) + 2


def test_too_much_tilt_stops_the_walk_for_a_while():
    robot = SimulatedRobot(Humanoid(balance=Balance(stop_tilt=0.08)))
    motion = robot.motion
    trials.walk(robot, Velocity(0.1), 1.0)
    robot.body.push(Vec(-1.9, 0))
    assert robot.run_until(lambda: motion.state is State.STAGGERING and not motion.engine.step, 1)
    assert not motion.kick(Kick.STANDING, Side.LEFT)
    assert robot.run_until(lambda: motion.state is State.WALKING, 3.0)
    assert robot.falls == 0


@pytest.mark.parametrize("foot", Side)
@pytest.mark.parametrize("kind", Kick)
def test_every_kick_sends_the_ball_its_way(robot, kind, foot):
    kicked = trials.kick(robot, kind, foot)
    assert kicked["distance_m"] > (2.0 if kind is Kick.STANDING else 1.0)
    assert abs(kicked["error_deg"]) < 15
    assert kicked["falls"] == 0


@pytest.mark.parametrize("kind", Kick)
def test_it_kicks_out_of_a_walk_and_walks_on(robot, kind):
    trials.walk(robot, Velocity(0.2), 1.5)
    assert robot.motion.kick(kind, Side.RIGHT)
    assert not robot.motion.kick(kind, Side.LEFT)
    assert robot.run_until(lambda: robot.motion.ready, 6.0)
    walked = trials.walk(robot, Velocity(0.2), 1.5)
    assert walked["forward_m"] > 0.1
    assert walked["falls"] == 0


@pytest.mark.parametrize(("battery", "suffix"), [(1.0, ""), (0.2, "_slow")])
@pytest.mark.parametrize("fall", ["front", "back"])
def test_it_gets_up(fall, battery, suffix):
    result = trials.get_up(SimulatedRobot(Humanoid(), battery=battery), FALLS[fall])
    assert (result["falls"], result["up"]) == (1, True)
    assert result["motions"] == [f"getup_{fall}{suffix}"]


def test_after_a_failure_it_gets_up_slowly(robot):
    scripts = robot.motion.scripts
    scripts["getup_back"] = scripts["getup_back"]._replace(frames=scripts["getup_back"].frames[:1])
    result = trials.get_up(robot, FALLS["back"])
    assert result["motions"] == ["getup_back", "getup_back_slow"]
    assert result["up"]
    assert robot.motion.falls == 1


def test_it_gives_up_until_it_is_asked_again(robot):
    motion, good = robot.motion, dict(robot.motion.scripts)
    for name in ("getup_back", "getup_back_slow"):
        motion.scripts[name] = good[name]._replace(frames=good[name].frames[:1])
    robot.body.place(motion.engine.posture(), pitch=-math.pi / 2)
    robot.run(7.0)
    seen = states_of(robot)
    robot.run(1.5)
    assert seen == {State.FALLEN}
    motion.scripts = good
    motion.stand()
    assert robot.run_until(lambda: motion.ready, 12.0)


@pytest.mark.parametrize("side", Side)
def test_it_rolls_off_its_side(robot, side):
    robot.body.place(robot.motion.engine.posture(), roll=-side * math.pi / 2)
    assert robot.run_until(lambda: robot.motion.script == "roll", 2.0)
    assert robot.run_until(lambda: robot.motion.script.startswith("getup"), 3.0)
    assert abs(robot.body.sense().roll) < 0.2


def test_it_stays_down_if_so_set():
    robot = SimulatedRobot(Humanoid(get_up=False))
    robot.body.push(Vec(6, 0))
    robot.run(3.0)
    assert robot.motion.state is State.FALLEN


def test_it_sits_until_it_is_asked_to_stand(robot):
    robot.motion.sit()
    trials.walk(robot, Velocity(0.1), 2.0)
    assert robot.motion.state is State.SITTING
    assert robot.body.height < 0.25
    robot.motion.stand()
    assert robot.run_until(lambda: robot.motion.ready, 2.0)
    assert robot.upright


@pytest.mark.parametrize("side", Side)
def test_the_goalie_dives_and_gets_up(robot, side):
    dived = trials.perform(robot, "dive", side)
    assert dived["left_m"] * side > 0.25
    assert dived["height_m"] < 0.12
    assert robot.run_until(lambda: robot.motion.ready, 12.0)
    assert robot.upright


def test_the_head_turns_within_its_range_while_it_walks(robot):
    robot.motion.look(1.0, 9.0)
    trials.walk(robot, Velocity(0.1), 1.0)
    assert robot.body.sense().angles[HEAD] == pytest.approx((1.0, math.radians(29.5)), abs=0.03)
