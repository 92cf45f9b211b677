"""One robot's grabbers and kicker: when to close, whether it has the ball, and when to fire."""

import math
from typing import NamedTuple

from robosoccer_core.commands import Grabber
from robosoccer_core.geometry import ZERO, Vec, clamp, wrap_angle
from robosoccer_core.world import Ball
from robosoccer_planner.intent import Kick
from robosoccer_planner.view import Player, View

_MOUTH_DEPTH = 0.03  # m from the kicker's face to the ball, within which the grabbers close
_MOUTH_HALF_WIDTH = 0.04
_LOST_AFTER = 0.15  # s for which a held ball may seem to be elsewhere
_FOLLOW_THROUGH = 0.06  # s after the ball should have left, in case the order was late
_NEW_CARRY = 0.7  # s without the ball, after which the referee counts a carry afresh
_KICKER_REST = 0.15  # s
_TIMING_ERROR = 0.025  # s by which the ball may leave early or late
_LONGEST_WAIT = 3.0  # s with the ball, after which it fires at any pace
_SAME_GAP = 0.1  # m
_LONGEST_RUN = 0.3  # m
_MOST_SWING = 0.075  # rad that it may turn within the timing error
_SEEN_AFTER = 0.1  # s for the tracker to follow a kick, beyond the latency
_SPIN_STEP = 1.0  # rad/s that the spin can change by at once


class Swing(NamedTuple):
    """How to turn for a kick."""

    heading: float
    spin: float | None  # set once the kicker is moving
    kick: float
    run_at: Vec | None  # set during a run-up, which lets the ball go before any line of the rules


class BallHandling:
    def __init__(self) -> None:
        self._closed_at: float | None = None
        self._in_mouth_at = -math.inf
        self._touched_at = -math.inf
        self._taken = (0.0, ZERO)  # when and where it got the ball
        self._kick: Kick | None = None
        self._run: Kick | None = None  # the kick that it is running up to
        self._leaves_at = -math.inf
        self._launch = (ZERO, ZERO)  # where and how fast the ball is expected to leave

    def unseen_kick(self, time: float, latency: float) -> tuple[Vec, Vec, float] | None:
        """The start, velocity and age of a kick that the camera cannot have shown yet."""
        age = time - self._leaves_at
        return (*self._launch, age) if 0 < age < latency + _SEEN_AFTER else None

    def sense(self, me: Player, ball: Ball, ball_radius: float, time: float) -> None:
        """Tells `me` whether it has the ball, which takes closed grabbers as well as a ball."""
        loose = ball.holder is None
        if ball.holder == me.id or (loose and _in_mouth(me, ball.position, ball_radius, 0.015)):
            self._in_mouth_at = time
        me.has_ball = time < self._leaves_at + _FOLLOW_THROUGH
        if self._closed_at is not None and time - self._in_mouth_at <= _LOST_AFTER:
            me.has_ball = time - self._closed_at >= 0.6 * me.chassis.grabber_time
            if time - self._touched_at > _NEW_CARRY:
                self._taken = time, me.position
            self._touched_at = time
        if me.has_ball:
            me.held_for, me.took_ball_at = time - self._taken[0], self._taken[1]

    def swing(self, me: Player, wanted: Kick | None, turning: float, view: View) -> Swing | None:
        """Fires while still turning, and steers so that the ball leaves on its line.

        `turning` is the spin last asked for, which is steadier than the tracked one.
        """
        time, chassis = view.time, me.chassis
        if self._kick and me.may_take_ball and time < self._leaves_at + _FOLLOW_THROUGH:
            heading, spin = _release(me, self._kick, self._leaves_at - time, turning, view)
            if time < self._leaves_at:
                self._launch = _launch(me, self._kick, self._leaves_at - time, view)
            return Swing(heading, spin, self._kick.speed, self._kick.run_at)
        self._kick = None
        run = self._run if me.has_ball and me.may_take_ball else None
        if run and not (wanted and wanted.run_at and wanted.at.distance(run.at) < _SAME_GAP):
            wanted = run  # it is too late to turn elsewhere, or to stop short of a line
        if wanted is None:
            self._run = None
            return None
        wanted = wanted._replace(speed=min(wanted.speed, chassis.kick_speed))
        stroke = max(chassis.kick_time * wanted.speed / chassis.kick_speed, chassis.grabber_time)
        running, due = _run_up(me, wanted, self._run is not None, stroke, view)
        wanted = wanted._replace(run_at=wanted.run_at if running else None)
        self._run = wanted if running and not due else None
        heading, spin = _release(me, wanted, stroke, turning, view)
        timing_error = _TIMING_ERROR + max(view.step - 0.04, 0.0) + 0.3 * view.sluggishness
        most_spin = clamp(
            (wanted.tolerance + 0.01 * me.held_for) / timing_error, 0.3, _MOST_SWING / timing_error
        )
        on_course = abs(spin) < most_spin and abs(spin - turning) < _SPIN_STEP
        loaded = me.has_ball and time > self._leaves_at + _KICKER_REST
        if not (loaded and (due if running else on_course)):
            return Swing(heading, None, 0.0, wanted.run_at if loaded else None)
        self._kick, self._leaves_at, self._closed_at = wanted, time + stroke, None
        self._launch = _launch(me, wanted, stroke, view)
        return Swing(heading, spin, wanted.speed, wanted.run_at)

    def grab(self, me: Player, catch: bool, view: View) -> Grabber:
        ball, time = view.ball, view.time
        if self._kick:
            return Grabber.KEEP
        if not me.may_take_ball or time < self._leaves_at + _KICKER_REST:
            close = False
        elif self._closed_at is not None:
            close = me.has_ball or time - self._closed_at < 1.5 * me.chassis.grabber_time
        else:
            radius = view.settings.ball.radius
            close = ball.holder == me.id or (
                catch and not ball.holder and _in_mouth(me, ball.position, radius)
            )
        if not close:
            self._closed_at = None
        elif self._closed_at is None:
            self._closed_at = time
        return Grabber.CLOSE if close else Grabber.OPEN


