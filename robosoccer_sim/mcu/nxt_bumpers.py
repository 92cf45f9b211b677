"""Five touch sensors around a simulated body."""

import math

import pymunk

from robosoccer_core.geometry import wrap_angle

_BEARINGS = tuple(map(math.radians, (30, -30, 90, -90, 180)))  # in the order of their ids


def pressed_bumpers(body: pymunk.Body, ball: pymunk.Body) -> int:
    """Returns a bit for each pressed bumper. The ball is too light to press one."""
    pressed: set[int] = set()

    def note_contact(contact: pymunk.Arbiter) -> None:
        if contact.shapes[1].body is not ball:
            bearing = contact.normal.angle - body.angle
            gaps = [abs(wrap_angle(bearing - bumper)) for bumper in _BEARINGS]
            pressed.add(gaps.index(min(gaps)))

    body.each_arbiter(note_contact)
    return sum(1 << bumper for bumper in pressed)
