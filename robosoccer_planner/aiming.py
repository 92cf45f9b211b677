"""Where to kick: gaps in the goal, straight or off a wall, and lanes between robots."""

import math
from typing import NamedTuple

from robosoccer_core.geometry import Vec, nearest_on_segment, wrap_angle
from robosoccer_planner.view import Player, View

PASS_SPEED = 1.4
"""How fast a pass rolls on average, m/s."""

_REACTION = 0.15  # s before an opponent moves to a kicked ball
_BANK_TRUST = 0.7  # a bounce is less sure than a straight line

_Span = tuple[float, float]


class Shot(NamedTuple):
    aim: Vec  # the point to face; beyond the wall for a bank shot
    width: float  # rad, of the gap as the robots stand; 0 if there is none
    quality: float  # rad, mostly what is left of it once opponents have reacted
    bank: bool = False


def best_shot(me: Player, view: View, origin: Vec | None = None, banks: bool = True) -> Shot:
    """The widest gap for `me`, or for `me` if it stood at `origin`."""
    here = origin is None
    origin = me.position if origin is None else origin
    best, best_worth = Shot(view.their_goal, 0.0, 0.0), 0.0
    for wall in (0.0, 1.0, -1.0) if banks and view.settings.ball.restitution > 0.2 else (0.0,):
        shot = _shot_off(wall, me, origin, view)
        # Turning gives the opponents time, and preferring what is ahead stops dithering.
        turn = abs(wrap_angle((shot.aim - origin).angle - me.heading)) if here else 0.0
        worth = shot.quality / (1.0 + 1.2 * turn)
        if worth > best_worth:
            best, best_worth = shot, worth
    return best


def lane_clearance(start: Vec, end: Vec, view: View, speed: float = math.inf) -> float:
    """By how many metres a ball kicked at `speed` would beat the best-placed opponent."""
    least = math.inf
    for player in view.them:
        nearest = nearest_on_segment(player.position, start, end)
        reach = player.chassis.radius + _dash(player, start.distance(nearest) / speed)
        least = min(least, player.distance(nearest) - reach)
    return least - view.settings.ball.radius


def speed_to_roll(distance: float, view: View, arrival: float = 0.0) -> float:
    """The kick that leaves the ball with the speed `arrival` after `distance`."""
    return math.sqrt(arrival**2 + 2 * view.settings.ball.deceleration * distance)


def _dash(player: Player, seconds: float) -> float:
    """How far a robot at rest gets towards a ball in flight."""
    seconds -= _REACTION
    if seconds <= 0:
        return 0.0
    chassis = player.chassis
    return seconds * min(chassis.acceleration * seconds / 2, chassis.wheel_speed * 0.7)


def _shot_off(wall: float, me: Player, origin: Vec, view: View) -> Shot:
    """A bounce is a straight line into a mirror image of the pitch, stretched by the lost speed.

    `wall` is the sign of y at the wall to use, or 0 for none.
    """
    pitch, ball = view.settings.pitch, view.settings.ball
    mirror = wall * (pitch.width / 2 - ball.radius)
    stretch = -1 / ball.restitution if wall else 1.0
    ahead = max(pitch.length / 2 - origin.x, 0.01)
    middle = mirror - mirror * stretch - origin.y
    half = (pitch.goal_width / 2 - ball.radius) * abs(stretch)
    mouth = math.atan2(middle - half, ahead), math.atan2(middle + half, ahead)
    speed = me.chassis.kick_speed
    if speed_to_roll(math.hypot(ahead, middle), view) > speed:
        mouth = mouth[0], mouth[0] + (mouth[1] - mouth[0]) * (not wall)

    standing: list[_Span] = []
    reacting: list[_Span] = []
    slope = (mouth[0] + mouth[1]) / 2
    widening = math.hypot(math.sin(slope), math.cos(slope) * stretch)
    for player in view.others(me):
        x, y = player.position + player.velocity * _REACTION
        images = [(y, 1.0), (mirror + (y - mirror) * stretch, widening)] if wall else [(y, 1.0)]
        for image_y, scale in images:
            distance = math.hypot(x - origin.x, image_y - origin.y) or 1e-6
            bearing = math.atan2(image_y - origin.y, x - origin.x)
            body = player.chassis.radius + ball.radius
            dash = _dash(player, distance / speed) if player.id.team is not me.id.team else 0.0
            for shadows, radius in ((standing, body), (reacting, body + dash)):
                spread = math.asin(min(radius * scale / distance, 1.0))
                shadows.append((bearing - spread, bearing + spread))

    low, high = _widest_gap(mouth, standing)
    safe_low, safe_high = _widest_gap((low, high), reacting)
    angle = (low + high) / 2
    if safe_high > safe_low:
        angle = (angle + safe_low + safe_high) / 3
    quality = 0.3 * (high - low) + 0.7 * (safe_high - safe_low)
    aim = origin + Vec(ahead, ahead * math.tan(angle))
    return Shot(aim, high - low, quality * (_BANK_TRUST if wall else 1.0), bool(wall))


def _widest_gap(span: _Span, shadows: list[_Span]) -> _Span:
    start, end = span
    best = ((start + end) / 2,) * 2
    for low, high in (*sorted(shadows), (end, end)):
        if min(low, end) - start > best[1] - best[0]:
            best = start, min(low, end)
        start = max(start, high)
    return best
