"""Ways round robots, the ball and forbidden areas, and speeds from which a robot can stop."""

import math
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle

_BRAKING_ROOM = 0.5  # m
_ESCAPE = 4.0  # m/s for each metre that a robot is inside something

Fence = tuple[float, float, float, float]
"""The x and y of the direction away from something, the gap to it, and its own speed that way."""


class Disc(NamedTuple):
    """Where a robot's centre must not be."""

    centre: Vec
    radius: float
    velocity: Vec = ZERO
    give: float = 0.0  # m that a robot may be inside before it backs out, and does not just stop


class Area(NamedTuple):
    """A box against one end of the pitch, where a robot's centre must not be."""

    side: float  # the sign of x at that end
    front: float  # |x| of the edge that faces the centre spot
    half_width: float

    def is_near(self, point: Vec) -> bool:
        return self.side * point.x > self.front - _BRAKING_ROOM

    def exit(self, point: Vec) -> tuple[Vec, float]:
        """The direction out of the box, and how far outside `point` is; negative inside."""
        dx, dy = self.front - self.side * point.x, abs(point.y) - self.half_width
        flank = math.copysign(1.0, point.y)
        if dx > 0 and dy > 0:
            return Vec(-self.side * dx, flank * dy).unit(), math.hypot(dx, dy)
        return (Vec(-self.side, 0.0), dx) if dx > dy else (Vec(0.0, flank), dy)

    def fence(self, point: Vec) -> Fence:
        (x, y), gap = self.exit(point)
        return x, y, gap, 0.0

    def outside(self, point: Vec) -> Vec:
        way, gap = self.exit(point)
        return point - way * gap if gap < 0 else point

    def detour(self, start: Vec, end: Vec) -> Vec:
        """The corner to go by if the box is in the way, or else `end`."""
        for beside, other in ((start, end), (end, start)):
            flank = math.copysign(1.0, beside.y)
            edge = self.half_width - 0.01  # so that a target on the edge is not behind it
            if (
                self.side * beside.x > self.front
                and flank * other.y < edge < flank * beside.y + 0.05
            ):
                share = (flank * beside.y - edge) / (flank * (beside.y - other.y) or 1e-9)
                if self.side * (beside.x + (other.x - beside.x) * share) > self.front:
                    return Vec(self.side * (self.front - 0.04), flank * (self.half_width + 0.04))
        return end


def stopping_speed(distance: float, deceleration: float, delay: float) -> float:
    """The speed from which braking, begun after `delay`, ends within `distance`."""
    lost = deceleration * delay
    return math.sqrt(lost * lost + 2 * deceleration * max(distance, 0.0)) - lost


def fence_round(point: Vec, disc: Disc) -> Fence:
    (x, y), radius, (vx, vy), give = disc
    apart = math.hypot(point.x - x, point.y - y) or 1e-9
    nx, ny, gap = (point.x - x) / apart, (point.y - y) / apart, apart - radius
    return nx, ny, gap if gap > 0 else min(gap + give, 0.0), max(vx * nx + vy * ny, 0.0)


def braked(velocity: Vec, fences: list[Fence], deceleration: float, delay: float) -> Vec:
    """Takes out whatever part of `velocity` a robot could not lose before it met a fence."""
    (vx, vy), speed = velocity, velocity.length
    bounds = []
    for nx, ny, gap, oncoming in fences:
        if gap < 0:
            bounds.append((nx, ny, gap * _ESCAPE))
        elif gap < (speed + oncoming) * (delay + (speed + oncoming) / (2 * deceleration)):
            bounds.append((nx, ny, max(stopping_speed(gap, deceleration, delay) - oncoming, 0.0)))
    for nx, ny, allowed in bounds + bounds:  # twice, as keeping off one may lead into another
        excess = -vx * nx - vy * ny - allowed
        if excess > 0:
            vx, vy = vx + nx * excess, vy + ny * excess
    return Vec(vx, vy) if bounds else velocity


def way_round(start: Vec, end: Vec, velocity: Vec, discs: list[Disc], limits: Vec) -> float:
    """The angle to set off at: straight, or along a tangent of what is in the way.

    `limits` is the furthest that the robot's centre can go along each axis.
    """
    straight = end - start
    (x, y), (dx, dy), length = start, straight, straight.length
    blocking = [
        disc
        for disc in discs
        if 0 < (disc.centre.x - x) * dx + (disc.centre.y - y) * dy < length * length
        and abs((disc.centre.x - x) * dy - (disc.centre.y - y) * dx) < disc.radius * length
    ]
    if not blocking:
        return straight.angle
    first = min(blocking, key=lambda disc: start.distance(disc.centre))
    # Two that are too close to pass between count as one.
    group = [d for d in discs if d.centre.distance(first.centre) < d.radius + first.radius]

    def cost_and_angle(hand: float) -> tuple[float, float]:
        turn, cost = 0.0, 0.0
        for disc in group:
            offset = disc.centre - start
            spread = math.asin(clamp(disc.radius / (offset.length or 1e-9), 0.0, 1.0))
            turn = max(turn, hand * wrap_angle(offset.angle - straight.angle) + spread)
            flank = disc.centre + offset.unit().left() * (hand * disc.radius)
            if abs(flank.x) > limits.x + 0.02 or abs(flank.y) > limits.y + 0.02:
                cost = math.tau
        angle = straight.angle + hand * turn
        return cost + turn - 0.6 * velocity.dot(Vec.polar(angle)), angle

    return min(cost_and_angle(1.0), cost_and_angle(-1.0))[1]
