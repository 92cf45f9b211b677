"""The simulation as a whole: placing, stepping, and what must always hold."""

import math
from itertools import combinations
from random import Random

import pytest
from pytest import approx
from support.playground import BLUE, YELLOW, Playground

from robosoccer_core.commands import Command, Grabber
from robosoccer_core.errors import UserError
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pitch import in_defence_area
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_sim.simulation import Simulation


def brawl(seed, seconds, changes=None):
    """Everybody rams the ball, grabbing and kicking at random, from a corner."""
    changes = {"simulator.seed": seed, **(changes or {})}
    ground = Playground(ball=Ball(Vec(1.4, 1.0)), game="2v2", changes=changes)
    random, history = Random(seed), []
    for _ in range(round(seconds / 0.2)):
        commands = [
            Command(
                robot.id,
                (ground.ball.position - robot.position).rotated(-robot.heading).unit() * 4,
                random.uniform(-15, 15),
                kick=random.choice([0, 0, 0, 10]),
                grabber=random.choice(list(Grabber)),
            )
            for robot in ground.truth.robots
        ]
        history += ground.run(0.2, *commands)
    return history


FIERCE = {
    "simulator.traction": 20.0,
    **{
        f"robots.{name}.chassis": {"wheel_speed": 3.0, "kick_speed": 10.0, "kind": "four_wheel"}
        for name in ("blue_0", "blue_1", "yellow_0", "yellow_1")
    },
}


@pytest.mark.parametrize("changes", [{}, FIERCE], ids=["usual", "fierce"])
@pytest.mark.parametrize("seed", range(3))
def test_nothing_escapes_or_passes_through_anything(seed, changes):
    for world in brawl(seed, 20, changes):
        for thing in (world.ball, *world.robots):
            x, y = map(abs, thing.position)
            assert y <= 1.1 and x <= (1.6 if y <= 0.3 else 1.5)
            assert thing.velocity.length < 16
        for one, other in combinations(world.robots, 2):
            assert one.position.distance(other.position) > 0.11
        for robot in world.robots:
            assert robot.position.distance(world.ball.position) > 0.06


@pytest.mark.parametrize("angle", [0.0, 1.0, 2.0, 3.0])
def test_the_fastest_ball_never_passes_through_a_robot(angle):
    keeper = Robot(YELLOW, Vec(0.5, 0), angle)
    ground = Playground(keeper, ball=Ball(Vec(0.01 * angle, 0), Vec(15, 0)))
    ground.run(2 / 30)
    assert ground.ball.position.x < 0.5


def test_the_same_seed_gives_the_same_match():
    assert brawl(1, 6) == brawl(1, 6)


def test_the_seed_varies_the_places():
    first, second = (Playground(changes={"simulator.seed": seed}).blue for seed in (1, 2))
    assert 0 < first.position.distance(second.position) <= 0.06


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("size", range(1, 6))
def test_robots_start_at_legal_kickoff_places(size, side):
    robots = {
        f"{team}_{n}": {"address": str(n), "port": team} for team in Team for n in range(size)
    }
    settings = load_settings("1v1" if size == 1 else "2v2")
    settings = settings.changed({"robots": robots, "teams.side": side})
    world = Simulation(settings).truth(0, 0)
    assert world.ball.position == ZERO
    for team in Team:
        own = -1 if team is settings.teams.left_team else 1
        places = [robot.position for robot in world.team(team)]
        assert len(places) == size
        assert all(own * place.x > settings.rules.kickoff_distance for place in places)
        assert sum(in_defence_area(settings.pitch, own, place) for place in places) <= 1
        assert all(one.distance(other) > 0.2 for one, other in combinations(places, 2))


@pytest.mark.parametrize("steps", [1, 7, 100, 1000, 30000])
def test_steps_may_have_any_length(steps):
    ground = Playground(Robot(BLUE, Vec(-1, 0.4)), ball=Ball(Vec(-0.5, -0.3), Vec(0.7, 0)))
    ground.run(0.1, Command(BLUE, Vec(0.5, 0)))
    for _ in range(steps):
        ground.simulation.step(0.9 / steps)
    assert ground.ball.position.x == approx(0.025, abs=0.005)
    assert ground.blue.position.x == approx(-1 + 0.5 * 0.27, abs=0.015)  # until the timeout


@pytest.mark.parametrize("seconds", [-0.01, math.nan, math.inf])
def test_time_only_goes_forwards(seconds):
    with pytest.raises(ValueError, match="cannot step"):
        Playground().simulation.step(seconds)


def test_placing_moves_only_what_is_listed():
    ground = Playground()
    before, blue = ground.truth, Robot(BLUE, Vec(0.2, 0.3), 1.0, Vec(0.1, 0.2), 0.5)
    ground.simulation.place(World(0, 0, None, (blue,)))
    assert (ground.blue, ground.yellow, ground.ball) == (blue, before.robot(YELLOW), before.ball)


@pytest.mark.parametrize(
    ("ball", "robot", "message"),
    [
        (None, Robot(RobotId(Team.BLUE, 3), ZERO), "blue_3, which is not simulated"),
        (Ball(ZERO, holder=RobotId(Team.BLUE, 3)), Robot(BLUE, ZERO), "blue_3"),
        (Ball(Vec(0, 0.7)), Robot(BLUE, ZERO), r"the ball at \(0, 0.7\)"),
        (Ball(Vec(math.nan, 0)), Robot(BLUE, ZERO), "the ball at"),
        (Ball(ZERO, Vec(math.inf, 0)), Robot(BLUE, ZERO), "finite"),
        (None, Robot(BLUE, ZERO, math.nan), "finite"),
    ],
)
def test_a_bad_placement_is_refused_whole(ball, robot, message):
    ground = Playground()
    before = ground.truth
    with pytest.raises(UserError, match=message):
        ground.simulation.place(World(0, 0, ball, (robot,)))
    assert ground.truth == before


def test_the_ball_is_taken_from_grabbers_and_put_on_its_spot():
    ground = Playground(ball=Ball(ZERO, holder=BLUE))
    ground.simulation.obey(GameState(Phase.PLAY))
    assert ground.ball.holder == BLUE
    ground.simulation.obey(GameState(Phase.PREPARE_PENALTY, ball_spot=Vec(0.1, 0.3)))
    ground.run(0.5)
    assert ground.ball == Ball(Vec(0.1, 0.3))


@pytest.mark.parametrize("place", [ZERO, Vec(0.05, -0.02)])
def test_a_robot_on_the_spot_is_lifted_off_it(place):
    ground = Playground(Robot(BLUE, place), ball=Ball(Vec(1, 0.4)))
    ground.simulation.obey(GameState(Phase.PREPARE_KICKOFF, ball_spot=ZERO))
    ground.run(0.5)
    assert ground.ball == Ball(ZERO)
    assert ground.blue.position.length == approx(0.142, abs=0.002)
