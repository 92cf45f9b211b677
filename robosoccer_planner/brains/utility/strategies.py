"""The twelve strategies: what each does, how useful it is, and the factors that rule it out."""

import math
from collections.abc import Callable

from robosoccer_planner import Intent, Stop
from robosoccer_planner.brains.utility import actions as do
from robosoccer_planner.brains.utility.parameters import Params
from robosoccer_planner.brains.utility.situation import Situation

_Act = Callable[[Situation], Intent]
_Utility = float | Callable[[Situation], float]
_Factor = tuple[str, Callable[[Situation], bool]]


class Strategy:
    """An action, its utility and its factors: cheapest first, as a failed one spares the rest."""

    def __init__(self, name: str, act: _Act, utility: _Utility, *factors: _Factor) -> None:
        self.name, self.act, self.factors = name, act, factors
        self.utility = utility if callable(utility) else lambda now: utility

    def failed_factor(self, now: Situation) -> str | None:
        for name, holds in self.factors:
            if not holds(now):
                return name
        return None


def _chase_utility(now: Situation) -> float:
    return Params.chase_utility + Params.chase_gain * now.lead


def _block_utility(now: Situation) -> float:
    return Params.block_holder_utility if now.view.they_have_ball else Params.block_utility


def _bank_utility(now: Situation) -> float:
    pitch = now.view.settings.pitch
    nearness = 1 - now.me.distance(now.view.their_goal) / math.hypot(pitch.length, pitch.width)
    return Params.bank_utility + Params.bank_gain * nearness


# Each factor is the name that is published when it fails, and its test.
HAS_BALL: _Factor = "has ball", lambda now: now.me.has_ball
LACKS_BALL: _Factor = "does not have ball", lambda now: not now.me.has_ball
MAY_PLAY: _Factor = "plays the ball", lambda now: now.may_play
OUTRUN: _Factor = "ball is another's", lambda now: not now.may_play or now.lead < 0
CAN_SHOOT: _Factor = "clear shot", lambda now: now.can_shoot
NO_SHOT: _Factor = "no clear shot", lambda now: not now.clear_shot
FACING: _Factor = "facing the gap", lambda now: now.facing_aim
NOT_FACING: _Factor = "not yet facing the gap", lambda now: not now.facing_aim
UNCORNERED: _Factor = "out of their corners", lambda now: not now.cornered
BEHIND: _Factor = "behind ball", lambda now: now.behind_ball
NOT_BEHIND: _Factor = "not behind ball", lambda now: not now.behind_ball
WAY_FREE: _Factor = "way to ball is free", lambda now: not now.opponent_in_the_way
WAY_BLOCKED: _Factor = "opponent in the way", lambda now: now.opponent_in_the_way
SLIDING: _Factor = "moving sideways", lambda now: now.sliding_sideways
OUR_PENALTY: _Factor = "our penalty", lambda now: now.our_penalty or now.selected_by_hand
THEIR_PENALTY: _Factor = "their penalty", lambda now: now.their_penalty or now.selected_by_hand
LAST: _Factor = "last robot", lambda now: now.keeps_goal or len(now.view.us) == 1

CHASING = MAY_PLAY, LACKS_BALL
LINED_UP: tuple[_Factor, ...] = (  # behind the ball, or cornered with it
    ("does not have ball", lambda now: not now.me.has_ball or now.cornered),
    ("behind ball", lambda now: now.me.has_ball or now.behind_ball),
    WAY_FREE,
)
SHOT_COMING: tuple[_Factor, ...] = (
    ("ball is moving", lambda now: now.ball_is_moving),
    ("plays the ball or keeps goal", lambda now: now.plays_ball or now.keeps_goal),
    ("away from ball", lambda now: now.me.distance(now.ball) > Params.away_from_ball / now.slack),
    ("ball nears our goal", lambda now: now.ball_nears_our_goal),
)

AUTOMATIC = (
    Strategy("AimToShoot", do.aim_to_shoot, Params.aim_utility, HAS_BALL, CAN_SHOOT, NOT_FACING),
    Strategy("BlockOpponent", do.block_opponent, _block_utility, LACKS_BALL, OUTRUN),
    Strategy("InterceptBall", do.intercept_ball, Params.urgent_utility, *SHOT_COMING),
    Strategy("KickDirect", do.kick_direct, Params.kick_utility, HAS_BALL, CAN_SHOOT, FACING),
    Strategy("KickOffWall", do.kick_off_wall, _bank_utility, HAS_BALL, NO_SHOT, UNCORNERED),
    Strategy("MoveBehindBall", do.move_behind_ball, _chase_utility, *CHASING, NOT_BEHIND, WAY_FREE),
    Strategy("MoveStraightToBall", do.move_straight_to_ball, _chase_utility, MAY_PLAY, *LINED_UP),
    Strategy("MoveToAvoidOpponent", do.move_round_opponent, _chase_utility, *CHASING, WAY_BLOCKED),
    Strategy("Stop", lambda now: Stop(), Params.urgent_utility, HAS_BALL, BEHIND, SLIDING),
)

STRATEGIES = (
    *AUTOMATIC,
    Strategy("PerformPenalty", do.perform_penalty, Params.penalty_utility, OUR_PENALTY, MAY_PLAY),
    Strategy("DefendPenalty", do.defend_penalty, Params.save_utility, THEIR_PENALTY, LAST),
    Strategy("DoNothing", lambda now: Stop(), Params.idle_utility),
)
