"""A game that is only an entry point, through the simulator, vision, tracker and referee."""

import numpy as np
import pytest
from support.octagon import CIRCLE, Octagon, clearance, installed  # noqa: F401

from robosoccer_core.ball_model import BallModel
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.pitch import outline
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_sim.renderer import Renderer
from robosoccer_sim.simulation import Simulation
from robosoccer_vision.calibration.automatic import find_pitch
from robosoccer_world.referee import Referee

pytestmark = pytest.mark.usefixtures("installed")


def test_a_match_stays_inside_the_outline_and_the_games_own_rule_is_called():
    match = LockstepMatch(load_settings("octagon"), seed=1)
    balls, robots, spots = [], [], set()
    while match.time < 40:
        match.step()
        balls.append(match.truth.ball.position)
        robots += [robot.position for robot in match.truth.robots]
        spots.add(match.game.ball_spot)
    assert min(clearance(ball) for ball in balls if abs(ball.y) > 0.25) > 0.015
    assert min(map(clearance, robots)) > 0.05
    assert "shot clock" in [event.reason for event in match.referee.events]
    corner_spots = [spot for spot in spots if spot and spot.y]
    assert corner_spots
    assert [clearance(spot) for spot in corner_spots] == pytest.approx([0.025] * len(corner_spots))


@pytest.mark.parametrize("towards", [Vec(1, 1), Vec(1, -1), Vec(-1, 1), Vec(-1, -1)])
def test_each_corner_stops_a_robot_and_returns_the_ball_as_predicted(towards):
    settings = load_settings("octagon")
    simulation, (sx, sy) = Simulation(settings), towards
    ball = Ball(Vec(0.5 * sx, 0.8 * sy), Vec(1.0 * sx, 0.0))
    robot = Robot(
        next(iter(settings.driven())), Vec(-1.05 * sx, -0.7 * sy), velocity=towards * -1.5
    )
    simulation.place(World(0.0, 0, ball, (robot,)))
    for _ in range(100):
        simulation.step(0.01)
        truth = simulation.truth(0.0, 0)
        assert clearance(truth.robot(robot.id).position) > 0.05
    predicted, _ = BallModel(settings).at(ball.position, ball.velocity, 1.0)
    assert truth.ball.position.distance(predicted) < 0.02
    with pytest.raises(UserError, match="inside the walls"):
        simulation.place(World(0.0, 0, Ball(Vec(1.25 * sx, 0.9 * sy)), ()))


def test_it_is_rendered_in_its_own_look_and_found_again_with_no_clicks():
    settings = load_settings("octagon").changed({"rendering": {"noise": 0, "vignetting": 0}})
    renderer = Renderer(settings)
    image = renderer.render(World(0.0, 0, None, ()))

    def colour_at(x, y, height=0.0):
        column, row = np.rint(renderer.camera.to_pixels([(x, y)], height)[0]).astype(int)
        return pytest.approx(image[row, column].tolist(), abs=3)

    look = Octagon.look
    assert look.floor == colour_at(0.7, 0.0)
    assert look.line == colour_at(CIRCLE - 0.025, 0.0)
    assert look.line == colour_at(-1.132, 0.782)  # along a cut corner
    assert look.line == colour_at(0.989, 0.361)  # round the outside of a bend
    assert look.wall_top == colour_at(1.22, -0.87, look.wall_height)
    corners = outline(settings.pitch)
    found = find_pitch(image, settings).to_pitch(renderer.camera.to_pixels(corners))
    assert np.linalg.norm(found - corners, axis=1).max() < 0.01


@pytest.mark.parametrize(
    ("rule", "problem"),
    [
        ("support.octagon:Offside", "cannot be loaded"),
        ("support.octagon:Octagon", "must subclass"),
        ("robosoccer_world.referee:Rule", "must subclass"),
    ],
)
def test_a_rule_that_is_none_is_named(monkeypatch, rule, problem):
    monkeypatch.setattr(Octagon, "rules", (rule,))
    with pytest.raises(UserError, match=f"the rule {rule} of the game octagon {problem}"):
        Referee(load_settings("octagon"))
