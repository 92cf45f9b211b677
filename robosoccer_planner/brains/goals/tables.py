"""The goals. Each row is an action: its name, its intent, its delay and its preconditions."""

import math
from collections.abc import Callable

from robosoccer_core.geometry import Vec, clamp
from robosoccer_planner import Action, Face, Fetch, Goal, GoTo, Intent, KeepGoal, Pass, Shoot
from robosoccer_planner.brains.goals.conditions import (
    ball_in_grab_range,
    ball_static,
    blocking_position,
    can_catch_ball,
    can_pass,
    can_score,
    facing_ball,
    facing_blocking_position,
    facing_score_zone,
    goal_is_open,
    has_ball,
    in_blocking_position,
    in_score_zone,
    receiver,
    score_zone,
)
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.goals import Precondition
from robosoccer_planner.view import Player, View

_Do = Callable[[Player, View], Intent]

_TURN, _DRIVE, _SETTLE, _GRAB, _KICK = 0.05, 0.15, 0.3, 0.2, 0.5  # delays, s
_OFF_THE_LINE = 0.45  # m
_MISSED = 0.6  # s of grabbing, after which the grabbers have closed on nothing


class Row(Action):
    """An action that runs for `delay` seconds before the planner chooses again."""

    def __init__(self, name: str, intent: _Do, delay: float, *preconditions: Precondition) -> None:
        super().__init__(name, intent, *preconditions)
        self.delay = delay


class Grabbers:
    """One robot's grabbers, as the orders that it was given have left them."""

    def __init__(self) -> None:
        self._grabbing = (-math.inf, -math.inf)  # from when to when
        self.are_open = Precondition("grabbers open", lambda me, view: not self._shut(view))
        self.are_closed = Precondition("grabbers closed", lambda me, view: self._shut(view))

    def grab(self, me: Player, view: View) -> Intent:
        since, last = self._grabbing
        self._grabbing = since if view.time - last < _GRAB else view.time, view.time
        return Fetch()

    def open(self, me: Player, view: View) -> Intent:
        """Backs off, to give them room."""
        self._grabbing = -math.inf, -math.inf
        ball = view.ball.position
        return GoTo(me.position + (me.position - ball).unit() * 0.05, face=ball)

    def _shut(self, view: View) -> bool:
        since, last = self._grabbing
        return view.time - last < _GRAB and last - since > _MISSED


def _go_to(place: Callable[[Player, View], Vec]) -> _Do:
    return lambda me, view: GoTo(place(me, view), face=view.ball.position)


def _turn_to(place: Callable[[Player, View], Vec]) -> _Do:
    return lambda me, view: Face(place(me, view))


def _fetch(me: Player, view: View) -> Intent:
    """From the goal side when the ball is by our goal, so as not to push it in."""
    return Fetch(view.their_goal if view.ball.position.distance(view.our_goal) < 0.5 else None)


def _guard(me: Player, view: View) -> Intent:
    """The nearer that they bring the ball, the less far out it can stand."""
    if not view.they_have_ball:
        return KeepGoal()
    return KeepGoal(clamp(view.ball.position.distance(view.our_goal) - 0.2, 0.1, _OFF_THE_LINE))


def _shoot(me: Player, view: View) -> Intent:
    return Shoot()


ATTACK_POSITION = Goal(
    "AttackPosition",
    Row("TurnToDefenderToReceive", _go_to(score_zone), _SETTLE, in_score_zone),
    Row("GoToScoreZone", _go_to(score_zone), _DRIVE, facing_score_zone),
    Row("TurnToScoreZone", _turn_to(score_zone), _TURN),
)

SCORE = Goal(
    "Score",
    Row("Shoot", _shoot, _KICK, has_ball, can_score),
    Row("TurnToGoal", _turn_to(lambda me, view: view.their_goal), _TURN, has_ball),
)


def get_ball(grabbers: Grabbers) -> Goal:
    return Goal(
        "GetBall",
        Row("GrabBall", grabbers.grab, _GRAB, can_catch_ball, grabbers.are_open),
        Row("GoToGrabStaticBall", _fetch, _DRIVE, ball_static, facing_ball, grabbers.are_open),
        Row("OpenGrabbers", grabbers.open, _GRAB, ball_in_grab_range, grabbers.are_closed),
        Row("GoToBallOpeningDistance", _fetch, _DRIVE, facing_ball),
        Row("TurnToBall", _turn_to(lambda me, view: intercept(me, view).point), _TURN),
    )


ATTACKER_BLOCK = Goal(
    "AttackerBlock",
    Row("TurnToBlockingAngle", _go_to(blocking_position), _SETTLE, in_blocking_position),
    Row("GoToBlockingPosition", _go_to(blocking_position), _DRIVE, facing_blocking_position),
    Row("TurnToFaceBlockingPosition", _turn_to(blocking_position), _TURN),
)

PASS = Goal(
    "Pass",
    Row("ShootAtOpenGoal", _shoot, _KICK, has_ball, goal_is_open),
    Row("PassToAttacker", lambda me, view: Pass(receiver(me, view)), _KICK, has_ball, can_pass),
    Row("Clear", _shoot, _KICK, has_ball, can_score),
    Row("TurnToAttacker", _turn_to(lambda me, view: receiver(me, view).position), _TURN, has_ball),
)

DEFEND_GOAL = Goal("DefendGoal", Row("GuardGoal", _guard, _SETTLE))
