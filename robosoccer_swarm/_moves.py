"""Motion primitives, of which the states are made: turning, driving and scanning."""

import math
from collections.abc import Callable
from itertools import pairwise
from statistics import fmean

from robosoccer_core.geometry import Vec, clamp, wrap_angle
from robosoccer_swarm._blackboard import STILL, Activity, Blackboard, Velocity

CONTACT_RANGE = 0.06  # m; about the least that the ultrasonic sensor can measure

_DELAY = 0.25  # s from a reading until the wheels obey the command that follows from it
_TOP_SPIN, _SCAN_SPIN, _MIN_SPIN = 1.6, 1.0, 0.25  # rad/s
_MIN_SPEED = 0.05  # m/s
_TURN_GAIN, _STEERING_GAIN, _DRIVE_GAIN = 3.0, 1.5, 3.0  # 1/s
_TURN_TOLERANCE = 0.02  # rad
# A move is blocked once it has taken this multiple of its ideal time, and the spare seconds.
_TURN_TIME_FACTOR, _DRIVE_TIME_FACTOR, _SPARE_TIME = 1.5, 1.3, 1.5
_MIN_TRAVEL, _NUDGE = 0.01, 0.08  # m
_REAR_ZONE = (-0.3, 0.2)  # m ahead, and to either side

_MAX_SWING = math.radians(130)  # to either side, to find the tape's edges
_MAX_TAPE_ARC = math.radians(185)  # between them; more means a corner
_MAX_EXIT_ANGLE = math.radians(60)  # off straight inwards, when leaving the tape
_MAX_ESCAPES = 6

_SAME_OBJECT = 0.07  # m between two echoes
_MISSES_PAST_OBJECT = 2  # pings in a row
_ECHO_TIMEOUT = 0.5  # s
_HELD_READINGS = 5  # in a row with a bumper down


def _never() -> bool:
    return False


def pause(me: Blackboard, seconds: float, until: Callable[[], object] = _never) -> Activity[bool]:
    """Stands still for `seconds`. Returns True as soon as `until()` holds."""
    end = me.now + seconds
    while not until():
        if me.now >= end:
            return False
        yield STILL
    return True


def unless(abort: Callable[[], object], activity: Activity[bool]) -> Activity[bool]:
    """Runs an activity, but returns False as soon as `abort()` holds."""
    while not abort():
        try:
            yield next(activity)
        except StopIteration as end:
            return bool(end.value)
    return False


def forward(me: Blackboard, heading: float) -> Velocity:
    """Steers along `heading`, a value of `odometry.turned`, which the tape never corrects."""
    return Velocity(me.swarm.speed, _STEERING_GAIN * (heading - me.odometry.turned))


def turn(
    me: Blackboard, angle: float, until: Callable[[], object] = _never, spin: float = _TOP_SPIN
) -> Activity[bool]:
    """Turns on the spot by `angle` rad. Returns False if blocked, or ended by `until()`."""
    goal, sign = me.odometry.turned + angle, math.copysign(1, angle)
    end = me.now + _TURN_TIME_FACTOR * abs(angle) / spin + _SPARE_TIME
    while (left := (goal - me.odometry.turned - me.motion.spin * _DELAY) * sign) > _TURN_TOLERANCE:
        if me.now > end or until():
            return False
        yield Velocity(0.0, sign * clamp(_TURN_GAIN * left, _MIN_SPIN, spin))
    yield STILL
    yield STILL
    return True


def face(me: Blackboard, point: Vec) -> Activity[bool]:
    return turn(me, me.pose.to_local(point).angle)


def drive(me: Blackboard, distance: float, until: Callable[[], object] = _never) -> Activity[bool]:
    """Drives `distance` m, backwards if negative. False if the tape, a block or `until` ends it."""
    odometry, sign = me.odometry, math.copysign(1, distance)
    goal, heading = odometry.driven + distance, odometry.turned
    end = me.now + _DRIVE_TIME_FACTOR * abs(distance) / me.swarm.speed + _SPARE_TIME
    while (left := (goal - odometry.driven - me.motion.speed * _DELAY) * sign) > 0:
        if me.now > end or (me.readings.at_tape and me.tape_direction == sign) or until():
            return False
        speed = sign * clamp(_DRIVE_GAIN * left, _MIN_SPEED, me.swarm.speed)
        yield forward(me, heading)._replace(speed=speed)
    yield STILL
    return True