def _run_up(
    me: Player, kick: Kick, under_way: bool, stroke: float, view: View
) -> tuple[bool, bool]:
    """Whether to be running for the kick, and whether it is time to fire."""
    if kick.run_at is None or not me.has_ball:
        return False, False
    direction = (kick.run_at - me.position).unit()
    pace, room = max(me.velocity.dot(direction), 0.0), view.room_to_run(me, direction)
    seconds = stroke + view.step
    needed = (pace + me.chassis.acceleration * seconds / 2) * seconds
    # Set off only if there is time to finish turning on the way.
    spare = min(room, _LONGEST_RUN) - needed
    if not under_way and (spare < 0 or abs(me.angle_to(kick.at)) > 0.1 + 2 * spare):
        return False, False
    if room > _LONGEST_RUN:
        flat_out = pace > 0.75 * me.chassis.wheel_speed or me.held_for > _LONGEST_WAIT
        return True, flat_out and abs(me.angle_to(kick.at)) < 0.15
    return True, room < needed


def _release(
    me: Player, kick: Kick, seconds: float, turning: float, view: View
) -> tuple[float, float]:
    """The heading for a ball that leaves in `seconds`, and the steady spin that would aim it.

    The ball keeps its sideways speed, from the robot's run and from its spin.
    """
    chassis, seconds = me.chassis, max(seconds, 0.0)
    wanted = (kick.run_at - me.position).unit() * chassis.wheel_speed if kick.run_at else ZERO
    velocity = me.velocity + (wanted - me.velocity).limited(chassis.acceleration * seconds)
    line = kick.at - me.position - (me.velocity + velocity) * (seconds / 2)
    heading = line.angle - math.asin(clamp(line.unit().cross(velocity) / kick.speed, -0.7, 0.7))
    lag = chassis.motor_lag * 0.6  # the firmware drives the motors harder while they catch up
    if seconds < lag:
        return heading, turning
    sling = (chassis.front + view.settings.ball.radius) / kick.speed
    error = wrap_angle(heading - me.heading) - turning * lag
    return heading, error / (seconds - lag + sling)


def _launch(me: Player, kick: Kick, seconds: float, view: View) -> tuple[Vec, Vec]:
    centre = me.position + me.velocity * seconds
    course = (kick.at - centre).unit()
    start = centre + course * (me.chassis.front + view.settings.ball.radius)
    return start, course * (kick.speed + course.dot(me.velocity))


def _in_mouth(me: Player, ball: Vec, radius: float, slack: float = 0.0) -> bool:
    deepest = me.chassis.front + radius + _MOUTH_DEPTH + slack
    if me.distance(ball) > 2 * deepest:
        return False
    ahead, aside = me.local(ball)
    return 0 < ahead < deepest and abs(aside) < _MOUTH_HALF_WIDTH + slack
