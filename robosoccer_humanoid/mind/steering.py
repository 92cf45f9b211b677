"""Walking velocities. Everything here is in the robot's frame, and `aim` is the kick's heading."""

import math
from collections.abc import Iterable

from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle
from robosoccer_humanoid.mind.interface import Abilities, Action, MotionRequest

_GAIN = 2.0  # m/s for a metre of error, and rad/s for a radian
_CLEARANCE = 0.42  # m between the centres of two robots that pass
_MARGIN = 0.05  # m beyond the kicking distance at which to go round the ball
_FINAL_TURN = 4.0  # rad that the heading may still be off for each metre left to walk


def walk(way: Vec, turn: float, can: Abilities) -> MotionRequest:
    """Towards `way` while turning by `turn`, as fast as the legs allow, and gently at the end."""
    velocity = way * _GAIN
    lengthwise = can.forwards if velocity.x > 0 else can.backwards
    effort = math.hypot(velocity.x / lengthwise, velocity.y / can.sideways)
    spin = clamp(_GAIN * turn, -can.turn, can.turn)
    return MotionRequest(Action.WALK, velocity / max(effort, 1.0), spin)


def go_to(place: Vec, facing: float, obstacles: Iterable[Vec], can: Abilities) -> MotionRequest:
    """Forwards, which is quickest, and turning to `facing` only near the end."""
    way = _round(place, obstacles)
    return walk(way, way.angle if place.length > 0.45 else wrap_angle(facing), can)


def orbit_radius(can: Abilities) -> float:
    return can.kick_spot.length + _MARGIN


def straight(ball: Vec, obstacles: Iterable[Vec], can: Abilities) -> MotionRequest:
    way = _round(ball, obstacles)
    return walk(way, way.angle, can)


def orbit(ball: Vec, aim: float, can: Abilities) -> MotionRequest:
    """Sideways round the ball, facing it."""
    inwards, side = ball.unit(), math.copysign(1.0, wrap_angle(aim - ball.angle))
    way = inwards * (ball.length - orbit_radius(can)) - inwards.left() * (0.1 * side)
    return walk(way, ball.angle + side * can.sideways / orbit_radius(can) / _GAIN, can)


def curved(ball: Vec, aim: float, obstacles: Iterable[Vec], can: Abilities) -> MotionRequest:
    """Along the tangent to a circle round the ball, turning into the kick on the way."""
    radius, around = orbit_radius(can), wrap_angle(aim - ball.angle)
    side = math.copysign(1.0, around)
    to_tangent = math.acos(min(radius / ball.length, 1.0)) if ball.length else 0.0
    if abs(around) <= to_tangent:
        way = ball - Vec.polar(aim, radius - _MARGIN / 2)
    else:
        inside = max(1 - ball.length / radius, 0.0)
        direction = ball.angle - side * (math.pi / 2 - to_tangent + 2 * inside)
        tangent = ball.length * math.sin(to_tangent)
        way = Vec.polar(direction, tangent + radius * (abs(around) - to_tangent))
    way = _round(way, obstacles)
    # Measured the way that the robot will turn, which may be more than half a circle.
    still_to_turn = wrap_angle(aim - way.angle - side * math.pi / 2) + side * math.pi / 2
    allowed = _FINAL_TURN * way.length
    return walk(way, wrap_angle(aim - clamp(still_to_turn, -allowed, allowed)), can)


def kick_spot(left: bool, can: Abilities) -> Vec:
    return Vec(can.kick_spot.x, can.kick_spot.y if left else -can.kick_spot.y)


def line_up(ball: Vec, aim: float, left: bool, can: Abilities) -> MotionRequest:
    """The last few steps, which bring the ball in front of one foot."""
    gently = 1 / (1 + 1.5 * can.stopping_time)  # or legs that are slow to stop tread on the ball
    return walk((ball - kick_spot(left, can).rotated(aim)) * gently, aim * gently, can)


def spin(side: float, can: Abilities) -> MotionRequest:
    return walk(ZERO, math.copysign(math.pi, side), can)


def _round(way: Vec, obstacles: Iterable[Vec]) -> Vec:
    """Bends `way` past the nearest robot that stands in it."""
    ahead, reach = way.unit(), min(way.length - 0.1, 1.0)
    blocking = [
        (other.length, other)
        for other in obstacles
        if 0 < ahead.dot(other) < reach and abs(ahead.cross(other)) < _CLEARANCE
    ]
    if not blocking:
        return way
    distance, other = min(blocking)
    swerve = math.asin(min(_CLEARANCE / distance, 1.0))
    return Vec.polar(other.angle - math.copysign(swerve, ahead.cross(other)), way.length)
