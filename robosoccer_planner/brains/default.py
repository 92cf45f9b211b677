"""The brain that plays unless another is named: roles by time to the ball, goals by utility."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.pitch import outside_defence_area
from robosoccer_planner import (
    Action,
    Block,
    Brain,
    Charge,
    Chooser,
    Fetch,
    Goal,
    GoTo,
    Intent,
    KeepGoal,
    Pass,
    Player,
    Shoot,
    View,
    once_a_frame,
    precondition,
)
from robosoccer_planner.aiming import best_shot, lane_clearance, running_shot
from robosoccer_planner.positioning import shooting_spot, support_spot
from robosoccer_planner.roles import Role, Roles, time_to
from robosoccer_planner.skills import shot_is_coming
from robosoccer_planner.view import THEIRS

_GOOD_SHOT = 0.35  # as `Shot.chance`
_SURE_SHOT = 0.75
_TAKING_HEART = 0.3  # s for confidence to rise from nothing to full
_PATIENCE = 2.0  # s with the ball, after which any shot will do
_FREE_TO_ROAM = 0.7, 6.0  # a good shot and patience where carrying has no limit
_SHOT_SPEED = 0.8  # m/s; a slower ball is fetched, not saved


@once_a_frame
def _shot_chance(me: Player, view: View) -> float:
    return best_shot(me, view).chance


@once_a_frame
def _best_pass(me: Player, view: View) -> tuple[float, Player]:
    """How much a pass could gain, from 0 to 1, and to whom."""
    best = 0.0, me
    for mate in view.us:
        if me.distance(mate.position) < 0.5 or view.in_our_area(mate.position, 0.2):
            continue
        lane = Pass(mate).lane(me, view)
        if lane.clearance <= 0:
            continue
        shot = best_shot(mate, view, mate.position, banks=False).chance
        # A marker who gets across while the ball rolls takes that shot away.
        markers = (them for them in view.them if them.distance(view.their_goal) > 0.5)
        marked = min((time_to(them, mate.position, 0.3) for them in markers), default=math.inf)
        free = clamp(marked - lane.seconds, 0.0, 0.7)
        ground = clamp(mate.position.x - me.position.x, -0.5, 1.0)
        gain = min(lane.clearance / 0.06, 1.0) * min(shot * (0.5 + 2 * free) + 0.7 * ground, 1.0)
        if gain > best[0]:
            best = gain, mate
    return best


@precondition
def a_run_would_help(me: Player, view: View) -> bool:
    return _shot_chance(me, view) < min(running_shot(me, view).chance, _SURE_SHOT)


@precondition
def goal_has_a_gap(me: Player, view: View) -> bool:
    return _shot_chance(me, view) > 0.02


@precondition
def ball_is_near_our_goal(me: Player, view: View) -> bool:
    return view.ball.position.distance(view.our_goal) < 0.5


@precondition
def ball_is_in_play(me: Player, view: View) -> bool:
    return not view.in_their_area(view.ball.position)


@precondition
def goal_is_kept(me: Player, view: View) -> bool:
    return any(mate.distance(view.our_goal) < 0.5 for mate in view.mates(me))


@precondition
def they_are_close(me: Player, view: View) -> bool:
    return view.they_have_ball and view.ball.position.distance(view.our_goal) < 1.1


@precondition
def playing_safe(me: Player, view: View) -> bool:
    return view.goal_difference > 1 or not view.settings.pitch.has_defence_areas


def _narrow_angle(me: Player, view: View) -> Intent:
    return KeepGoal(clamp(view.ball.position.distance(view.our_goal) - 0.2, 0.1, 0.45))


def _carry(me: Player, view: View) -> Intent:
    return GoTo(shooting_spot(me, view), face=view.their_goal)


def _clear(me: Player, view: View) -> Intent:
    """Up the pitch, or back into the middle from their end, by the most open lane."""
    at_their_end = me.position.x > view.their_goal.x / 2
    way = me.bearing(view.their_goal * 0.4) if at_their_end else 0.0
    ends = [me.position + Vec.polar(way + turn, 0.8) for turn in (0.0, 0.6, -0.6, 1.2, -1.2)]

    def worth(end: Vec) -> float:
        return min(lane_clearance(me.position, end, view), 0.1) - 0.03 * abs(me.angle_to(end))

    return Shoot(max(ends, key=worth), tolerance=0.15)


def _wait_outside_area(me: Player, view: View) -> Intent:
    ball = view.ball.position
    spot = ball + (view.our_goal - ball).limited(0.45)
    return GoTo(outside_defence_area(view.settings.pitch, THEIRS, spot, 0.15), face=ball)


SCORE = Goal(
    "Score",
    Action("Charge", lambda me, view: Charge(), a_run_would_help),
    Action("Shoot", lambda me, view: Shoot(), goal_has_a_gap),
    Action("Clear", _clear),
)
MAKE_ROOM = Goal("MakeRoom", Action("Carry", _carry))
PASS = Goal("Pass", Action("Pass", lambda me, view: Pass(_best_pass(me, view)[1])))
GET_BALL = Goal(
    "GetBall",
    Action("FetchFromGoalSide", lambda me, view: Fetch(view.their_goal), ball_is_near_our_goal),
    Action("Fetch", lambda me, view: Fetch()),
)
PRESS = Goal(
    "Press",
    Action("CloseDown", lambda me, view: Block(distance=0.2), ball_is_in_play, goal_is_kept),
    Action("Block", lambda me, view: Block(distance=0.35), ball_is_in_play),
    Action("WaitOutsideArea", _wait_outside_area),
)
KEEP_GOAL = Goal(
    "KeepGoal",
    Action("NarrowAngle", _narrow_angle, they_are_close, playing_safe),
    Action("KeepGoal", lambda me, view: KeepGoal()),
)
SUPPORT = Goal(
    "Support",
    Action("FindSpace", lambda me, view: GoTo(support_spot(me, view), view.ball.position)),
)
DEFEND = Goal("Defend", Action("Block", lambda me, view: Block(distance=0.8)))


class Default(Brain):
    def __init__(self) -> None:
        self._roles = Roles()
        self._chooser = Chooser()
        self._upper_hand = 0.0  # the chance that we are next to have the ball
        self._confidence = 0.0  # the same, but slow to rise, for leaving our goal

    def prepare(self, view: View) -> None:
        self._roles.assign(view)
        ours, theirs = min(self._roles.times.values()), self._roles.their_time
        self._upper_hand = clamp(0.5 + theirs - ours, 0.0, 1.0) if ours < math.inf else 0.0
        self._confidence = min(self._confidence + view.step / _TAKING_HEART, self._upper_hand)

    def decide(self, me: Player, view: View) -> Intent:
        role = self._roles[me]
        utilities = self._with_ball(me, view) if me.has_ball else self._without(me, role, view)
        return self._chooser.pursue(me, view, utilities).because(role=role.value)

    def _with_ball(self, me: Player, view: View) -> dict[Goal, float]:
        hope, patience = (_GOOD_SHOT, _PATIENCE) if view.carry_range < math.inf else _FREE_TO_ROAM
        return {
            SCORE: 0.01 + max(_shot_chance(me, view), running_shot(me, view).chance),
            PASS: 0.7 * _best_pass(me, view)[0],
            MAKE_ROOM: hope * max(1 - (me.held_for / patience) ** 2, 0.0),
        }

    def _without(self, me: Player, role: Role, view: View) -> dict[Goal, float]:
        last_line = all(me.position.x <= mate.position.x for mate in view.mates(me))
        danger = last_line and view.ball.velocity.length > _SHOT_SPEED and shot_is_coming(view)
        if role is Role.ATTACKER:
            chance = self._upper_hand if self._roles.times[me.id] < math.inf else 0.0
            guard = 1.2 if danger else 0.4 if last_line else 0.05
            return {GET_BALL: chance, PRESS: 0.25, KEEP_GOAL: guard}
        if role is Role.KEEPER:
            joins_in = len(view.us) == 2 and not danger
            return {KEEP_GOAL: 0.8, SUPPORT: self._confidence * joins_in, DEFEND: 0.05}
        if role is Role.SUPPORTER:
            return {SUPPORT: 0.2 + 0.8 * self._confidence, DEFEND: 0.4}
        return {DEFEND: 0.8, SUPPORT: 0.05}
