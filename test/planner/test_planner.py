"""What the planner promises for every brain, on worlds made by hand."""

import importlib
import math

import pytest
from hypothesis import given
from hypothesis import settings as examples
from hypothesis import strategies as st
from support import brain_checks

from robosoccer_core.commands import Command
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.kinematics import wheel_speeds
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_planner import Action, Chooser, Goal, Player, Stop, View
from robosoccer_planner.planner import Planner

SETTINGS = load_settings("2v2")
PLAY = GameState(Phase.PLAY)
BLUE_0, BLUE_1 = SETTINGS.driven(Team.BLUE)
STILL = (Command(BLUE_0), Command(BLUE_1))
ROBOTS = (
    Robot(BLUE_0, Vec(-0.4, 0.3), 0.5),
    Robot(BLUE_1, Vec(-1.0, -0.3)),
    Robot(RobotId(Team.YELLOW, 0), Vec(1.2, 0.1)),
)
BALL = Ball(Vec(0.2, -0.1), Vec(0.1, 0.3))


def world_at(frame, ball=BALL, robots=ROBOTS):
    return World(frame / 30, frame, ball, robots)


def brain_that(tmp_path, body):
    path = tmp_path / "mine.py"
    path.write_text(
        "from robosoccer_planner import *\n"
        f"class Mine(Brain):\n    def decide(self, me, view):\n        {body}\n"
    )
    return Planner(SETTINGS, Team.BLUE, f"{path}:Mine")


@pytest.fixture
def planner():
    return Planner(SETTINGS, Team.BLUE, "default")


@pytest.mark.parametrize(
    "phase, ball, why",
    [
        (Phase.HALTED, BALL, "halted"),
        (Phase.FINISHED, BALL, "finished"),
        (Phase.PLAY, None, "no ball"),
    ],
)
def test_the_team_stands_still_and_says_why(planner, phase, ball, why):
    assert planner.plan(world_at(0), PLAY)[0].robots != STILL
    commands, decisions = planner.plan(world_at(1, ball), GameState(phase))
    assert commands.robots == STILL
    assert {decision.goal for decision in decisions} == {why}


@pytest.mark.parametrize("robots", [ROBOTS[1:], (ROBOTS[0]._replace(age=0.4), *ROBOTS[1:])])
def test_an_unseen_robot_stops_and_its_mate_takes_over(planner, robots):
    commands, decisions = planner.plan(world_at(0, robots=robots), PLAY)
    assert commands.robots[0] == STILL[0]
    assert dict(decisions[1].utilities)["GetBall"] > 0


@pytest.mark.parametrize(
    "body, message",
    [
        ("return 1 / 0", "ZeroDivisionError"),
        ("pass", "returned None"),
        ("return Shoot", "return an intent"),
        ("raise SystemExit", "SystemExit"),
        ("return GoTo(Vec(float('nan'), 0))", "finite numbers"),
    ],
)
def test_a_failing_brain_stops_its_team(tmp_path, body, message):
    planner = brain_that(tmp_path, body)
    for frame in range(2):
        assert planner.plan(world_at(frame), PLAY)[0].robots == STILL
    assert message in planner.failure


def test_a_brain_sees_the_same_from_either_end(planner):
    turned = tuple(r._replace(position=-r.position, heading=r.heading + math.pi) for r in ROBOTS)
    world = world_at(0, Ball(-BALL.position, -BALL.velocity), turned)
    other = Planner(SETTINGS, Team.BLUE, "default")
    left = planner.plan(world_at(0), PLAY)
    right = other.plan(world, PLAY._replace(left_team=Team.YELLOW))
    for one, two in zip(left[0].robots, right[0].robots, strict=True):
        assert (*one.travel, one.turn) == pytest.approx((*two.travel, two.turn))
    for one, two in zip(left[1], right[1], strict=True):
        assert one.target == pytest.approx(-two.target)


def test_time_running_backwards_starts_afresh(planner):
    first, second = ([planner.plan(world_at(n), PLAY) for n in range(20)] for _ in range(2))
    assert first == second
    assert first[0][0].robots != first[-1][0].robots


def test_a_decision_gives_its_reasons(planner):
    attacker, mate = planner.plan(world_at(0), PLAY)[1]
    assert (attacker.role, attacker.goal, attacker.action) == ("attacker", "GetBall", "Fetch")
    assert attacker.failed == ("FetchFromGoalSide: ball is near our goal",)
    assert max(attacker.utilities, key=lambda pair: pair[1])[0] == "GetBall"
    assert attacker.target.distance(BALL.position) < 0.4
    assert (mate.role, mate.goal) == ("supporter", "Support")


def test_a_goal_can_be_disallowed_during_play(planner):
    assert planner.plan(world_at(0), PLAY)[1][0].goal == "GetBall"
    planner.configure(SETTINGS.changed({"planner.disallowed": ["getball"]}))
    assert planner.plan(world_at(1), PLAY)[1][0].goal == "Press"


def test_travel_and_turn_are_what_is_left_of_the_move(tmp_path):
    planner = brain_that(tmp_path, "return GoTo(Vec(-0.4, 0.8), face=Vec(1.0, 0.3))")
    command = planner.plan(world_at(0), PLAY)[0].robots[0]
    assert command.travel == pytest.approx(Vec(0.0, 0.5).rotated(-0.5))
    assert command.turn == pytest.approx(-0.5)


