"""From a move to a velocity that the chassis can follow and that runs into nothing."""

import math
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle
from robosoccer_core.kinematics import reachable
from robosoccer_core.settings.robots import Chassis
from robosoccer_planner._avoidance import Area, Disc, stopping_speed, way_round
from robosoccer_planner.intent import Move
from robosoccer_planner.view import Player, View

_BRAKING = 0.8  # of the acceleration limit, which leaves some for steering
_WALL_GAP = 0.004  # m
_ESCAPE = 4.0  # m/s for each metre that a robot is inside something
_MOST_SPIN = 0.8  # of what the wheels could do
_NEAR = 0.9  # m; a robot that is further off, and not on the way, is of no concern
_ARRIVED = 0.025  # m; two wheels cannot close a smaller sideways error


class Limits(NamedTuple):
    """Where the rules keep one robot from going."""

    areas: tuple[Area, ...] = ()
    ball_distance: float = 0.0  # m, from its centre
    carry: float = math.inf  # m, from where it took the ball


class Motion(NamedTuple):
    velocity: Vec = ZERO  # in the robot's frame, as is `travel`
    spin: float = 0.0
    travel: Vec = ZERO
    turn: float = 0.0


class Steering:
    """One robot's motion. It remembers the last, so as to keep within the acceleration limit."""

    def __init__(self) -> None:
        self.velocity = ZERO  # as last asked for, on the pitch
        self.spin = 0.0

    def steer(
        self, me: Player, move: Move, view: View, limits: Limits, spin: float | None = None
    ) -> Motion:
        """A `spin` overrides the move's heading."""
        chassis, step = me.chassis, view.step
        # How late the wheels answer, and some more for what the prediction gets wrong.
        delay = 0.6 * chassis.motor_lag + step + 0.6 * view.latency
        velocity, distance = _safe_velocity(me, move, view, limits, delay)
        travel = Vec.polar(velocity.angle - me.heading, distance if any(velocity) else 0.0)
        turn = 0.0 if move.heading is None else wrap_angle(move.heading - me.heading)
        if not chassis.holonomic:
            velocity, turn = _on_two_wheels(me, move, velocity, distance, turn)
            travel = Vec(travel.x, 0.0)

        spin_up = chassis.acceleration / chassis.wheel_distance
        most_spin = _MOST_SPIN * chassis.wheel_speed / chassis.wheel_distance
        if chassis.holonomic and distance > 0.3 and not me.has_ball:
            most_spin *= 0.4  # there is time to turn, and the wheels are better spent on speed
        if spin is None:
            spin = math.copysign(stopping_speed(abs(turn), _BRAKING * spin_up, delay), turn)
        spin = clamp(spin, -most_spin, most_spin)
        # The robot turns while the command is in force.
        heading = me.heading + me.spin * (step + chassis.motor_lag) / 2 * chassis.holonomic
        wanted, spin = _within_wheels(chassis, velocity.rotated(-heading), spin)

        last = self.velocity.rotated(-heading)
        wanted = last + (wanted - last).limited(chassis.acceleration * step)
        spin = self.spin + clamp(spin - self.spin, -spin_up * step, spin_up * step)
        wanted, self.spin = _within_wheels(chassis, wanted, spin)
        self.velocity = wanted.rotated(heading)
        return Motion(wanted, self.spin, travel, turn)


def _within_wheels(chassis: Chassis, velocity: Vec, spin: float) -> tuple[Vec, float]:
    if (
        chassis.holonomic
        and velocity.length + abs(spin) * chassis.wheel_distance <= chassis.wheel_speed
    ):
        return velocity, spin
    return reachable(chassis, velocity, spin)


