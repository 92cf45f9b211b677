"""The goals brain's tuned numbers, and the places and preconditions that its tables use."""

import math
from collections.abc import Callable

from robosoccer_core.geometry import Vec
from robosoccer_planner import Block, Pass, Player, View, once_a_frame
from robosoccer_planner.evaluation.aiming import SHORTEST_PASS, best_shot
from robosoccer_planner.evaluation.positioning import support_spot
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.goals import Precondition, precondition


class Params:
    # Seconds for which an action runs before the robot chooses again.
    turn_delay, drive_delay, settle_delay, grab_delay, kick_delay = 0.05, 0.15, 0.3, 0.2, 0.5
    head_start = 0.25  # s by which a robot must be quicker to take over the run for a free ball
    fallback_utility = 0.1  # of the goal that stands in for a disallowed one
    facing = 0.7  # rad; the rest of the turn is made on the move
    arrived = 0.08  # m
    static = 0.1  # m/s
    grab_range, catch_range = 0.2, 0.04  # m from the kicker's face to the ball
    catch_angle = 0.3  # rad
    missed_after = 0.6  # s of `GrabBall` without the ball
    back_off = 0.05  # m
    block_distance = 0.35  # m from the ball
    receiver_lead = 0.4  # m nearer to our end than the ball, for an opponent to be worth a pass
    keeper_gap, keeper_depths = 0.2, (0.1, 0.45)  # m from the ball, and from our goal
    fair_chance, open_goal = 0.15, 0.5  # as `Shot.chance`
    patience = 1.0  # s with the ball, after which any kick will do
    furthest_back = 0.2  # m that a pass may lose


@once_a_frame
def blocking_position(me: Player, view: View) -> Vec:
    """Returns the place that blocks their pass, or their shot if nobody is further forward."""
    line = view.ball.position.x - Params.receiver_lead
    ahead = (them.position for them in view.them if them.position.x < line)
    return Block(min(ahead, default=None), Params.block_distance).move(me, view).target


def receiver(me: Player, view: View) -> Player:
    return max((mate for mate in view.us if mate is not me), key=lambda m: m.position.x, default=me)


def _can_set_off(me: Player, point: Vec) -> bool:
    """Whether it need not turn first: it is holonomic, or faces `point` or away from it."""
    turn = abs(me.angle_to(point))
    return me.chassis.holonomic or min(turn, math.pi - turn) < Params.facing


def _gap_to_ball(me: Player, view: View) -> float:
    return me.distance(view.ball.position) - me.chassis.front - view.settings.ball.radius


def _in_and_facing(name: str, place: Callable[[Player, View], Vec]) -> tuple[Precondition, ...]:
    return (
        Precondition(f"in {name}", lambda me, view: me.distance(place(me, view)) < Params.arrived),
        Precondition(f"facing {name}", lambda me, view: _can_set_off(me, place(me, view))),
    )


in_score_zone, facing_score_zone = _in_and_facing("score zone", support_spot)
in_block, facing_block = _in_and_facing("blocking position", blocking_position)
has_ball = Precondition("has ball", lambda me, view: me.has_ball)


@precondition
def can_score(me: Player, view: View) -> bool:
    return me.held_for > Params.patience or best_shot(me, view).chance > Params.fair_chance


@precondition
def can_catch_ball(me: Player, view: View) -> bool:
    near = _gap_to_ball(me, view) < Params.catch_range
    return near and abs(me.angle_to(view.ball.position)) < Params.catch_angle


@precondition
def ball_static(me: Player, view: View) -> bool:
    return view.ball.velocity.length < Params.static


@precondition
def ball_in_grab_range(me: Player, view: View) -> bool:
    return _gap_to_ball(me, view) < Params.grab_range


@precondition
def facing_ball(me: Player, view: View) -> bool:
    """Close to the ball, turning is part of the approach."""
    return ball_in_grab_range.holds(me, view) or _can_set_off(me, intercept(me, view).point)


@precondition
def goal_is_open(me: Player, view: View) -> bool:
    return best_shot(me, view).chance > Params.open_goal


@precondition
def can_pass(me: Player, view: View) -> bool:
    mate = receiver(me, view)
    forward = mate.position.x > me.position.x - Params.furthest_back
    worthwhile = forward and me.distance(mate.position) > SHORTEST_PASS
    return worthwhile and Pass(mate).lane(me, view).clearance > 0
