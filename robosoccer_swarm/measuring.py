"""Finds a brick's own odometry constants and tape threshold, with a person and a tape measure."""

import math
from collections.abc import Callable
from statistics import fmean
from typing import Any, Protocol

from robosoccer_comms.nxt_readings import Readings
from robosoccer_core.errors import UserError
from robosoccer_core.settings.robots import Chassis

Wheels = Callable[[float, float], Readings]
"""Asks for a speed (m/s) and a spin (rad/s), and returns the brick's next report."""

_DISTANCE, _SPEED = 1.0, 0.15  # m, m/s
_TURNS, _SPIN = 2, 1.2  # rad/s
_SETTLING_REPORTS = 6
_LEAST_CONTRAST = 0.08


class Person(Protocol):
    def wait(self, instruction: str) -> None: ...

    def number(self, question: str, low: float, high: float) -> float: ...


def measure(chassis: Chassis, wheels: Wheels, person: Person, runs: int) -> dict[str, Any]:
    """A robot's settings. The brick moves only after the person has been asked."""
    tape = _tape(wheels, person)
    person.wait("Put it on clear floor. It will reverse a little, to forget the tape.")
    for _ in range(_SETTLING_REPORTS):
        wheels(-_SPEED, 0.0)
    _at_rest(wheels)
    ticks_a_metre, ticks_a_radian = [], []
    for _ in range(runs):
        person.wait(f"Mark where its axle is. It will drive about {_DISTANCE:g} m ahead.")
        ticks = _move(wheels, _SPEED, 0.0, _DISTANCE / _SPEED, _DISTANCE * chassis.ticks_per_metre)
        ticks_a_metre.append(100 * ticks / person.number("How far did it go, in cm?", 20, 500))
    for _ in range(runs):
        person.wait(f"Mark where it points. It will turn to the left about {_TURNS} times.")
        angle = _TURNS * math.tau
        wanted = angle * chassis.wheel_distance * fmean(ticks_a_metre)
        ticks = _move(wheels, 0.0, _SPIN, angle / _SPIN, wanted)
        past = person.number(f"How many degrees past {_TURNS} turns, or minus if short?", -500, 720)
        ticks_a_radian.append(ticks / (angle + math.radians(past)))
    return {
        "chassis": {
            "ticks_per_metre": round(fmean(ticks_a_metre)),
            "wheel_distance": round(fmean(ticks_a_radian) / fmean(ticks_a_metre), 4),
        },
        "nxt": tape,
    }


def _move(wheels: Wheels, speed: float, spin: float, seconds: float, ticks: float) -> float:
    """Until the wheels have turned so far. Returns how far they turned in the end."""
    start = readings = _at_rest(wheels)[-1]

    def turned() -> float:
        left, right = start.tachos[0] - readings.tachos[0], readings.tachos[1] - start.tachos[1]
        return (right + left) / 2 if speed else (right - left) / 2

    while turned() < ticks:
        if readings.stamp > start.stamp + 3 * seconds or (speed and readings.at_tape):
            _at_rest(wheels)
            raise UserError(
                "the robot did not get there; give it a clear floor with no tape, and check "
                "nxt.tape, nxt.tape_threshold, and that the left wheel is on port A"
            )
        readings = wheels(speed, spin)
    readings = _at_rest(wheels)[-1]
    return turned()


def _tape(wheels: Wheels, person: Person) -> dict[str, Any]:
    shades = []
    for surface in ("bare floor", "tape"):
        person.wait(f"Put the light sensor over the {surface}.")
        shades.append(fmean(readings.light or 0.0 for readings in _at_rest(wheels)[2:]))
    floor, tape = shades
    if abs(floor - tape) < _LEAST_CONTRAST:
        raise UserError(
            f"the floor reads {floor:.2f} and the tape {tape:.2f}, which is too alike; "
            "use another tape, or lower the sensor"
        )
    return {"tape": "dark" if tape < floor else "bright", "tape_threshold": round(fmean(shades), 2)}


def _at_rest(wheels: Wheels) -> list[Readings]:
    return [wheels(0.0, 0.0) for _ in range(_SETTLING_REPORTS)]