# Round numbers put robots on one another, on the ball, on lines and beyond the walls.
numbers = st.sampled_from([0.0, 0.75, -0.75, 1.5, -1.5, 1.1]) | st.floats(-1.7, 1.7)
points = st.builds(Vec, numbers, numbers)


@examples(max_examples=60, deadline=None, derandomize=True)
@given(
    size=st.integers(1, 5),
    kind=st.sampled_from(["two_wheel", "three_wheel", "four_wheel"]),
    places=st.lists(points, min_size=12, max_size=12),
    holder=st.none() | st.integers(0, 1),
    phase=st.sampled_from([Phase.PLAY, Phase.PLAY, *Phase]),
    step=st.sampled_from([0.0, 1 / 30, 0.2, 3.0]),
)
def test_any_world_gives_commands_within_the_limits(size, kind, places, holder, phase, step):
    ids = [RobotId(team, number) for number in range(size) for team in Team]
    listed = {str(id): {"address": str(n), "chassis": {"kind": kind}} for n, id in enumerate(ids)}
    settings = SETTINGS.changed({"robots": listed, "rules.team_size": size})
    planner = Planner(settings, Team.BLUE, "default")
    ball = Ball(places[-1], places[-2], holder=None if holder is None else ids[holder])
    robots = tuple(Robot(id, place) for id, place in zip(ids, places, strict=False))
    chassis, last = settings.chassis(BLUE_0), Vec()
    for frame in range(6):
        world = World(frame * step, frame, ball, robots)
        commands, _ = planner.plan(world, GameState(phase, awarded=Team.BLUE))
        assert planner.failure is None
        for command in commands.robots:
            fastest = max(map(abs, wheel_speeds(chassis, command.velocity, command.spin)))
            assert fastest <= chassis.wheel_speed + 1e-9
            assert chassis.holonomic or command.velocity.y == 0
        gained = commands.robots[0].velocity.length - last.length
        assert gained <= chassis.acceleration * max(step, 1 / 30) + 1e-9
        last = commands.robots[0].velocity


def test_a_robot_that_cannot_move_tries_another_way(tmp_path):
    planner = brain_that(tmp_path, "return GoTo(Vec(-0.4, 0.9))")
    velocities = [planner.plan(world_at(n), PLAY)[0].robots[0].velocity for n in range(46)]
    assert velocities[25].dot(velocities[45]) < 0


def test_a_goal_is_kept_until_another_is_clearly_better():
    me = Player(BLUE_0, SETTINGS.chassis(BLUE_0), Vec())
    view, chooser = View(SETTINGS, 0.0, BALL, (me,), ()), Chooser()
    old, new = (Goal(name, Action("Wait", lambda me, view: Stop())) for name in ("Old", "New"))
    chosen = [
        chooser.pursue(me, view, {old: 0.5, new: u}).reason.goal for u in (0.4, 0.55, 0.65, 0.45)
    ]
    assert chosen == ["Old", "Old", "New", "New"]


@pytest.mark.parametrize("phase, fires", [(Phase.PLAY, True), (Phase.PREPARE_KICKOFF, False)])
def test_a_run_up_ends_in_a_kick_unless_the_referee_stops_play(tmp_path, phase, fires):
    planner = brain_that(tmp_path, "return Charge()")

    def command(frame, x, speed, game):
        robot = Robot(BLUE_0, Vec(x, 0.0), 0.0, Vec(speed, 0.0))
        ball = Ball(Vec(x + 0.1, 0.0), holder=BLUE_0)
        return planner.plan(world_at(frame, ball, (robot,)), game)[0].robots[0]

    run_up = [command(frame, 0.0, 0.0, PLAY) for frame in range(8)]
    assert run_up[-1].velocity.x > 0.2
    assert not any(each.kick for each in run_up)
    assert bool(command(8, 0.2, 0.7, GameState(phase, awarded=Team.YELLOW)).kick) == fires


def test_a_goal_calls_an_override_of_the_released_name_obstacle():
    class Never(Action):
        def obstacle(self, me, view):
            return super().obstacle(me, view) or "never"

    view = brain_checks.frame((0.4, 0.0), [(0.0, 0.0)])
    intent = Goal("Rest", Never("Wait", lambda me, view: Stop())).pursue(view.us[0], view)
    assert intent.reason.failed == ("Wait: never",)


def test_the_released_name_sluggishness_is_the_excess_latency():
    view = brain_checks.frame((0.4, 0.0), [(0.0, 0.0)])
    view.latency = 0.1
    assert view.sluggishness == view.excess_latency == pytest.approx(0.06)


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("aiming", "best_shot"),
        ("roles", "Roles"),
        ("positioning", "support_spot"),
        ("ball_skills", "Fetch"),
        ("skills", "shot_is_coming"),
        ("brains", "load_brain"),
    ],
)
def test_a_released_module_path_imports(module, name):
    assert getattr(importlib.import_module(f"robosoccer_planner.{module}"), name).__name__ == name
