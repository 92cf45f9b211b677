"""How a chassis' wheels and its body move together."""

import math
from functools import cache

from robosoccer_core.geometry import Vec
from robosoccer_core.settings.robots import Chassis

WHEEL_BEARINGS = {
    "two_wheel": (90, 270),
    "three_wheel": (60, 180, 300),
    "four_wheel": (45, 135, 225, 315),
}
"""Degrees from the front. A wheel at positive speed turns the robot counter-clockwise."""


@cache
def _rolling_directions(kind: str) -> tuple[Vec, ...]:
    return tuple(Vec.polar(math.radians(bearing)).left() for bearing in WHEEL_BEARINGS[kind])


def wheel_speeds(chassis: Chassis, velocity: Vec, spin: float) -> list[float]:
    """Rim speeds for a velocity in the robot's frame. Two wheels ignore the sideways part."""
    rim = spin * chassis.wheel_distance
    return [velocity.dot(direction) + rim for direction in _rolling_directions(chassis.kind)]


def body_motion(chassis: Chassis, speeds: list[float]) -> tuple[Vec, float]:
    """The velocity, in the robot's frame, and the spin that best fit the rim speeds."""
    x = y = 0.0
    for speed, direction in zip(speeds, _rolling_directions(chassis.kind), strict=True):
        x += speed * direction.x
        y += speed * direction.y
    share = (2 if chassis.holonomic else 1) / len(speeds)
    return Vec(x * share, y * share), sum(speeds) / len(speeds) / chassis.wheel_distance


def reachable(chassis: Chassis, velocity: Vec, spin: float) -> tuple[Vec, float]:
    """The motion slowed, in the same direction, until no wheel is over its top speed."""
    if not chassis.holonomic:
        velocity = Vec(velocity.x, 0.0)
    fastest = max(map(abs, wheel_speeds(chassis, velocity, spin)))
    share = min(1.0, chassis.wheel_speed / fastest) if fastest else 1.0
    return velocity * share, spin * share
