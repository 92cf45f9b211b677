"""The planner follows the walls of a game that it has never heard of."""

import pytest
from support.octagon import clearance, installed  # noqa: F401

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball
from robosoccer_planner import Fetch, Move, Player, View
from robosoccer_planner.brains.fields import Fields
from robosoccer_planner.evaluation.aiming import best_lane, best_shot
from robosoccer_planner.motion.steering import Limits, Steering

pytestmark = pytest.mark.usefixtures("installed")
CORNERS = [Vec(1, 1), Vec(1, -1), Vec(-1, 1), Vec(-1, -1)]


def scene(place, ball=Vec(), them=(), game="octagon"):  # noqa: B008
    size = {"pitch.length": 2.6, "pitch.width": 1.9, "rules.fouls": False}
    settings = load_settings(game).changed(size)
    chassis = settings.chassis(RobotId(Team.BLUE, 0))
    me = Player(RobotId(Team.BLUE, 0), chassis, place)
    others = tuple(Player(RobotId(Team.YELLOW, 0), chassis, at) for at in them)
    return me, View(settings, 0.0, Ball(ball, path=(ball,)), (me,), others)


@pytest.mark.parametrize("corner", CORNERS, ids=str)
def test_a_robot_that_is_drawn_into_a_corner_brakes_for_its_wall(corner):
    me, view = scene(Vec(0.7 * corner.x, 0.35 * corner.y))
    steering, gaps = Steering(), []
    move = Move(Vec(1.3 * corner.x, 0.95 * corner.y), drift=corner * 0.3)
    for _ in range(90):
        steering.steer(me, move, view, Limits())
        me.position, me.velocity = me.position + steering.velocity * view.step, steering.velocity
        gaps.append(clearance(me.position) - me.chassis.radius)
    assert 0 < min(gaps) < 0.01


@pytest.mark.parametrize("corner", CORNERS, ids=str)
def test_a_ball_at_a_corner_wall_is_fetched_from_inside(corner):
    ball = Vec(1.125 * corner.x, 0.775 * corner.y)
    me, view = scene(ball + Vec(-0.14 * corner.x, 0.0), ball)
    me.heading = me.bearing(ball)
    target = Fetch(facing=ball - corner).move(me, view).target  # asks to be behind the wall
    assert clearance(target) > 0.09


@pytest.mark.parametrize(("game", "banks"), [("2v2", True), ("octagon", False)])
def test_no_pass_is_banked_off_a_part_of_the_side_wall_that_is_cut_off(game, banks):
    start, end = Vec(1.2, 0.6), Vec(0.6, -0.6)
    me, view = scene(start, them=[(start + end) / 2], game=game)
    me.heading = 1.7
    assert (best_lane(me, end, view).aim.y > 0.95) is banks


@pytest.mark.parametrize(("game", "banks"), [("2v2", True), ("octagon", False)])
def test_no_shot_is_banked_there_either(game, banks):
    me, view = scene(Vec(1.0, 0.7), game=game)
    me.heading = 1.4  # at the side wall, with its back to the goal
    assert (best_shot(me, view).aim.y > 0.95) is banks


def test_a_corner_wall_repels_in_the_potential_field():
    def corner_cell(game):
        (me, view), brain = scene(Vec(), game=game), Fields()
        brain.prepare(view)
        brain.decide(me, view)
        return brain.potential(me.id, 26, 19)[-2][-2]

    assert corner_cell("octagon") > corner_cell("2v2") + 0.03
