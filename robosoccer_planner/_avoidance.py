"""Ways round robots, the ball and forbidden areas, and speeds from which a robot can stop."""

import math
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle

_BRAKING_ROOM = 0.5  # m


class Disc(NamedTuple):
    """Where a robot's centre must not be."""

    centre: Vec
    radius: float
    velocity: Vec = ZERO
    repels: bool = False  # a robot that finds itself inside backs out, and does not merely stop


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

    def outside(self, point: Vec) -> Vec:
        way, gap = self.exit(point)
        return point - way * gap if gap < 0 else point

    def detour(self, start: Vec, end: Vec) -> Vec:
        """The corner to go by if the box is in the way, or else `end`."""
        for beside in (start, end):
            if self.side * beside.x > self.front:
                flank = math.copysign(1.0, beside.y)
                other = end if beside is start else start
                share = (flank * beside.y - self.half_width + 0.01) / (
                    flank * (beside.y - other.y) or 1e-9
                )
                crossing = beside.x + (other.x - beside.x) * share
                if flank * other.y < self.half_width - 0.01 and self.side * crossing > self.front:
                    return Vec(self.side * (self.front - 0.04), flank * (self.half_width + 0.04))
        return end


def stopping_speed(distance: float, deceleration: float, delay: float) -> float:
    """The speed from which braking, begun after `delay`, ends within `distance`."""
    lost = deceleration * delay
    return math.sqrt(lost * lost + 2 * deceleration * max(distance, 0.0)) - lost


def way_round(start: Vec, end: Vec, velocity: Vec, discs: list[Disc], limits: Vec) -> Vec:
    """The direction to set off in: straight, or along a tangent of what is in the way.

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
        return straight.unit()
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

    return Vec.polar(min(cost_and_angle(1.0), cost_and_angle(-1.0))[1])
