"""Turning, driving and listening: what the states are made of."""

import math
from collections.abc import Callable
from itertools import pairwise
from statistics import fmean

from robosoccer_core.geometry import Vec, clamp, wrap_angle
from robosoccer_swarm._mind import STILL, Doing, Mind, Motion

TOUCHING = 0.06  # m; about the least that the ultrasonic sensor can measure

_DELAY = 0.25  # s from a reading to the wheels having obeyed what follows from it
_TOP_SPIN, _SCAN_SPIN, _LEAST_SPIN = 1.6, 1.0, 0.25  # rad/s
_LEAST_SPEED = 0.05  # m/s
_TURN_GAIN, _STEERING_GAIN, _DRIVE_GAIN = 3.0, 1.5, 3.0  # 1/s
_AIMED = 0.02  # rad
_SPARE_TIME = 1.5  # s before a move counts as blocked
_WIDEST_SWING = math.radians(130)
_WIDEST_ARC = math.radians(185)
_STEEP_ENOUGH = math.radians(60)
_MOST_ESCAPES = 6
_BUDGED, _NUDGE = 0.01, 0.08  # m
_REAR = (-0.3, 0.2)  # m
_SAME_THING = 0.07  # m between two echoes


def _never() -> bool:
    return False


def pause(me: Mind, seconds: float, until: Callable[[], object] = _never) -> Doing[bool]:
    """Stand still. True if `until` came about."""
    end = me.now + seconds
    while not until():
        if me.now >= end:
            return False
        yield STILL
    return True


def unless(objection: Callable[[], object], doing: Doing[bool]) -> Doing[bool]:
    """False as soon as there is an objection."""
    while not objection():
        try:
            yield next(doing)
        except StopIteration as end:
            return bool(end.value)
    return False


def forward(me: Mind, heading: float) -> Motion:
    """Hold a course, given as a value of `odometry.turned`, which the tape never corrects."""
    return Motion(me.swarm.speed, _STEERING_GAIN * (heading - me.odometry.turned))


def turn(
    me: Mind, angle: float, until: Callable[[], object] = _never, spin: float = _TOP_SPIN
) -> Doing[bool]:
    """On the spot. False if it was blocked, or `until` came about."""
    goal, way = me.odometry.turned + angle, math.copysign(1, angle)
    end = me.now + 1.5 * abs(angle) / spin + _SPARE_TIME
    while (left := (goal - me.odometry.turned - me.motion.spin * _DELAY) * way) > _AIMED:
        if me.now > end or until():
            return False
        yield Motion(0.0, way * clamp(_TURN_GAIN * left, _LEAST_SPIN, spin))
    yield STILL
    yield STILL
    return True


def face(me: Mind, point: Vec) -> Doing[bool]:
    return turn(me, me.pose.local(point).angle)


def drive(me: Mind, distance: float, until: Callable[[], object] = _never) -> Doing[bool]:
    """Straight, and backwards if negative. False if the tape, a block or `until` ended it."""
    odometry, way = me.odometry, math.copysign(1, distance)
    goal, heading = odometry.driven + distance, odometry.turned
    end = me.now + 1.3 * abs(distance) / me.swarm.speed + _SPARE_TIME
    while (left := (goal - odometry.driven - me.motion.speed * _DELAY) * way) > 0:
        if me.now > end or (me.senses.at_tape and me.tape_way == way) or until():
            return False
        speed = way * clamp(_DRIVE_GAIN * left, _LEAST_SPEED, me.swarm.speed)
        yield forward(me, heading)._replace(speed=speed)
    yield STILL
    return True


def back_away(me: Mind, distance: float) -> Doing[None]:
    """It has no sensor at the back, so it stops short of the tape and of teammates."""
    clear_at = me.odometry.driven - _NUDGE

    def far_enough() -> bool:
        in_the_way = me.teammate_ahead(*_REAR) or not me.inside(me.pose.ahead(-2 * _NUDGE))
        return me.odometry.driven < clear_at and bool(in_the_way)

    yield from drive(me, -distance, far_enough)


