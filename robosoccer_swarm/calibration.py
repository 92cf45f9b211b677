"""Calibrates a brick's odometry and tape threshold, with an operator and a tape measure."""

import math
from collections.abc import Callable
from statistics import fmean
from typing import Any, Protocol

from robosoccer_comms.nxt_readings import Readings
from robosoccer_core.errors import UserError
from robosoccer_core.settings.robots import Chassis

Wheels = Callable[[float, float], Readings]
"""Commands a speed (m/s) and a spin (rad/s), and returns the brick's next report."""

_DISTANCE, _SPEED = 1.0, 0.15  # m, m/s
_TURNS, _SPIN = 2, 1.2  # whole turns, rad/s
_TIME_FACTOR = 3  # a move fails once it has taken this multiple of its ideal time
_SETTLING_REPORTS = 6
_MIN_CONTRAST = 0.08  # of the floor sensor's range


class Operator(Protocol):
    def wait(self, instruction: str) -> None: ...

    def number(self, question: str, low: float, high: float) -> float: ...


def measure(chassis: Chassis, wheels: Wheels, operator: Operator, runs: int) -> dict[str, Any]:
    """Returns the robot's measured settings. The brick moves only after a prompt."""
    tape = _measure_tape(wheels, operator)
    operator.wait("Put it on clear floor. It will reverse a little, to forget the tape.")
    for _ in range(_SETTLING_REPORTS):
        wheels(-_SPEED, 0.0)
    _at_rest(wheels)
    per_metre, per_radian = [], []
    for _ in range(runs):
        operator.wait(f"Mark where its axle is. It will drive about {_DISTANCE:g} m ahead.")
        ticks = _move(wheels, _SPEED, 0.0, _DISTANCE / _SPEED, _DISTANCE * chassis.ticks_per_metre)
        per_metre.append(100 * ticks / operator.number("How far did it go, in cm?", 20, 500))
    for _ in range(runs):
        operator.wait(f"Mark where it points. It will turn to the left about {_TURNS} times.")
        angle = _TURNS * math.tau
        wanted = angle * chassis.wheel_distance * fmean(per_metre)
        ticks = _move(wheels, 0.0, _SPIN, angle / _SPIN, wanted)
        question = f"How many degrees past {_TURNS} turns, or minus if short?"
        past = operator.number(question, -500, 720)
        per_radian.append(ticks / (angle + math.radians(past)))
    return {
        "chassis": {
            "ticks_per_metre": round(fmean(per_metre)),
            "wheel_distance": round(fmean(per_radian) / fmean(per_metre), 4),
        },
        "nxt": tape,
    }


def _move(wheels: Wheels, speed: float, spin: float, seconds: float, ticks: float) -> float:
    """Drives until the wheels have turned by `ticks`. Returns how far they had turned at rest."""
    start = readings = _at_rest(wheels)[-1]

    def turned() -> float:
        left, right = start.tachos[0] - readings.tachos[0], readings.tachos[1] - start.tachos[1]
        return (right + left) / 2 if speed else (right - left) / 2

    while turned() < ticks:
        if readings.stamp > start.stamp + _TIME_FACTOR * seconds or (speed and readings.at_tape):
            _at_rest(wheels)
            raise UserError(
                "the robot did not get there; give it a clear floor with no tape, and check "
                "nxt.tape, nxt.tape_threshold, and that the left wheel is on port A"
            )
        readings = wheels(speed, spin)
    readings = _at_rest(wheels)[-1]
    return turned()


def _measure_tape(wheels: Wheels, operator: Operator) -> dict[str, Any]:
    shades = []
    for surface in ("bare floor", "tape"):
        operator.wait(f"Put the light sensor over the {surface}.")
        shades.append(fmean(readings.light or 0.0 for readings in _at_rest(wheels)[2:]))
    floor, tape = shades
    if abs(floor - tape) < _MIN_CONTRAST:
        raise UserError(
            f"the floor reads {floor:.2f} and the tape {tape:.2f}, which is too alike; "
            "use another tape, or lower the sensor"
        )
    return {"tape": "dark" if tape < floor else "bright", "tape_threshold": round(fmean(shades), 2)}


def _at_rest(wheels: Wheels) -> list[Readings]:
    return [wheels(0.0, 0.0) for _ in range(_SETTLING_REPORTS)]
