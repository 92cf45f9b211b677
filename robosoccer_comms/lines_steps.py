"""Commands and step programs as `lines`, which knows only motors."""

from collections.abc import Sequence
from typing import NamedTuple

from robosoccer_comms.protocols import lines
from robosoccer_comms.protocols.bytecode import Step, check_step
from robosoccer_comms.protocols.lines import Line
from robosoccer_core.commands import Command, Grabber
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.kinematics import reachable, wheel_speeds
from robosoccer_core.settings.robots import Chassis

STEP_TIME = 0.2  # s for which one line drives the wheels

_FULL_SPEED = 255
_MARGIN = 1.25  # on how long a motor takes, since the robot does not say when it has finished


class Action(NamedTuple):
    line: Line | None
    seconds: float  # from its acknowledgement to the next line


def drive(command: Command, chassis: Chassis) -> Line:
    speeds = wheel_speeds(chassis, *reachable(chassis, command.velocity, command.spin))
    return lines.timed(STEP_TIME, {i: v / chassis.wheel_speed for i, v in enumerate(speeds)})


def grab(grabber: Grabber, chassis: Chassis) -> Line:
    power = 1 if grabber == Grabber.CLOSE else -1
    return lines.timed(_MARGIN * chassis.grabber_time, {lines.GRABBER: power})


def actions_for(steps: Sequence[Step], chassis: Chassis) -> list[Action]:
    """Raises a UserError unless every step can be sent."""
    actions, power = [], 1.0
    for step in steps:
        check_step(step)
        name, amount = step
        if name == "speed":
            power = max(amount / _FULL_SPEED, 2 / lines.FULL_POWER)
        elif name == "right":
            if not chassis.holonomic:
                raise UserError("two wheels cannot move sideways; use spin")
            actions.append(_move(Vec(0.0, -amount), 0.0, power, chassis))
        elif name == "spin":
            actions.append(_move(ZERO, amount, power, chassis))
        elif name == "kick":
            actions.append(Action(lines.timed(amount, {lines.KICKER: 1}), amount))
        elif name in ("open", "close"):
            stroke = grab(Grabber[name.upper()], chassis)
            actions.append(Action(stroke, _MARGIN * chassis.grabber_time))
        else:
            actions.append(Action(lines.STOP if name == "brake" else None, amount))
    for line, _ in actions:
        if line:
            line.encode(0)
    return actions


def _move(travel: Vec, turn: float, power: float, chassis: Chassis) -> Action:
    """The wheel with furthest to go comes first, as the one whose ticks are counted."""
    ways = [round(way, 9) for way in wheel_speeds(chassis, travel, turn)]
    furthest = max(map(abs, ways))
    ticks = round(furthest * chassis.ticks_per_metre)
    if not ticks:
        return Action(None, 0.0)
    order = sorted(range(len(ways)), key=lambda wheel: -abs(ways[wheel]))
    line = lines.counted(ticks, {wheel: power * ways[wheel] / furthest for wheel in order})
    return Action(line, _MARGIN * furthest / (power * chassis.wheel_speed) + 3 * chassis.motor_lag)
