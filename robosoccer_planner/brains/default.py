"""The brain that plays unless another is named: roles by time to the ball, goals by utility."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.pitch import outside_defence_area
from robosoccer_planner import (
    Action,
    Block,
    Brain,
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
from robosoccer_planner.aiming import best_shot, lane_clearance
from robosoccer_planner.positioning import shooting_spot, support_spot
from robosoccer_planner.roles import Role, Roles
from robosoccer_planner.view import THEIRS

_GOOD_SHOT = 0.12  # rad, as `Shot.quality`
_PATIENCE = 3.0  # s with the ball, after which any shot will do
_PASS_SPEED = 1.1  # m/s, on average


@once_a_frame
def _shot_quality(me: Player, view: View) -> float:
    return best_shot(me, view).quality


@once_a_frame
def _best_pass(me: Player, view: View) -> tuple[float, Player]:
    """The quality of the shot that a pass could set up, and for whom."""
    best = 0.0, me
    for mate in view.us:
        if me.distance(mate.position) < 0.5 or view.in_our_area(mate.position, 0.2):
            continue
        lane = clamp(lane_clearance(me.position, mate.position, view, _PASS_SPEED) / 0.1, 0.0, 1.0)
        quality = lane and lane * best_shot(mate, view, mate.position, banks=False).quality
        if quality > best[0]:
            best = quality, mate
    return best


@precondition
def goal_is_open(me: Player, view: View) -> bool:
    return _shot_quality(me, view) > _GOOD_SHOT * (1 - me.held_for / _PATIENCE)


@precondition
def may_carry_further(me: Player, view: View) -> bool:
    rules = view.settings.rules
    return me.held_for < _PATIENCE and not (
        rules.calls_fouls and me.carried > rules.carry_limit / 2
    )


@precondition
def any_gap(me: Player, view: View) -> bool:
    return _shot_quality(me, view) > 0.01


@precondition
def ball_is_near_our_goal(me: Player, view: View) -> bool:
    return view.ball.position.distance(view.our_goal) < 0.5


@precondition
def ball_is_in_play(me: Player, view: View) -> bool:
    return not view.in_their_area(view.ball.position)


@precondition
def goal_is_kept(me: Player, view: View) -> bool:
    return any(mate.distance(view.our_goal) < 0.5 for mate in view.mates(me))


def _carry(me: Player, view: View) -> Intent:
    return GoTo(shooting_spot(me, view), face=view.their_goal)


def _clear(me: Player, view: View) -> Intent:
    """Up the pitch, by the most open lane."""
    ends = [me.position + Vec.polar(angle, 0.8) for angle in (0.0, 0.6, -0.6, 1.2, -1.2)]

    def worth(end: Vec) -> float:
        return min(lane_clearance(me.position, end, view), 0.1) - 0.03 * abs(me.angle_to(end))

    return Shoot(max(ends, key=worth), tolerance=0.15)


def _wait_outside_area(me: Player, view: View) -> Intent:
    ball = view.ball.position
    spot = ball + (view.our_goal - ball).limited(0.45)
    return GoTo(outside_defence_area(view.settings.pitch, THEIRS, spot, 0.15), face=ball)


SCORE = Goal(
    "Score",
    Action("Shoot", lambda me, view: Shoot(), goal_is_open),
    Action("MakeRoom", _carry, may_carry_further),
    Action("ShootAnyway", lambda me, view: Shoot(), any_gap),
    Action("Clear", _clear),
)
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
KEEP_GOAL = Goal("KeepGoal", Action("KeepGoal", lambda me, view: KeepGoal()))
SUPPORT = Goal(
    "Support",
    Action("FindSpace", lambda me, view: GoTo(support_spot(me, view), view.ball.position)),
)
DEFEND = Goal("Defend", Action("Block", lambda me, view: Block(distance=0.8)))


class Default(Brain):
    def __init__(self) -> None:
        self._roles = Roles()
        self._chooser = Chooser()
        self._head_start = 0.0  # s by which we would beat them to the ball

    def prepare(self, view: View) -> None:
        self._roles.assign(view)
        ours, theirs = (
            min((self._roles.times[player.id] for player in team), default=math.inf)
            for team in (view.us, view.them)
        )
        self._head_start = theirs - ours

    def decide(self, me: Player, view: View) -> Intent:
        role = self._roles[me]
        utilities = self._with_ball(me, view) if me.has_ball else self._without(me, role, view)
        return self._chooser.pursue(me, view, utilities).because(role=role.value)

    def _with_ball(self, me: Player, view: View) -> dict[Goal, float]:
        pass_quality = _best_pass(me, view)[0]
        return {
            SCORE: 0.1 + min(_shot_quality(me, view) / _GOOD_SHOT, 1.0) * 0.9,
            PASS: min(pass_quality / _GOOD_SHOT, 1.0) * 0.7,
        }

    def _without(self, me: Player, role: Role, view: View) -> dict[Goal, float]:
        upper_hand = 1.0 if view.we_have_ball else clamp(0.5 + self._head_start / 2, 0.0, 1.0)
        if role is Role.ATTACKER:
            free = me.may_take_ball and not view.they_have_ball
            return {GET_BALL: free * (0.35 + 0.65 * upper_hand), PRESS: 0.5, KEEP_GOAL: 0.05}
        if role is Role.KEEPER:
            return {KEEP_GOAL: 0.8, SUPPORT: upper_hand * (len(view.us) == 2), DEFEND: 0.05}
        if role is Role.SUPPORTER:
            return {SUPPORT: 0.2 + 0.8 * upper_hand, DEFEND: 0.4}
        return {DEFEND: 0.8, SUPPORT: 0.05}
