"""From a move to a velocity that the chassis can follow and that runs into nothing."""

import math
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle
from robosoccer_core.kinematics import reachable
from robosoccer_core.settings.robots import Chassis
from robosoccer_planner.intent import Move
from robosoccer_planner.motion.avoidance import (
    Area,
    Disc,
    braked,
    fence_round,
    stopping_speed,
    way_round,
)
from robosoccer_planner.view import Player, View

_BRAKING = 0.8  # of the acceleration limit, which leaves some for steering
_WALL_GAP = 0.004  # m
_DIAGONAL = 1.15  # a holonomic robot can outrun its wheels by this much
_MOST_SPIN = 0.8  # of what the wheels could do
_NEAR = 0.7  # m beyond the end of a move, past which nothing is of concern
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
    fastest = velocity.length + abs(spin) * chassis.wheel_distance  # that any wheel could be
    if chassis.holonomic and fastest <= chassis.wheel_speed:
        return velocity, spin
    return reachable(chassis, velocity, spin)


def _safe_velocity(
    me: Player, move: Move, view: View, limits: Limits, delay: float
) -> tuple[Vec, float]:
    """The velocity to have, on the pitch, and how far there is to go."""
    if not move.speed:
        return ZERO, 0.0
    chassis, pitch, here = me.chassis, view.settings.pitch, me.position
    margin = chassis.radius + _WALL_GAP
    x, y = extent = Vec(pitch.length / 2 - margin, pitch.width / 2 - margin)
    target = move.target
    if abs(target.x) > x or abs(target.y) > y:
        target = view.on_pitch(target, margin)
    areas = [area for area in limits.areas if area.is_near(here) or area.is_near(target)]
    for area in areas:
        target = area.outside(target)
    waypoint = target
    for area in areas:
        waypoint = area.detour(here, waypoint)

    braking = _BRAKING * chassis.acceleration
    distance = math.dist(here, waypoint) + math.dist(waypoint, target)
    discs = _discs(me, move, view, limits, horizon=distance + _NEAR)
    top = min(move.speed, view.settings.planner.speed_limit, chassis.wheel_speed * _DIAGONAL)
    if me.has_ball:
        top = min(top, math.sqrt(braking * limits.carry / 2))  # can turn within its range
    course = way_round(here, waypoint, me.velocity, discs, extent)
    velocity = Vec.polar(course, stopping_speed(distance, braking, delay)) + move.drift

    fences = [fence_round(here, disc) for disc in discs]
    fences += [area.fence(here) for area in areas]
    fences.append((-math.copysign(1.0, here.x), 0.0, x - abs(here.x), 0.0))
    fences.append((0.0, -math.copysign(1.0, here.y), y - abs(here.y), 0.0))
    if me.has_ball and limits.carry < math.inf:
        back = me.took_ball_at - here
        fences.append((*back.unit(), limits.carry - back.length, 0.0))
    return braked(velocity.limited(top), fences, braking, delay).limited(top), distance


def _discs(me: Player, move: Move, view: View, limits: Limits, horizon: float) -> list[Disc]:
    clearance, ball = view.settings.planner.clearance, view.ball.position
    own = me.chassis.radius + clearance
    # Giving way only to a touch keeps an opponent from herding a robot off its spot.
    discs = [
        Disc(other.position, own + other.chassis.radius, other.velocity, give=0.7 * clearance)
        for other in view.others(me)
        if math.dist(me.position, other.position) < horizon
    ]
    if limits.ball_distance:
        discs.append(Disc(ball, limits.ball_distance))
    elif move.avoid_ball and not me.has_ball and me.distance(ball) < horizon:
        discs.append(Disc(ball, own + view.settings.ball.radius, give=own if view.holder else 0.0))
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
    # Reverse where that needs less turning, now and on arrival together.
    backwards = wrap_angle(swing + math.pi)
    turning = [abs(first) + abs(wrap_angle(turn - first)) for first in (backwards, swing)]
    if turning[0] < turning[1]:
        swing = backwards
    return forward * (velocity.dot(forward) * math.cos(swing) ** 2), swing
