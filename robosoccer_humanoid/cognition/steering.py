"""Walking velocities. Everything here is in the robot's frame, and `aim` is the kick's heading."""

import math
from collections.abc import Iterable

from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle
from robosoccer_humanoid.cognition.interface import Abilities, Action, MotionRequest

_GAIN = 2.0  # m/s for a metre of error, and rad/s for a radian
_CLEARANCE = 0.42  # m between the centres of two robots that pass
_MARGIN = 0.05  # m beyond the kicking distance at which to go round the ball
_FINAL_TURN = 4.0  # rad that the heading may still be off for each metre left to walk
_FACE_WITHIN = 0.45  # m from a place
_ORBIT_STEP = 0.1  # m aside that an orbit steers for
_AVOID_RANGE, _AVOID_SHORT = 1.0, 0.1  # m ahead at most, and m short of the target
_STOPPING_GAIN = 1.5  # 1/s; legs that are slow to stop line up slowly, or tread on the ball


def walk(way: Vec, turn: float, abilities: Abilities) -> MotionRequest:
    """Walks along `way` while turning by `turn` rad: at top speed, and gently at the end."""
    velocity = way * _GAIN
    lengthwise = abilities.forwards if velocity.x > 0 else abilities.backwards
    effort = math.hypot(velocity.x / lengthwise, velocity.y / abilities.sideways)
    spin = clamp(_GAIN * turn, -abilities.turn, abilities.turn)
    return MotionRequest(Action.WALK, velocity / max(effort, 1.0), spin)


def go_to(
    place: Vec, facing: float, obstacles: Iterable[Vec], abilities: Abilities
) -> MotionRequest:
    """Walks forwards to `place`, which is quickest, and turns to `facing` only near the end."""
    way = _avoid(place, obstacles)
    return walk(way, way.angle if place.length > _FACE_WITHIN else wrap_angle(facing), abilities)


def orbit_radius(abilities: Abilities) -> float:
    return abilities.kick_spot.length + _MARGIN


def straight(ball: Vec, obstacles: Iterable[Vec], abilities: Abilities) -> MotionRequest:
    way = _avoid(ball, obstacles)
    return walk(way, way.angle, abilities)


def orbit(ball: Vec, aim: float, abilities: Abilities) -> MotionRequest:
    """Walks sideways round the ball, facing it."""
    inwards, side = ball.unit(), math.copysign(1.0, wrap_angle(aim - ball.angle))
    way = inwards * (ball.length - orbit_radius(abilities)) - inwards.left() * (_ORBIT_STEP * side)
    turn = ball.angle + side * abilities.sideways / orbit_radius(abilities) / _GAIN
    return walk(way, turn, abilities)


def curved(ball: Vec, aim: float, obstacles: Iterable[Vec], abilities: Abilities) -> MotionRequest:
    """Walks along the tangent to a circle round the ball, turning into the kick on the way."""
    radius, around = orbit_radius(abilities), wrap_angle(aim - ball.angle)
    side = math.copysign(1.0, around)
    to_tangent = math.acos(min(radius / ball.length, 1.0)) if ball.length else 0.0
    if abs(around) <= to_tangent:
        way = ball - Vec.polar(aim, radius - _MARGIN / 2)
    else:
        inside = max(1 - ball.length / radius, 0.0)
        direction = ball.angle - side * (math.pi / 2 - to_tangent + 2 * inside)
        tangent = ball.length * math.sin(to_tangent)
        way = Vec.polar(direction, tangent + radius * (abs(around) - to_tangent))
    way = _avoid(way, obstacles)
    # Measured the way that the robot will turn, which may be more than half a circle.
    still_to_turn = wrap_angle(aim - way.angle - side * math.pi / 2) + side * math.pi / 2
    allowed = _FINAL_TURN * way.length
    return walk(way, wrap_angle(aim - clamp(still_to_turn, -allowed, allowed)), abilities)


def kick_spot(left: bool, abilities: Abilities) -> Vec:
    return Vec(abilities.kick_spot.x, abilities.kick_spot.y if left else -abilities.kick_spot.y)


def line_up(ball: Vec, aim: float, left: bool, abilities: Abilities) -> MotionRequest:
    """Takes the last few steps, which bring the ball in front of one foot."""
    gently = 1 / (1 + _STOPPING_GAIN * abilities.stopping_time)
    return walk((ball - kick_spot(left, abilities).rotated(aim)) * gently, aim * gently, abilities)


def spin(side: float, abilities: Abilities) -> MotionRequest:
    return walk(ZERO, math.copysign(math.pi, side), abilities)


def _avoid(way: Vec, obstacles: Iterable[Vec]) -> Vec:
    """Bends `way` past the nearest robot that stands in it."""
    ahead, reach = way.unit(), min(way.length - _AVOID_SHORT, _AVOID_RANGE)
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
