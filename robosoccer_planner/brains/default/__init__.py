"""The brain that plays unless another is named: roles by time to the ball, goals by utility."""

import math

from robosoccer_core.geometry import clamp
from robosoccer_core.identity import RobotId
from robosoccer_planner import Brain, Chooser, Goal, Intent, Player, View
from robosoccer_planner.brains.default.attack import (
    FINISH,
    GET_BALL,
    MAKE_ROOM,
    PASS,
    SCORE,
    SET_UP,
    SUPPORT,
    TAKE_ON,
    best_pass,
    shot_chance,
)
from robosoccer_planner.brains.default.defence import DEFEND, KEEP_GOAL, MARK, PRESS, runner
from robosoccer_planner.brains.default.guard import under_fire
from robosoccer_planner.brains.default.volley import best_cross, volley_chance
from robosoccer_planner.evaluation.roles import Role, Roles

_GOOD_SHOT = 0.35  # as `Shot.chance`
_PATIENCE = 3.0  # s with the ball, after which any shot will do
_FREE_TO_ROAM = 0.7, 6.0  # a good shot and patience where carrying has no limit
_LONGEST_DRIBBLE = 9.0  # s; a keeper that is not beaten by then has its measure
_SHORT_DRIBBLE = 1.5  # s against such a keeper from then on, to get near before it shoots
_OVERTIME = 7 / 6  # of a dribble's time, by when any shot will do
_TAKING_HEART = 0.3  # s for confidence to rise from nothing to full
_COMMITMENT = 0.15  # utility for finishing a run at the ball, since turning back is slow
_SHOT_SPEED = 0.8  # m/s; a slower ball is fetched, not saved
_BREAK = 0.5  # s without a frame of open play, after which it starts afresh

# What a robot is seen to be doing. Any other goal is an attacker's.
_ROLES = {
    KEEP_GOAL.name: Role.KEEPER,
    SUPPORT.name: Role.SUPPORTER,
    MARK.name: Role.DEFENDER,
    DEFEND.name: Role.DEFENDER,
}


class Default(Brain):
    def __init__(self) -> None:
        self._roles = Roles()
        self._chooser = Chooser()
        self._goals: dict[RobotId, str] = {}  # the last that each robot chose
        self._time = -math.inf
        self._dribble = _LONGEST_DRIBBLE
        self._upper_hand = 0.0  # the chance that we are next to have the ball
        self._confidence = 0.0  # the same, but slow to rise, for leaving our goal

    def prepare(self, view: View) -> None:
        self._roles.assign(view)
        ours, theirs = min(self._roles.times.values()), self._roles.their_time
        lead = theirs - ours - 1.5 * view.sluggishness if ours < math.inf else -math.inf
        self._upper_hand = clamp(0.5 + lead, 0.0, 1.0)
        gain = 1.0 if view.time - self._time > _BREAK else view.step / _TAKING_HEART
        self._confidence = min(self._confidence + gain, self._upper_hand)
        self._time = view.time

    def decide(self, me: Player, view: View) -> Intent:
        utilities = _with_ball(me, view, self._dribble) if me.has_ball else self._without(me, view)
        intent = self._chooser.pursue(me, view, utilities)
        if self._goals.get(me.id) == TAKE_ON.name and me.held_for >= self._dribble:
            self._dribble = _SHORT_DRIBBLE
        goal = self._goals[me.id] = intent.reason.goal
        return intent.because(role=_ROLES.get(goal, Role.ATTACKER).value)

    def _without(self, me: Player, view: View) -> dict[Goal, float]:
        utilities = self._by_role(me, view)
        if volley := volley_chance(me, view):
            # A ball that could be dribbled is worth keeping, unless the goal is open.
            utilities[FINISH] = 1.3 if view.carry_range < math.inf or volley.is_open else 0.0
        return utilities

    def _by_role(self, me: Player, view: View) -> dict[Goal, float]:
        role = self._roles[me]
        last_line = all(me.position.x <= mate.position.x for mate in view.mates(me))
        danger = last_line and _is_shot(me, view)
        if role is Role.ATTACKER:
            chance = self._upper_hand if self._roles.times[me.id] < math.inf else 0.0
            if chance and self._goals.get(me.id) == GET_BALL.name:
                chance = min(chance + _COMMITMENT, 1.0)
            return {
                GET_BALL: chance,
                PRESS: 0.25,
                MARK: 0.4 if not last_line and runner(me, view) else 0.0,
                KEEP_GOAL: 1.2 if danger else 0.6 if last_line else 0.05,
            }
        if role is Role.KEEPER and self._is_covered(me, view):
            return {PRESS: 0.25, MARK: 0.4 if runner(me, view) else 0.0, KEEP_GOAL: 0.05}
        if role is Role.KEEPER:
            joins_in = len(view.us) == 2 and not danger
            return {KEEP_GOAL: 0.8, SUPPORT: self._confidence * joins_in, DEFEND: 0.05}
        if role is Role.SUPPORTER:
            return {SUPPORT: 0.2 + 0.8 * self._confidence, DEFEND: 0.4}
        return {DEFEND: 0.8, SUPPORT: 0.05}

    def _is_covered(self, me: Player, view: View) -> bool:
        """Whether a deeper team-mate, though quicker to the ball, has chosen to keep goal."""
        deeper = (mate for mate in view.us if mate.position.x < me.position.x)
        return any(self._goals.get(mate.id) == KEEP_GOAL.name for mate in deeper)


def _with_ball(me: Player, view: View, dribble_for: float) -> dict[Goal, float]:
    free = view.carry_range == math.inf
    hope, patience = _FREE_TO_ROAM if free else (_GOOD_SHOT, _PATIENCE)
    dribbles = free and me.chassis.holonomic
    patience = dribble_for * _OVERTIME if dribbles else patience
    return {
        TAKE_ON: 1.2 if dribbles and me.held_for < dribble_for else 0.0,
        SCORE: 0.01 + shot_chance(me, view),
        SET_UP: 1.1 * best_cross(me, view).chance,
        PASS: 0.7 * best_pass(me, view)[0],
        MAKE_ROOM: hope * max(1 - (me.held_for / patience) ** 2, 0.0),
    }


def _is_shot(me: Player, view: View) -> bool:
    """Whether the ball is on its way to our goal, or just leaving an opponent for our end."""
    ball = view.ball
    if ball.velocity.length > _SHOT_SPEED and under_fire(me, view):
        return True
    return ball.velocity.x < -0.3 and any(them.distance(ball.position) < 0.2 for them in view.them)
