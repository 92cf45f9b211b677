"""The Group 12 planner: who has the ball picks a goal, and its table picks an action."""

import math

from robosoccer_core.identity import RobotId
from robosoccer_planner import Brain, Chooser, Goal, Intent, Player, View
from robosoccer_planner.brains.goals import tables
from robosoccer_planner.brains.goals.conditions import Params
from robosoccer_planner.brains.goals.tables import ATTACK_POSITION, ATTACKER_BLOCK, DEFEND_GOAL
from robosoccer_planner.evaluation.roles import Roles
from robosoccer_planner.evaluation.threats import fast_shot_is_coming
from robosoccer_planner.intent import Reason


class _Robot:
    """One robot's planner, which chooses again when its action's delay is up."""

    def __init__(self) -> None:
        self.get_ball = tables.get_ball(tables.GrabTimer())
        self._action: tuple[tables.Row, Reason] | None = None  # that is under way
        self._until = -math.inf  # s, when its delay is up
        self._chosen_for: tuple[Goal, tuple[str, ...]] | None = None  # and what was disallowed

    def pursue(self, me: Player, view: View, goal: Goal, otherwise: Goal) -> Intent:
        """Pursues `goal`, or `otherwise` if that is disallowed. A new goal cuts a delay short."""
        wanted = goal, view.settings.planner.disallowed
        if self._action and view.time < self._until and wanted == self._chosen_for:
            intent = self._action[0].intent(me, view)
            intent.reason = self._action[1]
            return intent
        intent = Chooser().pursue(me, view, {otherwise: Params.fallback_utility} | {goal: 1.0})
        self._action, self._chosen_for = None, wanted
        for row in goal.actions:
            if isinstance(row, tables.Row) and row.name == intent.reason.action:
                self._action, self._until = (row, intent.reason), view.time + row.delay
        return intent


class Goals(Brain):
    """The highest number defends and the others attack. A robot on its own does both."""

    def __init__(self) -> None:
        self._robots: dict[RobotId, _Robot] = {}
        self._race = Roles()  # for its times to the ball
        self._chaser: RobotId | None = None  # the one robot that goes for a free ball

    def prepare(self, view: View) -> None:
        self._race.assign(view)
        times = {me.id: self._race.times[me.id] for me in view.us}
        defender = view.us[-1]
        if not self._may_leave_goal(defender, view):
            times[defender.id] = math.inf
        chaser = min(times, key=lambda id: times[id] - Params.head_start * (id == self._chaser))
        self._chaser = chaser if times[chaser] < math.inf else None

    def decide(self, me: Player, view: View) -> Intent:
        robot = self._robots.get(me.id) or self._robots.setdefault(me.id, _Robot())
        alone = len(view.us) == 1
        if me is view.us[-1] and not (alone and (me.has_ball or me.id == self._chaser)):
            runs = me.id == self._chaser
            goal = tables.PASS if me.has_ball else robot.get_ball if runs else DEFEND_GOAL
            otherwise = tables.SCORE if me.has_ball else DEFEND_GOAL if runs else ATTACKER_BLOCK
            return robot.pursue(me, view, goal, otherwise).because(role="defender")
        goal = self._attackers_goal(me, view, robot)
        waiting = ATTACK_POSITION if goal is ATTACKER_BLOCK else ATTACKER_BLOCK
        otherwise = tables.PASS if me.has_ball else waiting
        return robot.pursue(me, view, goal, otherwise).because(role="attacker")

    def _may_leave_goal(self, me: Player, view: View) -> bool:
        if fast_shot_is_coming(view):
            return False
        margin = Params.head_start if me.id == self._chaser else 0.0
        return self._race.times[me.id] < self._race.their_time + margin

    def _attackers_goal(self, me: Player, view: View, robot: _Robot) -> Goal:
        """Picks by who has the ball. One that none of us goes for counts as their defender's."""
        holder = view.holder
        if me.has_ball:
            return tables.SCORE
        if holder is None and me.id == self._chaser:
            return robot.get_ball
        if holder is None:
            return ATTACK_POSITION if self._chaser else ATTACKER_BLOCK
        deepest = all(them.position.x <= holder.position.x for them in view.them)
        return ATTACKER_BLOCK if view.they_have_ball and deepest else ATTACK_POSITION
