"""Team Hat-Trick's agent: every frame, each robot takes the most useful of twelve strategies."""

import math
from dataclasses import dataclass, replace

from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import penalty_spot
from robosoccer_planner import Brain, Intent, Move, Player, Stop, View
from robosoccer_planner.brains.utility.situation import Situation
from robosoccer_planner.brains.utility.strategies import AUTOMATIC, STRATEGIES, Strategy
from robosoccer_planner.evaluation.roles import time_to_ball
from robosoccer_planner.view import OURS, THEIRS

_ROLLING = 0.1  # m/s
_KICKED = 0.8  # m/s
_STOPPAGE = 0.6  # s without a frame of open play
_ON_THE_SPOT = 0.2  # m
_HANDOVER = 0.3  # s by which a team-mate must be quicker to take over the ball
_KEEPER_STAYS = 0.3  # m by which a team-mate must be nearer to take over the goal


class Utility(Brain):
    _view: View  # this frame, without the opponents that are not really there

    def __init__(self) -> None:
        self._current: dict[RobotId, Strategy] = {}
        self._player: RobotId | None = None
        self._keeper: RobotId | None = None
        self._penalty_at: float | None = None  # the end of the pitch
        self._last_frame = self._played_at = -math.inf

    def prepare(self, view: View) -> None:
        present = tuple(them for them in view.them if not _is_phantom(them, view))
        self._view = view = view if present == view.them else replace(view, them=present)
        restarted = view.time - self._last_frame > _STOPPAGE
        self._last_frame = view.time
        if restarted or view.holder or view.ball.velocity.length > _ROLLING:
            self._played_at = view.time
        if restarted or self._penalty_at:
            self._penalty_at = _penalty_under_way(view)
        self._share_out_roles(view)

    def decide(self, me: Player, view: View) -> Intent:
        barred = {name.strip().casefold() for name in view.settings.planner.disallowed}
        current = self._current.pop(me.id, None)
        now = Situation(
            me,
            self._view,
            plays_ball=me.id == self._player,
            keeps_goal=me.id == self._keeper,
            lain_for=view.time - self._played_at,
            our_penalty=self._penalty_at == THEIRS,
            their_penalty=self._penalty_at == OURS,
            selected_by_hand=all(strategy.name.casefold() in barred for strategy in AUTOMATIC),
            doing=current.name if current else "",
        )
        failed, utilities, best, most = [], [], None, 0.0
        for strategy in STRATEGIES:
            factor = (
                "allowed" if strategy.name.casefold() in barred else strategy.failed_factor(now)
            )
            utility = 0.0 if factor else strategy.utility(now)
            utilities.append((strategy.name, utility))
            if factor:
                failed.append(f"{strategy.name}: {factor}")
                continue
            # Standing about earns no loyalty, however high the hysteresis is set.
            if strategy is current and strategy.factors:
                utility += view.settings.planner.hysteresis
            if utility > most:
                best, most = strategy, utility
        intent: Intent = Stop().because("no strategy is useful")
        if best:
            self._current[me.id] = best
            intent = best.act(now).because(best.name)
        if self._view is not view:
            intent = _Without(intent, self._view)
        role = "attacker" if now.plays_ball else "keeper" if now.keeps_goal else "defender"
        return intent.because(role=role, failed=failed, utilities=utilities)

    def _share_out_roles(self, view: View) -> None:
        """The quickest to the ball plays the paper's game, and the deepest other keeps goal."""

        def to_ball(me: Player) -> float:
            if me.has_ball:
                return -math.inf
            ball = view.ball.position
            shut_out = view.in_our_area(ball) and not view.in_our_area(me.position)
            barred = not (me.may_take_ball or view.in_their_area(ball, 0.2))
            seconds = time_to_ball(me, view)
            if seconds == math.inf:  # nobody can have it, so the foremost robot goes to block
                seconds = 9.0 - me.position.x
            return seconds + 2 * shut_out + 20 * barred - _HANDOVER * (me.id == self._player)

        def to_goal(me: Player) -> float:
            return me.distance(view.our_goal) - _KEEPER_STAYS * (me.id == self._keeper)

        self._player = min(view.us, key=to_ball).id
        others = [me for me in view.us if me.id != self._player]
        self._keeper = min(others, key=to_goal).id if others else None


@dataclass
class _Without(Intent):
    """An intent that is carried out in a view with the phantoms removed."""

    intent: Intent
    view: View

    def __post_init__(self) -> None:
        self.reason = self.intent.reason
        self.because(action=self.reason.action or type(self.intent).__name__)

    def move(self, me: Player, view: View) -> Move:
        return self.intent.move(me, self.view)


def _is_phantom(them: Player, view: View) -> bool:
    """Two things cannot be in one place, so an opponent seen on the ball or on us is absent."""
    on_ball = them.distance(view.ball.position) < 0.7 * them.chassis.front
    return on_ball or any(them.distance(me.position) < me.chassis.radius for me in view.us)


def _penalty_under_way(view: View) -> float | None:
    """The end at which the ball is still on the spot, with its taker, and not yet kicked."""
    ball = view.ball
    if view.holder is None and ball.velocity.length > _KICKED:
        return None
    for end, takers in ((THEIRS, view.us), (OURS, view.them)):
        on_spot = ball.position.distance(penalty_spot(view.settings.pitch, end)) < _ON_THE_SPOT
        if on_spot and any(p.distance(ball.position) < 3 * p.chassis.radius for p in takers):
            return end
    return None
