"""The places that the tables speak of, and their named preconditions."""

import math

from robosoccer_core.geometry import Vec
from robosoccer_planner import Block, Pass, Player, View, once_a_frame, precondition
from robosoccer_planner.evaluation.aiming import best_shot
from robosoccer_planner.evaluation.positioning import support_spot
from robosoccer_planner.evaluation.roles import intercept

_FACING = 0.7  # rad; the rest of the turn is made on the move
_ARRIVED = 0.08  # m
_CATCH_RANGE = 0.04  # m from the kicker's face to the ball
_GRAB_RANGE = 0.2
_BLOCKING = 0.35  # m from the ball
_STATIC = 0.1  # m/s
_FAIR_CHANCE = 0.15  # as `Shot.chance`
_PATIENCE = 1.0  # s with the ball, after which any kick will do

score_zone = support_spot


@once_a_frame
def blocking_position(me: Player, view: View) -> Vec:
    """In the way of their pass, or of a shot if they have nobody further forward."""
    ball = view.ball.position
    ahead = (them.position for them in view.them if them.position.x < ball.x - 0.4)
    return Block(min(ahead, default=None), _BLOCKING).move(me, view).target


def receiver(me: Player, view: View) -> Player:
    return max((mate for mate in view.us if mate is not me), key=lambda m: m.position.x, default=me)


def _faces(me: Player, point: Vec) -> bool:
    """Whether it can set off for `point`, as a holonomic robot always can, or one in reverse."""
    turn = abs(me.angle_to(point))
    return me.chassis.holonomic or min(turn, math.pi - turn) < _FACING


def _gap_to_ball(me: Player, view: View) -> float:
    return me.distance(view.ball.position) - me.chassis.front - view.settings.ball.radius


@precondition
def in_score_zone(me: Player, view: View) -> bool:
    return me.distance(score_zone(me, view)) < _ARRIVED


@precondition
def facing_score_zone(me: Player, view: View) -> bool:
    return _faces(me, score_zone(me, view))


@precondition
def has_ball(me: Player, view: View) -> bool:
    return me.has_ball


@precondition
def can_score(me: Player, view: View) -> bool:
    return me.held_for > _PATIENCE or best_shot(me, view).chance > _FAIR_CHANCE


@precondition
def can_catch_ball(me: Player, view: View) -> bool:
    return _gap_to_ball(me, view) < _CATCH_RANGE and abs(me.angle_to(view.ball.position)) < 0.3


@precondition
def ball_static(me: Player, view: View) -> bool:
    return view.ball.velocity.length < _STATIC


@precondition
def facing_ball(me: Player, view: View) -> bool:
    """Close to the ball, turning is part of the approach."""
    return _gap_to_ball(me, view) < _GRAB_RANGE or _faces(me, intercept(me, view).point)


@precondition
def ball_in_grab_range(me: Player, view: View) -> bool:
    return _gap_to_ball(me, view) < _GRAB_RANGE


@precondition
def in_blocking_position(me: Player, view: View) -> bool:
    return me.distance(blocking_position(me, view)) < _ARRIVED


@precondition
def facing_blocking_position(me: Player, view: View) -> bool:
    return _faces(me, blocking_position(me, view))


@precondition
def goal_is_open(me: Player, view: View) -> bool:
    return best_shot(me, view).chance > 0.5


@precondition
def can_pass(me: Player, view: View) -> bool:
    mate = receiver(me, view)
    worthwhile = me.distance(mate.position) > 0.5 and mate.position.x > me.position.x - 0.2
    return worthwhile and Pass(mate).lane(me, view).clearance > 0
