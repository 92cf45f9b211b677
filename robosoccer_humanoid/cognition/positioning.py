"""Where players stand and where they aim, in the team's frame."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition import field
from robosoccer_humanoid.cognition.interface import Role

_TOUCHLINE_X = {1: -3.6, 2: -1.0, 3: -1.5, 4: -3.0, 5: -2.4}
_KICKOFF = {1: Vec(-4.2, 0.0), 3: Vec(-0.8, 1.5), 4: Vec(-3.0, -0.6), 5: Vec(-1.9, 0.4)}
_KICKER_X, _BLOCKER_X = -0.4, -field.CIRCLE_RADIUS - 0.3  # m, of player 2 at a kick-off

_GOALIE_OUT, _GOALIE_ASIDE = (0.2, 0.4), 0.6  # m: least and most from the line; most to a side
_SUPPORT_OFFSET, _SUPPORT_X = Vec(0.8, 1.3), (-1.0, 2.6)  # m ahead of and beside the ball; limits
_DEFENCE = {Role.DEFENDER: (0.35, 0.4), Role.DEFENDER_TWO: (0.65, -0.35)}  # share of way, m aside
_DEFENCE_MIN_RANGE = 1.2  # m from the goal
_DEFENCE_MIN_X = field.OUR_GOAL.x + field.BOX_DEPTH + 0.25

_CLEAR_BEHIND, _CLEAR_OUTWARDS = -2.5, 0.15  # x in m; rad for each m that the ball is aside
_CROSS_BEYOND = Vec(field.HALF_LENGTH - 0.5, field.POST_Y + 0.3)  # where a shot is too narrow
_CROSS_TO = Vec(field.HALF_LENGTH - 0.7, 0.0)
_AIM_BEYOND = 0.15  # m past the ball, at least
_CLEAR_TOLERANCE, _CROSS_TOLERANCE, _SHOT_TOLERANCES = 0.45, 0.2, (0.1, 0.4)  # rad
_SHOT_SHARE = 5  # tolerances that fit between the posts


def before_the_game(number: int) -> Pose2D:
    """Returns a pose on a touchline of the own half: odd numbers left, even numbers right."""
    side = 1 if number % 2 else -1
    return Pose2D(Vec(_TOUCHLINE_X[number], side * field.HALF_WIDTH), -side * math.pi / 2)


def after_a_penalty() -> list[Pose2D]:
    """Returns the pose on each touchline, level with the own penalty spot."""
    return [Pose2D(Vec(-field.SPOT_X, s * field.HALF_WIDTH), -s * math.pi / 2) for s in (1, -1)]


def at_kickoff(number: int, ours: bool) -> Pose2D:
    return Pose2D(_KICKOFF.get(number, Vec(_KICKER_X if ours else _BLOCKER_X, 0.0)))


def for_role(role: Role, ball: Vec) -> Vec:
    """Returns where to wait while another player has the ball."""
    from_goal = ball - field.OUR_GOAL
    outwards = from_goal.unit()
    if role is Role.GOALIE:
        across = clamp(outwards.y * field.POST_Y, -_GOALIE_ASIDE, _GOALIE_ASIDE)
        return field.OUR_GOAL + Vec(max(_GOALIE_OUT[1] * outwards.x, _GOALIE_OUT[0]), across)
    if role not in _DEFENCE:  # beside the line of a shot, on the side with more room
        ahead, aside = _SUPPORT_OFFSET
        return Vec(clamp(ball.x + ahead, *_SUPPORT_X), ball.y - math.copysign(aside, ball.y))
    share, aside = _DEFENCE[role]
    distance = max(share * from_goal.length, _DEFENCE_MIN_RANGE)
    place = field.OUR_GOAL + outwards * distance + outwards.left() * aside
    return Vec(max(place.x, _DEFENCE_MIN_X), place.y)


def aim(ball: Vec) -> tuple[float, float]:
    """Returns the direction to kick in, and by how much it may be missed, in rad."""
    if ball.x < _CLEAR_BEHIND:
        return _CLEAR_OUTWARDS * ball.y, _CLEAR_TOLERANCE
    if ball.x > _CROSS_BEYOND.x and abs(ball.y) > _CROSS_BEYOND.y:
        return (_CROSS_TO - ball).angle, _CROSS_TOLERANCE
    behind_line = Vec(max(field.HALF_LENGTH, ball.x + _AIM_BEYOND), 0.0)
    right, left = ((behind_line + Vec(0.0, s * field.POST_Y) - ball).angle for s in (-1, 1))
    return (left + right) / 2, clamp((left - right) / _SHOT_SHARE, *_SHOT_TOLERANCES)
