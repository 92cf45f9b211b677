"""Turns a move into a velocity that the chassis can follow and that avoids collisions."""

import math
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle
from robosoccer_core.kinematics import reachable
from robosoccer_core.settings.robots import Chassis
from robosoccer_planner.intent import Move
from robosoccer_planner.motion.avoidance import Area, Disc, constrained, course_round, stop_speed
from robosoccer_planner.view import Player, View

EFFECTIVE_LAG = 0.6  # of the motors' lag, as the firmware drives them harder while they catch up
CREEP_SPEED = 0.1  # m/s, below which a robot counts as standing

_LATENCY_MARGIN = 0.6  # of the latency, added to the braking delay for errors of prediction
_BRAKING = 0.8  # of the acceleration limit, which leaves some for steering
_WALL_GAP = 0.004  # m
_DIAGONAL_SPEED = 1.15  # a holonomic robot can outrun its wheels by this factor
_MAX_SPIN = 0.8  # of what the wheels could do
_LONG_MOVE = 0.3  # m; on a longer one there is time to turn, and the wheels are needed for speed
_LONG_MOVE_SPIN = 0.4  # of the spin limit, on such a move
_HORIZON = 0.7  # m beyond the end of a move, past which obstacles are ignored
_ROBOT_SLACK = 0.7  # of the clearance that an opponent may take up without pushing a robot away
_ARRIVED = 0.1  # m, within which two wheels turn to the final heading
_ARRIVED_SIDEWAYS = 0.025  # m; two wheels cannot close a smaller sideways error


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
    """One robot's velocity control. The last command is kept, for the acceleration limit."""

    def __init__(self) -> None:
        self.velocity = ZERO  # as last asked for, on the pitch
        self.spin = 0.0

    def steer(
        self, me: Player, move: Move, view: View, limits: Limits, spin: float | None = None
    ) -> Motion:
        """Returns this frame's motion. A `spin`, in rad/s, overrides the move's heading."""
        chassis, step = me.chassis, view.step
        delay = EFFECTIVE_LAG * chassis.motor_lag + step + _LATENCY_MARGIN * view.latency
        velocity, distance = _safe_velocity(me, move, view, limits, delay)
        travel = Vec.polar(velocity.angle - me.heading, distance if any(velocity) else 0.0)
        turn = 0.0 if move.heading is None else wrap_angle(move.heading - me.heading)
        if not chassis.holonomic:
            velocity, turn = _differential_drive(me, move, velocity, distance, turn)
            travel = Vec(travel.x, 0.0)

        angular_accel = chassis.acceleration / chassis.wheel_distance
        max_spin = _MAX_SPIN * chassis.wheel_speed / chassis.wheel_distance
        if chassis.holonomic and distance > _LONG_MOVE and not me.has_ball:
            max_spin *= _LONG_MOVE_SPIN
        if spin is None:
            spin = math.copysign(stop_speed(abs(turn), _BRAKING * angular_accel, delay), turn)
        spin = clamp(spin, -max_spin, max_spin)
        # The robot turns while the command is in force.
        heading = me.heading + me.spin * (step + chassis.motor_lag) / 2 * chassis.holonomic
        wanted, spin = _within_wheels(chassis, velocity.rotated(-heading), spin)

        last = self.velocity.rotated(-heading)
        wanted = last + (wanted - last).limited(chassis.acceleration * step)
        spin = self.spin + clamp(spin - self.spin, -angular_accel * step, angular_accel * step)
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
    """Returns the velocity to aim for, in the pitch's frame, and the metres left to go."""
    if not move.speed:
        return ZERO, 0.0
    chassis, pitch, here = me.chassis, view.settings.pitch, me.position
    margin = chassis.radius + _WALL_GAP
    target = view.on_pitch(move.target, margin)
    areas = [area for area in limits.areas if area.is_near(here) or area.is_near(target)]
    for area in areas:
        target = area.outside(target)
    waypoint = target
    for area in areas:
        waypoint = area.detour(here, waypoint)

    braking = _BRAKING * chassis.acceleration
    distance = math.dist(here, waypoint) + math.dist(waypoint, target)
    discs = _discs(me, move, view, limits, horizon=distance + _HORIZON)
    top = min(move.speed, view.settings.planner.speed_limit, chassis.wheel_speed * _DIAGONAL_SPEED)
    if me.has_ball:
        top = min(top, math.sqrt(braking * limits.carry / 2))  # can turn within its range
    course = course_round(here, waypoint, me.velocity, discs, pitch, margin)
    velocity = Vec.polar(course, stop_speed(distance, braking, delay)) + move.drift

    obstacles = [disc.constraint(here) for disc in discs]
    obstacles += [area.constraint(here) for area in areas]
    for _, _, (nx, ny), offset in pitch.walls:
        if (inward := nx * here.x + ny * here.y) <= 0:  # one across the pitch is too far to matter
            obstacles.append((nx, ny, offset - margin + inward, 0.0))
    if me.has_ball and limits.carry < math.inf:
        back = me.took_ball_at - here
        obstacles.append((*back.unit(), limits.carry - back.length, 0.0))
    return constrained(velocity.limited(top), obstacles, braking, delay).limited(top), distance


def _discs(me: Player, move: Move, view: View, limits: Limits, horizon: float) -> list[Disc]:
    clearance, ball = view.settings.planner.clearance, view.ball.position
    own = me.chassis.radius + clearance
    discs = [
        Disc(other.position, own + other.chassis.radius, other.velocity, _ROBOT_SLACK * clearance)
        for other in view.others(me)
        if math.dist(me.position, other.position) < horizon
    ]
    if limits.ball_distance:
        discs.append(Disc(ball, limits.ball_distance))
    elif move.avoid_ball and not me.has_ball and me.distance(ball) < horizon:
        discs.append(Disc(ball, own + view.settings.ball.radius, slack=own if view.holder else 0.0))
    return discs


def _differential_drive(
    me: Player, move: Move, velocity: Vec, distance: float, turn: float
) -> tuple[Vec, float]:
    """Returns the part of `velocity` that lies ahead or behind, and the turn towards the rest."""
    forward = Vec.polar(me.heading)
    sideways = abs(me.local(move.target).y)
    settled = move.heading is not None and sideways < _ARRIVED_SIDEWAYS and distance < _ARRIVED
    if settled or velocity.length < CREEP_SPEED:
        return forward * velocity.dot(forward), turn
    swing = wrap_angle(velocity.angle - me.heading)
    # Reverse where that needs less turning, now and on arrival together.
    backwards = wrap_angle(swing + math.pi)
    turning = [abs(first) + abs(wrap_angle(turn - first)) for first in (backwards, swing)]
    if turning[0] < turning[1]:
        swing = backwards
    return forward * (velocity.dot(forward) * math.cos(swing) ** 2), swing
