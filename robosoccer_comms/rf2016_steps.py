"""Play by steps, for a robot that can only spin and move sideways, one at a time."""

import math
from typing import NamedTuple

from robosoccer_comms.protocols.bytecode import Step
from robosoccer_core.commands import Command
from robosoccer_core.geometry import Vec, clamp, wrap_angle
from robosoccer_core.settings.robots import Chassis

LONGEST_STEP = 0.25  # m

_ARRIVED = 0.008  # m
_FACING = 0.03  # rad
_ON_COURSE = 0.3  # rad off the way to a far target
_REFRESH = 0.15  # s after which a step towards a far target is renewed
_LOOK_AHEAD = 0.3  # s of a velocity that stand in for a missing `travel` or `turn`
_SHUFFLE = 0.04  # m; a shorter way forward is made without turning the face away
_SHUFFLE_SWING = 0.5  # rad
# How our firmware ends a move; see `travel` in rs_body.c.
_APPROACH = 0.15  # s
_CREEP = 0.025  # m/s


class Leg(NamedTuple):
    step: Step
    seconds: float  # until the next may replace it


def legs_for(command: Command, chassis: Chassis) -> list[Leg]:
    """The next steps of the command's move. None means that the robot should stand still."""
    travel, turn = command.travel, wrap_angle(command.turn)
    if not any((*travel, turn)):
        travel, turn = command.velocity * _LOOK_AHEAD, wrap_angle(command.spin * _LOOK_AHEAD)
    if travel.length < _ARRIVED or not chassis.holonomic:
        return spin(turn, chassis)

    # The swing that points the robot's right side along the way; or its left, if that is nearer.
    far = travel.length > LONGEST_STEP
    swing, right = min(
        ((wrap_angle(travel.angle + side * math.pi / 2), side) for side in (1, -1)),
        key=lambda way: abs(way[0]) + (0 if far else abs(wrap_angle(turn - way[0]))),
    )
    if far and abs(swing) > _ON_COURSE:
        return spin(swing, chassis)
    if far:
        return [Leg(Step("right", right * LONGEST_STEP), _REFRESH)]
    swing, distance = _last_stretch(travel, turn, swing, chassis)
    move = Leg(Step("right", right * distance), _duration(distance, chassis))
    return [*spin(swing, chassis), move, *spin(wrap_angle(turn - swing), chassis)]


def spin(angle: float, chassis: Chassis) -> list[Leg]:
    if abs(angle) < _FACING:
        return []
    return [Leg(Step("spin", angle), _duration(abs(angle) * chassis.wheel_distance, chassis))]


def _last_stretch(travel: Vec, turn: float, swing: float, chassis: Chassis) -> tuple[float, float]:
    """The swing and the distance, for a robot that may be closing in on the ball.

    Its side sticks out further than its face, and would knock the ball away. So a move towards
    what it is to face stops short, and the rest is made at a slant.
    """
    ahead = travel.rotated(-turn)
    if ahead.x < 2 * abs(ahead.y):
        return swing, travel.length
    if travel.length > _SHUFFLE:
        return swing, travel.length - max(chassis.radius - chassis.front, 0.0)
    slant = clamp(wrap_angle(swing - turn), -_SHUFFLE_SWING, _SHUFFLE_SWING)
    return turn + slant, min(ahead.x / math.sin(_SHUFFLE_SWING), _SHUFFLE * 0.75)


def _duration(distance: float, chassis: Chassis) -> float:
    """The robot does not say when it has arrived."""
    slowing = min(distance, chassis.wheel_speed * _APPROACH)
    cruising = (distance - slowing) / chassis.wheel_speed
    return cruising + _APPROACH * math.log1p(slowing / (_CREEP * _APPROACH)) + chassis.motor_lag
