"""Obstacle avoidance: headings round robots, the ball and areas, and safe braking speeds."""

import math
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle
from robosoccer_core.pitch import wall_distance
from robosoccer_core.settings.game import Pitch
from robosoccer_planner.view import EPSILON

_BRAKING_ROOM = 0.5  # m from an area, beyond which it is ignored
_ESCAPE_GAIN = 4.0  # m/s for each metre that a robot is inside an obstacle
_EDGE_INSET = 0.01  # m, so that a target on an area's edge does not count as behind it
_EDGE_SLACK = 0.05  # m inside an area's edge that still counts as beside the area
_CORNER_CLEARANCE = 0.04  # m, of a waypoint from an area's corner
_WALL_SLACK = 0.02  # m by which a gap between an obstacle and a wall may be too narrow
_MOMENTUM_WEIGHT = 0.6  # rad of detour that 1 m/s already going that way is worth

Constraint = tuple[float, float, float, float]
"""An obstacle: x and y of the direction away from it, the gap in m, and its closing speed."""


class Disc(NamedTuple):
    """A round obstacle, where a robot's centre must not be."""

    centre: Vec
    radius: float
    velocity: Vec = ZERO
    slack: float = 0.0  # m that a robot may be inside and only stop, without backing out

    def constraint(self, point: Vec) -> Constraint:
        (x, y), radius, (vx, vy), slack = self
        apart = math.hypot(point.x - x, point.y - y) or EPSILON
        nx, ny, gap = (point.x - x) / apart, (point.y - y) / apart, apart - radius
        return nx, ny, gap if gap > 0 else min(gap + slack, 0.0), max(vx * nx + vy * ny, 0.0)


class Area(NamedTuple):
    """A box against one end of the pitch, where a robot's centre must not be."""

    side: float  # the sign of x at that end
    front: float  # |x| of the edge that faces the centre spot
    half_width: float

    def is_near(self, point: Vec) -> bool:
        return self.side * point.x > self.front - _BRAKING_ROOM

    def exit(self, point: Vec) -> tuple[Vec, float]:
        """Returns the direction out of the box, and the metres to `point`; negative inside."""
        dx, dy = self.front - self.side * point.x, abs(point.y) - self.half_width
        flank = math.copysign(1.0, point.y)
        if dx > 0 and dy > 0:
            return Vec(-self.side * dx, flank * dy).unit(), math.hypot(dx, dy)
        return (Vec(-self.side, 0.0), dx) if dx > dy else (Vec(0.0, flank), dy)

    def constraint(self, point: Vec) -> Constraint:
        (x, y), gap = self.exit(point)
        return x, y, gap, 0.0

    def outside(self, point: Vec) -> Vec:
        way, gap = self.exit(point)
        return point - way * gap if gap < 0 else point

    def detour(self, start: Vec, end: Vec) -> Vec:
        """Returns the corner to go by if the box is in the way, or else `end`."""
        for beside, other in ((start, end), (end, start)):
            flank = math.copysign(1.0, beside.y)
            edge = self.half_width - _EDGE_INSET
            crosses = flank * other.y < edge < flank * beside.y + _EDGE_SLACK
            if crosses and self.side * beside.x > self.front:
                share = (flank * beside.y - edge) / (flank * (beside.y - other.y) or EPSILON)
                if self.side * (beside.x + (other.x - beside.x) * share) > self.front:
                    x, y = self.front - _CORNER_CLEARANCE, self.half_width + _CORNER_CLEARANCE
                    return Vec(self.side * x, flank * y)
        return end


def stop_speed(distance: float, deceleration: float, delay: float) -> float:
    """Returns the speed from which braking, begun after `delay`, ends within `distance`."""
    lost = deceleration * delay
    return math.sqrt(lost * lost + 2 * deceleration * max(distance, 0.0)) - lost


def constrained(velocity: Vec, obstacles: list[Constraint], braking: float, delay: float) -> Vec:
    """Returns `velocity` less any part that `braking`, in m/s^2, could not shed in time."""
    (vx, vy), speed = velocity, velocity.length
    bounds = []
    for nx, ny, gap, oncoming in obstacles:
        if gap < 0:
            bounds.append((nx, ny, gap * _ESCAPE_GAIN))
        elif gap < (speed + oncoming) * (delay + (speed + oncoming) / (2 * braking)):
            bounds.append((nx, ny, max(stop_speed(gap, braking, delay) - oncoming, 0.0)))
    for nx, ny, allowed in bounds + bounds:  # twice, as keeping off one may lead into another
        excess = -vx * nx - vy * ny - allowed
        if excess > 0:
            vx, vy = vx + nx * excess, vy + ny * excess
    return Vec(vx, vy) if bounds else velocity


def course_round(
    start: Vec, end: Vec, velocity: Vec, discs: list[Disc], pitch: Pitch, wall_margin: float
) -> float:
    """Returns the angle to set off at: straight, or along a tangent of what is in the way."""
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
            spread = math.asin(clamp(disc.radius / (offset.length or EPSILON), 0.0, 1.0))
            turn = max(turn, hand * wrap_angle(offset.angle - straight.angle) + spread)
            flank = disc.centre + offset.unit().left() * (hand * disc.radius)
            if wall_distance(pitch, flank) < wall_margin - _WALL_SLACK:
                cost = math.tau
        angle = straight.angle + hand * turn
        return cost + turn - _MOMENTUM_WEIGHT * velocity.dot(Vec.polar(angle)), angle

    return min(cost_and_angle(1.0), cost_and_angle(-1.0))[1]
