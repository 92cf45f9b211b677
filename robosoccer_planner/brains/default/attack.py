"""The goals of a team that has the ball, or soon will."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_planner import (
    Action,
    Charge,
    Fetch,
    Goal,
    GoTo,
    Intent,
    Pass,
    Player,
    Shoot,
    View,
    once_a_frame,
    precondition,
)
from robosoccer_planner.brains.default.dribble import Dribble, shot_in_stride
from robosoccer_planner.brains.default.volley import Lurk, Volley, best_cross
from robosoccer_planner.evaluation.aiming import best_shot, lane_clearance, running_shot
from robosoccer_planner.evaluation.positioning import shooting_spot
from robosoccer_planner.evaluation.roles import time_to

_SURE_SHOT = 0.7  # as `Shot.chance`
_WIDE_GAP = 0.2  # rad
_RUN_TRUST = 0.5  # a keeper can come out during a run-up
_TIRING = 14.0  # s with the ball, over which the gap that it waits for shrinks to nothing
_FURTHEST_BACK = 2.0  # rad from straight ahead; a pass that went astray could be an own goal


@once_a_frame
def _standing_chance(me: Player, view: View) -> float:
    return best_shot(me, view).chance


def shot_chance(me: Player, view: View) -> float:
    """Of a goal from the better of a standing shot and a running one."""
    return max(_standing_chance(me, view), _RUN_TRUST * running_shot(me, view).chance)


@once_a_frame
def best_pass(me: Player, view: View) -> tuple[float, Player]:
    """How much a pass could gain, from 0 to 1, and to whom."""
    best = 0.0, me
    for mate in view.us:
        if me.distance(mate.position) < 0.5 or view.in_our_area(mate.position, 0.2):
            continue
        lane = Pass(mate).lane(me, view)
        clearance = lane.clearance - 0.4 * view.sluggishness  # a late kick goes further astray
        if clearance <= 0 or abs(me.bearing(lane.aim)) > _FURTHEST_BACK:
            continue
        shot = best_shot(mate, view, mate.position, banks=False).chance
        # A marker who gets across while the ball rolls takes that shot away.
        markers = (them for them in view.them if them.distance(view.their_goal) > 0.5)
        marked = min((time_to(them, mate.position, 0.3) for them in markers), default=math.inf)
        free = clamp(marked - lane.seconds, 0.0, 0.7)
        ground = clamp(mate.position.x - me.position.x, -0.5, 1.0)
        gain = min(clearance / 0.06, 1.0) * min(shot * (0.5 + 2 * free) + 0.7 * ground, 1.0)
        if gain > best[0]:
            best = gain, mate
    return best


@precondition
def a_run_would_help(me: Player, view: View) -> bool:
    return _standing_chance(me, view) < min(running_shot(me, view).chance, _SURE_SHOT)


@precondition
def goal_has_a_gap(me: Player, view: View) -> bool:
    return _standing_chance(me, view) > 0.02


@precondition
def keeper_is_beaten(me: Player, view: View) -> bool:
    shot, fussiness = shot_in_stride(me, view), 1 - me.held_for / _TIRING
    return shot.width > _WIDE_GAP * fussiness and shot.chance > _SURE_SHOT * fussiness


@precondition
def ball_is_near_our_goal(me: Player, view: View) -> bool:
    return view.ball.position.distance(view.our_goal) < 0.5


def _carry(me: Player, view: View) -> Intent:
    return GoTo(shooting_spot(me, view), face=view.their_goal)


def _cross(me: Player, view: View) -> Intent:
    cross = best_cross(me, view)
    return Shoot(cross.aim, cross.speed, tolerance=0.06)


def _clear(me: Player, view: View) -> Intent:
    """Up the pitch, or back into the middle from their end, by the most open lane."""
    at_their_end = me.position.x > view.their_goal.x / 2
    way = me.bearing(view.their_goal * 0.4) if at_their_end else 0.0
    ends = [me.position + Vec.polar(way + turn, 0.8) for turn in (0.0, 0.6, -0.6, 1.2, -1.2)]

    def worth(end: Vec) -> float:
        return min(lane_clearance(me.position, end, view), 0.1) - 0.03 * abs(me.angle_to(end))

    return Shoot(max(ends, key=worth), tolerance=0.15)


SCORE = Goal(
    "Score",
    Action("Charge", lambda me, view: Charge(), a_run_would_help),
    Action("Shoot", lambda me, view: Shoot(), goal_has_a_gap),
    Action("Clear", _clear),
)
TAKE_ON = Goal(
    "TakeOn",
    Action("ShootInStride", lambda me, view: Dribble(shoot=True), keeper_is_beaten),
    Action("Dribble", lambda me, view: Dribble()),
)
SET_UP = Goal("SetUp", Action("Cross", _cross))
FINISH = Goal("Finish", Action("Volley", lambda me, view: Volley()))
PASS = Goal("Pass", Action("Pass", lambda me, view: Pass(best_pass(me, view)[1])))
MAKE_ROOM = Goal("MakeRoom", Action("Carry", _carry))
GET_BALL = Goal(
    "GetBall",
    Action("FetchFromGoalSide", lambda me, view: Fetch(view.their_goal), ball_is_near_our_goal),
    Action("Fetch", lambda me, view: Fetch()),
)
SUPPORT = Goal("Support", Action("Lurk", lambda me, view: Lurk()))
