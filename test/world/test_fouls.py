import math

import pytest
from support.staged_play import Stage

from robosoccer_core.commands import Command, Commands
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import Team

BLUE, YELLOW = Team.BLUE, Team.YELLOW


@pytest.fixture(params=[0.05, 0.15], ids=["short lead", "long lead"])
def stage(request):
    stage = Stage(changes={"tracking.command_delay": request.param})
    stage.referee.restore(GameState(Phase.PLAY))
    return stage


def assert_foul(stage, team, words, restart=Phase.PREPARE_KICKOFF):
    (event,) = stage.referee.events
    assert (event.kind, event.team) == ("foul", team)
    assert words in event.reason
    assert (stage.referee.fouls(team), stage.referee.fouls(team.opponent)) == (1, 0)
    assert (stage.referee.state.phase, stage.referee.state.awarded) == (restart, team.opponent)


def assert_no_foul(stage):
    assert stage.referee.events == ()
    assert stage.referee.state.phase is Phase.PLAY


def collide(stage, one, other, speeds, gap=0.2):
    """They drive along x until their centres are `gap` apart, and stop dead."""
    one.velocity, other.velocity = Vec(speeds[0], 0), Vec(speeds[1], 0)
    closing = speeds[0] - speeds[1]
    stage.until(lambda: other.position.x - one.position.x < gap + closing * stage.period, 4)
    one.position = Vec(other.position.x - gap, one.position.y)
    one.velocity = other.velocity = ZERO
    stage.run(0.3)


def kick_off(stage, mate=True):
    taker = stage.carrier = stage.add("blue_0", -0.1, 0)
    if mate:
        stage.add("blue_1", -1.2, 0)
    stage.referee.restore(GameState(Phase.KICKOFF, awarded=BLUE))
    stage.run(0.5)
    return taker


def test_two_in_their_own_area_concede_a_penalty(stage):
    stage.add("yellow_0", 1.3, 0)
    stage.add("yellow_1", 1.0, 0.4)
    stage.run(0.9)
    assert_no_foul(stage)
    stage.run(0.3)
    assert_foul(stage, YELLOW, "crowded", Phase.PREPARE_PENALTY)


@pytest.mark.parametrize(
    "robots",
    [
        [("yellow_0", 1.3, 0), ("yellow_1", 0.77, 0)],
        [("yellow_0", 1.3, 0), ("yellow_1", 1.0, 0.4), ("blue_0", 0.8, 0.4)],
        [("blue_0", 1.3, 0), ("blue_1", 1.0, 0.4)],
    ],
    ids=["on the line", "pushed in", "attackers"],
)
def test_not_crowding(stage, robots):
    for robot in robots:
        stage.add(*robot)
    stage.run(3)
    assert_no_foul(stage)


def test_taking_the_ball_in_the_opponents_area(stage):
    stage.carrier = stage.add("blue_0", 0.9, 0)
    stage.run(0.4)
    assert_foul(stage, BLUE, "opponents' area")


def test_a_defender_may_take_it_there(stage):
    stage.carrier = stage.add("yellow_0", 0.9, 0)
    stage.run(1)
    assert_no_foul(stage)


def test_the_ball_may_hit_an_attacker_there(stage):
    stage.add("blue_0", 1.1, 0)
    stage.kick(1.5, 0)
    stage.until(lambda: stage.ball.x > 0.97, 1)
    stage.kick(-0.6, 0)
    stage.run(1)
    assert_no_foul(stage)


def test_a_shot_from_the_edge_of_the_area_is_fair(stage):
    stage.carrier = stage.add("blue_0", 0.45, 0.5)
    stage.carrier.velocity = Vec(0.4, 0)
    stage.run(0.45)
    stage.carrier.velocity = ZERO
    stage.kick(2.5, 0)
    stage.run(0.3)
    assert_no_foul(stage)


@pytest.mark.parametrize("visible", [True, False])
def test_carrying(stage, visible):
    robot = stage.carrier = stage.add("yellow_0", 0.5, 0, heading=math.pi)
    stage.run(0.3)
    stage.ball_visible, robot.spin = visible, 3.0
    stage.run(2)
    robot.velocity, robot.spin = Vec(-0.3, 0), 0.0
    stage.run(1)
    assert_no_foul(stage)
    stage.run(0.3)
    assert_foul(stage, YELLOW, "carried")


