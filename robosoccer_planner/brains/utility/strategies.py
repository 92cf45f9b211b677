"""The twelve strategies: what each does, how useful it is, and the factors that rule it out."""

from collections.abc import Callable

from robosoccer_planner import Intent, Stop
from robosoccer_planner.brains.utility import actions as do
from robosoccer_planner.brains.utility.situation import Situation

_Factor = tuple[str, Callable[[Situation], bool]]


class Strategy:
    """Factors come cheapest first, since the first that fails spares the rest."""

    def __init__(
        self,
        name: str,
        act: Callable[[Situation], Intent],
        utility: Callable[[Situation], float],
        *factors: _Factor,
    ) -> None:
        self.name, self.act, self.utility, self.factors = name, act, utility, factors

    def failed_factor(self, now: Situation) -> str | None:
        for name, holds in self.factors:
            if not holds(now):
                return name
        return None


def _worth_of_chasing(now: Situation) -> float:
    return 0.55 + 0.3 * now.lead


def _is_chasing(now: Situation) -> bool:
    return now.plays_ball and now.may_take_ball and not now.has_ball


_HAS_BALL: _Factor = "has ball", lambda now: now.has_ball
_LACKS_BALL: _Factor = "does not have ball", lambda now: not now.has_ball
_PLAYS_BALL: _Factor = "plays the ball", lambda now: now.plays_ball and now.may_take_ball
_WAY_IS_FREE: _Factor = "way to ball is free", lambda now: not now.opponent_in_the_way
_CAN_SHOOT: _Factor = "clear shot", lambda now: now.can_shoot

AUTOMATIC = (
    Strategy(
        "AimToShoot",
        do.aim_to_shoot,
        lambda now: 0.7,
        _HAS_BALL,
        _CAN_SHOOT,
        ("not yet facing the gap", lambda now: not now.facing_aim),
    ),
    Strategy(
        "BlockOpponent",
        do.block_opponent,
        lambda now: 0.7 if now.opponent_has_ball else 0.4,
        _LACKS_BALL,
        ("ball is another's", lambda now: not _is_chasing(now) or now.lead < 0),
    ),
    Strategy(
        "InterceptBall",
        do.intercept_ball,
        lambda now: 1.0,
        ("ball is moving", lambda now: now.ball_is_moving),
        ("plays the ball or keeps goal", lambda now: now.plays_ball or now.keeps_goal),
        ("away from ball", lambda now: now.away_from_ball),
        ("ball nears our goal", lambda now: now.ball_nears_our_goal),
    ),
    Strategy(
        "KickDirect",
        do.kick_direct,
        lambda now: 0.8,
        _HAS_BALL,
        _CAN_SHOOT,
        ("facing the gap", lambda now: now.facing_aim),
    ),
    Strategy(
        "KickOffWall",
        do.kick_off_wall,
        lambda now: 0.45 + 0.4 * now.nearness_to_goal,
        _HAS_BALL,
        ("no clear shot", lambda now: not now.clear_shot),
        ("out of their corners", lambda now: not now.must_slide),
    ),
    Strategy(
        "MoveBehindBall",
        do.move_behind_ball,
        _worth_of_chasing,
        _PLAYS_BALL,
        _LACKS_BALL,
        ("not behind ball", lambda now: not now.behind_ball),
        _WAY_IS_FREE,
    ),
    Strategy(
        "MoveStraightToBall",
        do.move_straight_to_ball,
        _worth_of_chasing,
        _PLAYS_BALL,
        ("does not have ball", lambda now: not now.has_ball or now.must_slide),
        ("behind ball", lambda now: now.has_ball or now.behind_ball),
        _WAY_IS_FREE,
    ),
    Strategy(
        "MoveToAvoidOpponent",
        do.move_to_avoid_opponent,
        _worth_of_chasing,
        _PLAYS_BALL,
        _LACKS_BALL,
        ("opponent in the way", lambda now: now.opponent_in_the_way),
    ),
    Strategy(
        "Stop",
        lambda now: Stop(),
        lambda now: 1.0,
        _HAS_BALL,
        ("behind ball", lambda now: now.behind_ball),
        ("moving sideways", lambda now: now.sliding_sideways),
    ),
)

STRATEGIES = (
    *AUTOMATIC,
    Strategy(
        "PerformPenalty",
        do.perform_penalty,
        lambda now: 1.3,
        ("our penalty", lambda now: now.our_penalty or now.selected_by_hand),
        _PLAYS_BALL,
    ),
    Strategy(
        "DefendPenalty",
        do.defend_penalty,
        lambda now: 1.2,
        ("their penalty", lambda now: now.their_penalty or now.selected_by_hand),
        ("last robot", lambda now: now.keeps_goal or len(now.view.us) == 1),
    ),
    Strategy("DoNothing", lambda now: Stop(), lambda now: 0.01),
)
