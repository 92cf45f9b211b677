"""Where players stand and where they aim, in the team's frame."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_humanoid.mind import field
from robosoccer_humanoid.mind.interface import Pose, Role

_TOUCHLINE_X = {1: -3.6, 2: -1.0, 3: -1.5, 4: -3.0, 5: -2.4}
_KICKOFF = {1: Vec(-4.2, 0.0), 3: Vec(-0.8, 1.5), 4: Vec(-3.0, -0.6), 5: Vec(-1.9, 0.4)}
_GOALIE_OUT = 0.4  # m from the goal line


def before_the_game(number: int) -> Pose:
    """On a touchline of the own half: odd numbers on the left, even on the right."""
    side = 1 if number % 2 else -1
    return Pose(Vec(_TOUCHLINE_X[number], side * field.HALF_WIDTH), -side * math.pi / 2)


def after_a_penalty() -> list[Pose]:
    """On either touchline, level with the own penalty spot."""
    return [Pose(Vec(-field.SPOT_X, s * field.HALF_WIDTH), -s * math.pi / 2) for s in (1, -1)]


def at_kickoff(number: int, ours: bool) -> Pose:
    return Pose(_KICKOFF.get(number, Vec(-0.4 if ours else -field.CIRCLE_RADIUS - 0.3, 0.0)))


def for_role(role: Role, ball: Vec) -> Vec:
    """Where to wait while another player has the ball."""
    from_goal = ball - field.OUR_GOAL
    outwards = from_goal.unit()
    if role is Role.GOALIE:
        across = clamp(outwards.y * field.POST_Y, -0.6, 0.6)
        return field.OUR_GOAL + Vec(max(_GOALIE_OUT * outwards.x, 0.2), across)
    if role in (Role.ATTACKER, Role.SUPPORTER):
        # Beside the line of a shot, on the side with more room.
        return Vec(clamp(ball.x + 0.8, -1.0, 2.6), ball.y - math.copysign(1.3, ball.y))
    share, aside = (0.35, 0.4) if role is Role.DEFENDER else (0.65, -0.35)
    place = field.OUR_GOAL + outwards * max(share * from_goal.length, 1.2) + outwards.left() * aside
    return Vec(max(place.x, field.OUR_GOAL.x + field.BOX_DEPTH + 0.25), place.y)


def aim(ball: Vec) -> tuple[float, float]:
    """The direction to kick in, and by how many radians it may be missed."""
    if ball.x < -2.5:  # anywhere up the field will do
        return 0.15 * ball.y, 0.45
    if ball.x > field.HALF_LENGTH - 0.5 and abs(ball.y) > field.POST_Y + 0.3:
        return (Vec(field.HALF_LENGTH - 0.7, 0.0) - ball).angle, 0.2  # too narrow: cross it
    behind_line = Vec(max(field.HALF_LENGTH, ball.x + 0.15), 0.0)
    right, left = ((behind_line + Vec(0.0, s * field.POST_Y) - ball).angle for s in (-1, 1))
    return (left + right) / 2, clamp((left - right) / 5, 0.1, 0.4)