def back_away(me: Blackboard, distance: float) -> Activity[None]:
    """Reverses up to `distance` m. With no rear sensor, it stops short of tape and teammates."""
    clear_at = me.odometry.driven - _NUDGE

    def far_enough() -> bool:
        in_the_way = me.teammate_ahead(*_REAR_ZONE) or not me.inside(me.pose.ahead(-2 * _NUDGE))
        return me.odometry.driven < clear_at and bool(in_the_way)

    yield from drive(me, -distance, far_enough)


def square_up(me: Blackboard) -> Activity[None]:
    """Measures the tape's bearing, by swinging the floor sensor off it to either side."""
    odometry = me.odometry
    samples: list[tuple[float, bool]] = []

    def crossed() -> bool:
        samples.append((odometry.turned, me.sees_tape))
        return not me.sees_tape and any(seen for _, seen in samples)

    yield from pause(me, _DELAY)
    if not me.sees_tape or me.tape_direction < 0:
        return
    place = me.pose.position
    yield from turn(me, _MAX_SWING, lambda: not me.sees_tape)
    yield from pause(me, _DELAY)
    yield from turn(me, -2 * _MAX_SWING, crossed, _SCAN_SPIN)
    edges = [(a + b) / 2 for (a, before), (b, after) in pairwise(samples) if before != after]
    straight_tape = len(edges) == 2 and abs(edges[0] - edges[1]) < _MAX_TAPE_ARC
    if straight_tape and me.pose.position.distance(place) < _MIN_TRAVEL:
        odometry.update_tape_bearing(fmean(edges) - odometry.turned)


def leave_tape(me: Blackboard, distance: float) -> Activity[None]:
    """Leaves the tape, even if it met it sideways, was shoved over it, or is in a corner.

    The brick bars the way in which it met the tape, so the other way must be made to lead inwards.
    """
    for _ in range(_MAX_ESCAPES):
        sign = -me.tape_direction if me.readings.at_tape else -1
        error = wrap_angle((me.odometry.outwards * -sign).angle - me.pose.heading)
        if abs(error) > _MAX_EXIT_ANGLE:
            yield from turn(me, error - math.copysign(_MAX_EXIT_ANGLE / 2, error))
        before = me.odometry.driven
        yield from drive(me, sign * (distance + max(me.odometry.overshoot, 0.0) * me.outside))
        if not me.at_edge:
            return
        if abs(me.odometry.driven - before) < _MIN_TRAVEL:
            me.tape_direction = sign
        distance = min(distance, 2 * _NUDGE)


def scan(
    me: Blackboard, half_width: float, nearest: float, farthest: float
) -> Activity[Vec | None]:
    """Sweeps `half_width` rad each way. Returns the near side of the nearest object in range."""
    echoes: list[tuple[float, float]] = []
    misses = 0

    def passed_it() -> bool:
        nonlocal misses
        if nearest <= me.sonar <= farthest:
            echoes.append((me.sonar, me.odometry.turned))
            misses = 0
        elif echoes:
            misses += 1
        return misses >= _MISSES_PAST_OBJECT

    # Every degree that it turns adds to its drift, so it turns no further than it must.
    start = me.odometry.turned
    began_on_it = nearest <= me.sonar <= farthest
    yield from turn(me, half_width, passed_it, _SCAN_SPIN)
    if began_on_it or not echoes:
        echoes.clear()
        misses = 0
        yield from turn(me, start - half_width - me.odometry.turned, passed_it, _SCAN_SPIN)
    yield from pause(me, _DELAY)
    if not echoes:
        return None
    least = min(echoes)[0]
    near = [each for each in echoes if each[0] < least + _SAME_OBJECT]
    distances, turns = zip(*near, strict=True)
    bearing = wrap_angle(me.pose.heading + fmean(turns) - me.odometry.turned)
    return me.pose.position + Vec.polar(bearing, me.chassis.front + fmean(distances))


def still_there(me: Blackboard) -> Activity[bool]:
    """Returns whether what it touched is still ahead. A teammate would have driven off."""
    return pause(me, _ECHO_TIMEOUT, lambda: me.sonar < 2 * CONTACT_RANGE)


def is_heavy(me: Blackboard, seconds: float) -> Activity[bool]:
    """Pushes for `seconds`. Returns whether a bumper is then held down, and not just knocked."""
    heading, end, pressed = me.odometry.turned, me.now + seconds, 0
    while (me.now < end or pressed) and pressed < _HELD_READINGS and not me.readings.at_tape:
        yield forward(me, heading)
        pressed = pressed + 1 if me.readings.bumpers else 0
    return pressed >= _HELD_READINGS
