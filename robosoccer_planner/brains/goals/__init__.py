"""The Group 12 planner: who has the ball picks a goal, and its table picks an action."""

import math
from enum import Enum, auto
from typing import NamedTuple

from robosoccer_core.identity import RobotId
from robosoccer_planner import Brain, Chooser, Goal, Intent, Player, View
from robosoccer_planner.brains.goals.tables import (
    ATTACK_POSITION,
    ATTACKER_BLOCK,
    DEFEND_GOAL,
    PASS,
    SCORE,
    Grabbers,
    Row,
    get_ball,
)
from robosoccer_planner.evaluation.roles import Roles
from robosoccer_planner.intent import Reason
from robosoccer_planner.skills.off_ball import shot_is_coming

_HEAD_START = 0.25  # s by which a robot must be quicker to take over the run for a free ball
_SHOT_SPEED = 0.8  # m/s


class _Possession(Enum):
    OUR_ATTACKER = auto()
    OUR_DEFENDER = auto()
    THEIR_ATTACKER = auto()
    THEIR_DEFENDER = auto()
    FREE = auto()


class _Order(NamedTuple):
    """An action under way."""

    goal: Goal
    row: Row
    reason: Reason
    until: float


class _Robot:
    """One robot's planner, which chooses again when its action's delay is up."""

    def __init__(self) -> None:
        self.get_ball = get_ball(Grabbers())
        self.attacking = {
            _Possession.OUR_ATTACKER: SCORE,
            _Possession.OUR_DEFENDER: ATTACK_POSITION,
            _Possession.THEIR_ATTACKER: ATTACK_POSITION,
            _Possession.THEIR_DEFENDER: ATTACKER_BLOCK,
            _Possession.FREE: self.get_ball,
        }
        self._order: _Order | None = None
        self._disallowed: tuple[str, ...] = ()

    def pursue(self, me: Player, view: View, goal: Goal, otherwise: Goal) -> Intent:
        """`otherwise` is for when `goal` is disallowed. A new goal cuts a delay short."""
        order, barred = self._order, view.settings.planner.disallowed
        if order and view.time < order.until and (order.goal, self._disallowed) == (goal, barred):
            intent = order.row.intent(me, view)
            intent.reason = order.reason
            return intent
        intent = Chooser().pursue(me, view, {otherwise: 0.1} | {goal: 1.0})
        self._order, self._disallowed = None, barred
        for row in goal.actions:
            if isinstance(row, Row) and row.name == intent.reason.action:
                self._order = _Order(goal, row, intent.reason, view.time + row.delay)
        return intent


class Goals(Brain):
    """The highest number defends and the others attack. A robot on its own does both."""

    def __init__(self) -> None:
        self._robots: dict[RobotId, _Robot] = {}
        self._race = Roles()  # for its times to the ball
        self._runner: RobotId | None = None  # the one robot that goes for a free ball

    def prepare(self, view: View) -> None:
        self._race.assign(view)
        times = {me.id: self._race.times[me.id] for me in view.us}
        defender = view.us[-1]
        if not self._may_leave_goal(defender, view):
            times[defender.id] = math.inf
        runner = min(times, key=lambda id: times[id] - _HEAD_START * (id == self._runner))
        self._runner = runner if times[runner] < math.inf else None

    def decide(self, me: Player, view: View) -> Intent:
        robot = self._robots.get(me.id) or self._robots.setdefault(me.id, _Robot())
        alone = len(view.us) == 1
        if me is view.us[-1] and not (alone and (me.has_ball or me.id == self._runner)):
            runs = me.id == self._runner
            goal = PASS if me.has_ball else robot.get_ball if runs else DEFEND_GOAL
            otherwise = SCORE if me.has_ball else DEFEND_GOAL if runs else ATTACKER_BLOCK
            return robot.pursue(me, view, goal, otherwise).because(role="defender")
        goal = robot.attacking[self._possession(me, view)]
        waiting = ATTACK_POSITION if goal is ATTACKER_BLOCK else ATTACKER_BLOCK
        otherwise = PASS if me.has_ball else waiting
        return robot.pursue(me, view, goal, otherwise).because(role="attacker")

    def _may_leave_goal(self, me: Player, view: View) -> bool:
        if view.ball.velocity.length > _SHOT_SPEED and shot_is_coming(view):
            return False
        margin = _HEAD_START if me.id == self._runner else 0.0
        return self._race.times[me.id] < self._race.their_time + margin

    def _possession(self, me: Player, view: View) -> _Possession:
        """As an attacker sees it. A ball that only another robot will go for counts as theirs."""
        holder = view.holder
        if me.has_ball:
            return _Possession.OUR_ATTACKER
        if holder is not None and holder in view.them:
            deepest = all(them.position.x <= holder.position.x for them in view.them)
            return _Possession.THEIR_DEFENDER if deepest else _Possession.THEIR_ATTACKER
        if holder is None and me.id == self._runner:
            return _Possession.FREE
        if holder is None and self._runner is None:
            return _Possession.THEIR_DEFENDER
        return _Possession.OUR_DEFENDER