def _safe_velocity(
    me: Player, move: Move, view: View, limits: Limits, delay: float
) -> tuple[Vec, float]:
    """The velocity to have, on the pitch, and how far there is to go."""
    if not move.speed:
        return ZERO, 0.0
    chassis, pitch = me.chassis, view.settings.pitch
    margin = chassis.radius + _WALL_GAP
    extent = Vec(pitch.length / 2 - margin, pitch.width / 2 - margin)
    target = Vec(
        clamp(move.target.x, -extent.x, extent.x), clamp(move.target.y, -extent.y, extent.y)
    )
    areas = [area for area in limits.areas if area.is_near(me.position) or area.is_near(target)]
    for area in areas:
        target = area.outside(target)
    waypoint = target
    for area in areas:
        waypoint = area.detour(me.position, waypoint)

    discs = _discs(me, move, view, limits)
    braking = _BRAKING * chassis.acceleration
    distance = me.distance(waypoint) + waypoint.distance(target)
    top = min(move.speed, view.settings.planner.speed_limit, chassis.wheel_speed * 1.15)
    direction = way_round(me.position, waypoint, me.velocity, discs, extent)
    velocity = (direction * stopping_speed(distance, braking, delay) + move.drift).limited(top)

    return _braked(velocity, me, discs, limits, extent, delay).limited(top), distance


def _braked(
    velocity: Vec, me: Player, discs: list[Disc], limits: Limits, extent: Vec, delay: float
) -> Vec:
    """Takes out whatever part of `velocity` the robot could not lose before it hit something."""
    x, y = me.position
    # Each fence is the direction away from something, the gap to it, and its own speed this way.
    fences = [
        (*way, gap, 0.0)
        for way, gap in (
            area.exit(me.position) for area in limits.areas if area.is_near(me.position)
        )
    ]
    for (cx, cy), radius, (vx, vy), repels in discs:
        apart = math.hypot(x - cx, y - cy) or 1e-9
        nx, ny, gap = (x - cx) / apart, (y - cy) / apart, apart - radius
        fences.append((nx, ny, gap if repels else max(gap, 0.0), max(vx * nx + vy * ny, 0.0)))
    if me.has_ball and limits.carry < math.inf:
        back = me.took_ball_at - me.position
        fences.append((*back.unit(), limits.carry - back.length, 0.0))
    fences.append((-math.copysign(1.0, x), 0.0, extent.x - abs(x), 0.0))
    fences.append((0.0, -math.copysign(1.0, y), extent.y - abs(y), 0.0))

    braking, (vx, vy) = _BRAKING * me.chassis.acceleration, velocity
    speed = math.hypot(vx, vy)
    bounds = [
        (nx, ny, max(stopping_speed(gap, braking, delay) - oncoming, 0.0) + min(gap, 0.0) * _ESCAPE)
        for nx, ny, gap, oncoming in fences
        if gap < (speed + oncoming) * (delay + (speed + oncoming) / braking)
    ]
    for nx, ny, allowed in bounds + bounds:  # twice, as keeping off one may lead into another
        excess = -vx * nx - vy * ny - allowed
        if excess > 0:
            vx, vy = vx + nx * excess, vy + ny * excess
    return Vec(vx, vy)


def _discs(me: Player, move: Move, view: View, limits: Limits) -> list[Disc]:
    own = me.chassis.radius + view.settings.planner.clearance
    horizon = me.distance(move.target) + _NEAR
    discs = [
        Disc(other.position, own + other.chassis.radius, other.velocity)
        for other in view.others(me)
        if me.distance(other.position) < horizon
    ]
    if limits.ball_distance:
        discs.append(Disc(view.ball.position, limits.ball_distance, repels=True))
    elif move.avoid_ball and not me.has_ball:
        discs.append(
            Disc(view.ball.position, own + view.settings.ball.radius, repels=not view.holder)
        )
    return discs


def _on_two_wheels(
    me: Player, move: Move, velocity: Vec, distance: float, turn: float
) -> tuple[Vec, float]:
    """Turn towards the velocity, forwards or in reverse, and drive the part of it that is ahead."""
    forward = Vec.polar(me.heading)
    sideways = abs(me.local(move.target).y)
    settled = move.heading is not None and sideways < _ARRIVED and distance < 4 * _ARRIVED
    if settled or velocity.length < 0.1:
        return forward * velocity.dot(forward), turn
    swing = wrap_angle(velocity.angle - me.heading)
    # Reverse only for a short way, or where that leaves the robot facing as it should.
    backwards = wrap_angle(swing + math.pi)
    if abs(backwards) + abs(wrap_angle(turn - backwards)) < abs(swing) + abs(
        wrap_angle(turn - swing)
    ):
        swing = backwards
    return forward * (velocity.dot(forward) * math.cos(swing) ** 2), swing
