"""The goals. Each row is the paper's name for an action, its intent, delay and preconditions.

The names are published, and so are kept, but the intent says what the robot does. Rows that share
an intent differ only in delay and preconditions. A holonomic robot never reaches a row that turns
to a place, because it can set off in any direction.
"""

import math
from collections.abc import Callable

from robosoccer_core.geometry import Vec, clamp
from robosoccer_planner import Action, Face, Fetch, Goal, GoTo, Intent, KeepGoal, Pass, Shoot
from robosoccer_planner.brains.goals import conditions as when
from robosoccer_planner.brains.goals.conditions import Params, blocking_position, receiver
from robosoccer_planner.evaluation.positioning import support_spot
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.evaluation.threats import ball_is_near_our_goal
from robosoccer_planner.goals import Precondition
from robosoccer_planner.view import Player, View

_Do = Callable[[Player, View], Intent]


class Row(Action):
    """An action that runs for `delay` seconds before the planner chooses again."""

    def __init__(self, name: str, intent: _Do, delay: float, *preconditions: Precondition) -> None:
        super().__init__(name, intent, *preconditions)
        self.delay = delay


class GrabTimer:
    """Stands in for the paper's grabber state: "closed" means that a fetch has stalled at the ball.

    The motion layer works the real grabbers, whichever row runs.
    """

    def __init__(self) -> None:
        self._since = self._last = -math.inf  # s, the first and last frame of this attempt
        self.running = Precondition("grabbers open", lambda me, view: not self._expired(view))
        self.expired = Precondition("grabbers closed", lambda me, view: self._expired(view))

    def timed_fetch(self, me: Player, view: View) -> Intent:
        if view.time - self._last >= Params.grab_delay:
            self._since = view.time
        self._last = view.time
        return Fetch()

    def back_off(self, me: Player, view: View) -> Intent:
        self._since = self._last = -math.inf
        ball = view.ball.position
        return GoTo(me.position + (me.position - ball).unit() * Params.back_off, face=ball)

    def _expired(self, view: View) -> bool:
        under_way = view.time - self._last < Params.grab_delay
        return under_way and self._last - self._since > Params.missed_after


def _go_to(place: Callable[[Player, View], Vec]) -> _Do:
    return lambda me, view: GoTo(place(me, view), face=view.ball.position)


def _turn_to(place: Callable[[Player, View], Vec]) -> _Do:
    return lambda me, view: Face(place(me, view))


def _fetch(me: Player, view: View) -> Intent:
    """Fetches the ball, from the goal side if it is by our goal, so as not to push it in."""
    return Fetch(view.their_goal if ball_is_near_our_goal(me, view) else None)


def _guard(me: Player, view: View) -> Intent:
    """Keeps goal, and comes out less far the nearer that they bring the ball."""
    depth = view.ball.position.distance(view.our_goal) - Params.keeper_gap
    return KeepGoal(clamp(depth, *Params.keeper_depths)) if view.they_have_ball else KeepGoal()


def _shoot(me: Player, view: View) -> Intent:
    return Shoot()


_TURN, _DRIVE, _SETTLE = Params.turn_delay, Params.drive_delay, Params.settle_delay
_GRAB, _KICK = Params.grab_delay, Params.kick_delay
_face_receiver = _turn_to(lambda me, view: receiver(me, view).position)

ATTACK_POSITION = Goal(
    "AttackPosition",
    Row("TurnToDefenderToReceive", _go_to(support_spot), _SETTLE, when.in_score_zone),
    Row("GoToScoreZone", _go_to(support_spot), _DRIVE, when.facing_score_zone),
    Row("TurnToScoreZone", _turn_to(support_spot), _TURN),
)

SCORE = Goal(
    "Score",
    Row("Shoot", _shoot, _KICK, when.has_ball, when.can_score),
    Row("TurnToGoal", _turn_to(lambda me, view: view.their_goal), _TURN, when.has_ball),
)


def get_ball(grab: GrabTimer) -> Goal:
    return Goal(
        "GetBall",
        Row("GrabBall", grab.timed_fetch, _GRAB, when.can_catch_ball, grab.running),
        Row("GoToGrabStaticBall", _fetch, _DRIVE, when.ball_static, when.facing_ball, grab.running),
        Row("OpenGrabbers", grab.back_off, _GRAB, when.ball_in_grab_range, grab.expired),
        Row("GoToBallOpeningDistance", _fetch, _DRIVE, when.facing_ball),  # all the way to the ball
        Row("TurnToBall", _turn_to(lambda me, view: intercept(me, view).point), _TURN),
    )


ATTACKER_BLOCK = Goal(
    "AttackerBlock",
    Row("TurnToBlockingAngle", _go_to(blocking_position), _SETTLE, when.in_block),
    Row("GoToBlockingPosition", _go_to(blocking_position), _DRIVE, when.facing_block),
    Row("TurnToFaceBlockingPosition", _turn_to(blocking_position), _TURN),
)

PASS = Goal(
    "Pass",
    Row("ShootAtOpenGoal", _shoot, _KICK, when.has_ball, when.goal_is_open),
    Row("PassToAttacker", lambda me, v: Pass(receiver(me, v)), _KICK, when.has_ball, when.can_pass),
    Row("Clear", _shoot, _KICK, when.has_ball, when.can_score),
    Row("TurnToAttacker", _face_receiver, _TURN, when.has_ball),
)

DEFEND_GOAL = Goal("DefendGoal", Row("GuardGoal", _guard, _SETTLE))