def test_a_robot_that_is_pushed_is_not_carrying(stage):
    pushed = stage.carrier = stage.add("blue_0", -0.5, 0)
    pusher = stage.add("yellow_0", -0.7, 0)
    stage.run(0.3)
    pushed.velocity = pusher.velocity = Vec(0.3, 0)
    stage.run(2.5)
    assert_no_foul(stage)


@pytest.mark.parametrize(("speeds", "culprit"), [((0.7, 0), BLUE), ((0.1, -0.7), YELLOW)])
def test_the_robot_that_drives_into_another_is_blamed(stage, speeds, culprit):
    collide(stage, stage.add("blue_0", -0.4, 0.5), stage.add("yellow_0", 0.4, 0.5), speeds)
    assert_foul(stage, culprit, "drove into")


@pytest.mark.parametrize(
    ("speeds", "gap"),
    [((0.35, 0), 0.2), ((0.7, -0.6), 0.2), ((0.7, 0.4), 0.2), ((0.7, 0), 0.24)],
    ids=["gentle", "both", "catching up", "stops short"],
)
def test_fair_contact(stage, speeds, gap):
    collide(stage, stage.add("blue_0", -1, 0.8), stage.add("yellow_0", -0.3, 0.8), speeds, gap)
    assert_no_foul(stage)


def test_a_tackle_in_the_tacklers_own_area_is_a_penalty(stage):
    stage.carrier = stage.add("blue_0", 0.82, 0, heading=math.pi)
    collide(stage, stage.carrier, stage.add("yellow_0", 1.38, 0), (0, -0.35))
    assert_foul(stage, YELLOW, "tackled", Phase.PREPARE_PENALTY)


def test_a_kickoff_backwards(stage):
    taker = kick_off(stage)
    taker.spin = math.pi
    stage.run(1)
    taker.spin = 0.0
    assert_no_foul(stage)
    stage.kick(-1, 0)
    stage.run(0.4)
    assert_foul(stage, BLUE, "backwards")


@pytest.mark.parametrize(
    ("mate", "wait", "foul"), [(True, 1, True), (True, 3.5, False), (False, 1, False)]
)
def test_a_kickoff_to_oneself(stage, mate, wait, foul):
    taker = kick_off(stage, mate)
    stage.kick(0.5, 0)
    stage.run(wait)
    stage.kick(0, 0)
    taker.position = stage.ball - Vec(0.1, 0)
    stage.run(0.35)
    if foul:
        assert_foul(stage, BLUE, "itself")
    else:
        assert_no_foul(stage)


def test_playing_the_opponents_kickoff(stage):
    stage.add("blue_0", -0.5, 0.5)
    stage.add("yellow_0", 0.125, 0)
    stage.referee.restore(GameState(Phase.KICKOFF, awarded=BLUE))
    stage.run(0.5)
    stage.kick(-0.5, 0)
    stage.run(0.3)
    assert_foul(stage, YELLOW, "early")


@pytest.mark.parametrize(("game", "changes"), [("1v1", {}), ("2v2", {"rules.fouls": False})])
def test_no_fouls_where_there_are_none(game, changes):
    stage = Stage(game, changes)
    stage.referee.restore(GameState(Phase.PLAY))
    stage.carrier = stage.add("blue_0", -0.8, 0)
    collide(stage, stage.carrier, stage.add("yellow_0", 0.8, 0), (0.7, 0))
    assert_no_foul(stage)


def test_a_robot_that_is_told_to_swerve_and_misses_hit_nobody(stage):
    """Winding its prediction back along its new course puts it where it never was."""
    robot, victim = stage.add("blue_0", -0.32, 0.3), stage.add("yellow_0", 0.25, 0.2)
    lead, start, nearest = stage.settings.tracking.command_delay, stage.time, math.inf
    stage.period, stage.ball = 1 / 60, Vec(-1, -1)

    def orders(time):
        return ZERO if time < start else Vec(0.8, 0) if time < start + 0.495 else Vec(0, 0.65)

    for _ in range(70):
        command = Command(robot.plate, orders(stage.time))
        stage.tracker.commanded(Commands(stage.time, stage.frame, (command,)))
        wanted = orders(stage.time - lead + 1e-6)
        robot.velocity += (wanted - robot.velocity) * (1 - math.exp(-stage.period / 0.08))
        stage.frames(1)
        nearest = min(nearest, victim.position.distance(robot.position))
    assert 0.22 < nearest < 0.26
    assert_no_foul(stage)
