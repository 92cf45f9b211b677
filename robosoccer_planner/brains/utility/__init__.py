"""Team Hat-Trick's agent: every frame, each robot takes the most useful of twelve strategies."""

import math
from dataclasses import dataclass, replace

from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import penalty_spot
from robosoccer_planner import Brain, Intent, Move, Player, Stop, View
from robosoccer_planner.brains.utility.parameters import Params
from robosoccer_planner.brains.utility.situation import Situation
from robosoccer_planner.brains.utility.strategies import AUTOMATIC, STRATEGIES, Strategy
from robosoccer_planner.evaluation.roles import NEVER, is_barred, time_to_ball
from robosoccer_planner.evaluation.threats import SHOT_SPEED
from robosoccer_planner.view import OURS, THEIRS


class Utility(Brain):
    _view: View  # this frame, without the opponents that are not really there

    def __init__(self) -> None:
        self._current: dict[RobotId, Strategy] = {}
        self._attacker: RobotId | None = None
        self._keeper: RobotId | None = None
        self._penalty_at: float | None = None  # the end of the pitch
        self._last_frame = self._played_at = -math.inf

    def prepare(self, view: View) -> None:
        present = tuple(them for them in view.them if not _is_phantom(them, view))
        self._view = view = view if present == view.them else replace(view, them=present)
        restarted = view.time - self._last_frame > Params.stoppage
        self._last_frame = view.time
        if restarted or view.holder or view.ball.velocity.length > Params.rolling:
            self._played_at = view.time
        if restarted or self._penalty_at:
            self._penalty_at = _penalty_under_way(view)
        self._assign_roles(view)

    def decide(self, me: Player, view: View) -> Intent:
        settings, current = view.settings.planner, self._current.pop(me.id, None)
        barred = [s for s in STRATEGIES if settings.disallowed and not settings.allows(s.name)]
        now = Situation(
            me,
            self._view,
            plays_ball=me.id == self._attacker,
            keeps_goal=me.id == self._keeper,
            ball_idle_for=view.time - self._played_at,
            our_penalty=self._penalty_at == THEIRS,
            their_penalty=self._penalty_at == OURS,
            selected_by_hand=all(strategy in barred for strategy in AUTOMATIC),
            slack=Params.intercept_slack if current and current.name == "InterceptBall" else 1.0,
        )
        failed, utilities, best, most = [], [], None, 0.0
        for strategy in STRATEGIES:
            factor = "allowed" if strategy in barred else strategy.failed_factor(now)
            utility = 0.0 if factor else strategy.utility(now)
            utilities.append((strategy.name, utility))
            if factor:
                failed.append(f"{strategy.name}: {factor}")
                continue
            # `DoNothing` gains no hysteresis, however high that is set.
            if strategy is current and strategy.factors:
                utility += settings.hysteresis
            if utility > most:
                best, most = strategy, utility
        intent: Intent = Stop().because("no strategy is useful")
        if best:
            self._current[me.id] = best
            intent = best.act(now).because(best.name)
        if self._view is not view:
            intent = _WithoutPhantoms(intent, self._view)
        role = "attacker" if now.plays_ball else "keeper" if now.keeps_goal else "defender"
        return intent.because(role=role, failed=failed, utilities=utilities)

    def _assign_roles(self, view: View) -> None:
        """Makes the quickest to the ball the paper's player, and the deepest other the keeper."""

        def to_ball(me: Player) -> float:
            if me.has_ball:
                return -math.inf
            seconds = time_to_ball(me, view)
            if seconds == math.inf:  # nobody can have it, so the foremost robot goes to block
                seconds = NEVER - me.position.x
            if view.in_our_area(view.ball.position) and not view.in_our_area(me.position):
                seconds += Params.shut_out_penalty
            seconds += Params.barred_penalty * is_barred(me, view)
            return seconds - Params.handover * (me.id == self._attacker)

        def to_goal(me: Player) -> float:
            return me.distance(view.our_goal) - Params.keeper_handover * (me.id == self._keeper)

        self._attacker = min(view.us, key=to_ball).id
        others = [me for me in view.us if me.id != self._attacker]
        self._keeper = min(others, key=to_goal).id if others else None


@dataclass
class _WithoutPhantoms(Intent):
    """An intent that is carried out in a view with the phantoms removed."""

    intent: Intent
    view: View

    def __post_init__(self) -> None:
        self.reason = self.intent.reason
        self.because(action=self.reason.action or type(self.intent).__name__)

    def move(self, me: Player, view: View) -> Move:
        return self.intent.move(me, self.view)


def _is_phantom(them: Player, view: View) -> bool:
    """Whether an opponent is a false detection, because it is seen on the ball or on us."""
    on_ball = them.distance(view.ball.position) < Params.phantom_range * them.chassis.front
    return on_ball or any(them.distance(me.position) < me.chassis.radius for me in view.us)


def _penalty_under_way(view: View) -> float | None:
    """Returns the end at which the ball is on the spot with its taker, if there is one."""
    ball = view.ball
    if view.holder is None and ball.velocity.length > SHOT_SPEED:
        return None
    for end, takers in ((THEIRS, view.us), (OURS, view.them)):
        off_spot = ball.position.distance(penalty_spot(view.settings.pitch, end))
        near = (p.distance(ball.position) < Params.taker_radii * p.chassis.radius for p in takers)
        if off_spot < Params.on_the_spot and any(near):
            return end
    return None
