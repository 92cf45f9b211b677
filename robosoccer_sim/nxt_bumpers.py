"""Five touch sensors around a simulated body."""

import math

import pymunk

from robosoccer_core.geometry import wrap_angle

_BEARINGS = tuple(map(math.radians, (30, -30, 90, -90, 180)))  # in the order of their ids


def pressed_bumpers(body: pymunk.Body, ball: pymunk.Body) -> int:
    """A bit for each. The ball is too light to press one."""
    pressed: set[int] = set()

    def feel(contact: pymunk.Arbiter) -> None:
        if contact.shapes[1].body is not ball:
            bearing = contact.normal.angle - body.angle
            gaps = [abs(wrap_angle(bearing - bumper)) for bumper in _BEARINGS]
            pressed.add(gaps.index(min(gaps)))

    body.each_arbiter(feel)
    return sum(1 << bumper for bumper in pressed)