def square_up(me: Mind) -> Doing[None]:
    """Swing the floor sensor off the tape to either side. Straight out is halfway between."""
    odometry = me.odometry
    samples: list[tuple[float, bool]] = []

    def crossed() -> bool:
        samples.append((odometry.turned, me.sees_tape))
        return not me.sees_tape and any(seen for _, seen in samples)

    yield from pause(me, _DELAY)
    if not me.sees_tape or me.tape_way < 0:
        return
    place = me.pose.position
    yield from turn(me, _WIDEST_SWING, lambda: not me.sees_tape)
    yield from pause(me, _DELAY)
    yield from turn(me, -2 * _WIDEST_SWING, crossed, _SCAN_SPIN)
    edges = [(a + b) / 2 for (a, before), (b, after) in pairwise(samples) if before != after]
    plain_line = len(edges) == 2 and abs(edges[0] - edges[1]) < _WIDEST_ARC  # and not a corner
    if plain_line and me.pose.position.distance(place) < _BUDGED:
        odometry.face_tape(fmean(edges) - odometry.turned)


def come_inside(me: Mind, distance: float) -> Doing[None]:
    """Leave the tape, even if it met it sideways, was shoved over it, or is in a corner.

    The brick bars the way in which it met the tape, so the other way must be made to lead inwards.
    """
    for _ in range(_MOST_ESCAPES):
        way = -me.tape_way if me.senses.at_tape else -1
        askew = wrap_angle((me.odometry.outwards * -way).angle - me.pose.heading)
        if abs(askew) > _STEEP_ENOUGH:
            yield from turn(me, askew - math.copysign(_STEEP_ENOUGH / 2, askew))
        before = me.odometry.driven
        yield from drive(me, way * (distance + max(me.odometry.overshoot, 0.0) * me.outside))
        if not me.at_edge:
            return
        if abs(me.odometry.driven - before) < _BUDGED:
            me.tape_way = way
        distance = min(distance, 2 * _NUDGE)


def scan(me: Mind, half_width: float, nearest: float, farthest: float) -> Doing[Vec | None]:
    """Sweep the wide beam over the nearest thing in that range, and return its near side."""
    echoes: list[tuple[float, float]] = []
    misses = 0

    def passed_it() -> bool:
        nonlocal misses
        if nearest <= me.echo <= farthest:
            echoes.append((me.echo, me.odometry.turned))
            misses = 0
        elif echoes:
            misses += 1
        return misses >= 2

    # Every degree that it turns adds to its drift, so it turns no further than it must.
    start = me.odometry.turned
    began_on_it = nearest <= me.echo <= farthest
    yield from turn(me, half_width, passed_it, _SCAN_SPIN)
    if began_on_it or not echoes:
        echoes.clear()
        misses = 0
        yield from turn(me, start - half_width - me.odometry.turned, passed_it, _SCAN_SPIN)
    yield from pause(me, _DELAY)
    if not echoes:
        return None
    least = min(echoes)[0]
    distances, turns = zip(*(each for each in echoes if each[0] < least + _SAME_THING), strict=True)
    bearing = wrap_angle(me.pose.heading + fmean(turns) - me.odometry.turned)
    return me.pose.position + Vec.polar(bearing, me.chassis.front + fmean(distances))


def still_there(me: Mind) -> Doing[bool]:
    """What it has touched has not driven off, as a teammate would."""
    return pause(me, 0.5, lambda: me.echo < 2 * TOUCHING)


def presses_on(me: Mind, seconds: float) -> Doing[bool]:
    """Push for a while. True if a bumper is then held down, and not just knocked."""
    heading, end, pressed = me.odometry.turned, me.now + seconds, 0
    while (me.now < end or pressed) and pressed < 5 and not me.senses.at_tape:
        yield forward(me, heading)
        pressed = pressed + 1 if me.senses.bumpers else 0
    return pressed >= 5
