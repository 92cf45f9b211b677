"""The plates' patterns, for drawing, printing and recognising them.

Metres from the centre of the plate: x forward, y to the robot's left.
"""

from typing import NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import MARKERS, RobotId

DOT_PLATE_SIDE = 0.14
DOT_RADIUS = 0.024
DOT_OFFSET = 0.042  # of a corner dot, along each axis

T_PLATE_LENGTH = 0.19
T_PLATE_WIDTH = 0.125
T_LENGTH = 0.125
T_CROSSBAR = 0.10
T_STROKE = 0.032
T_BACK = -0.032  # x of the crossbar's back edge
T_DOT_X = -0.064
T_DOT_RADIUS = 0.016


class Disc(NamedTuple):
    colour: str
    centre: Vec
    radius: float


class Box(NamedTuple):
    colour: str
    centre: Vec
    length: float  # along x
    width: float


def plate_shapes(style: str, robot: RobotId) -> list[Box | Disc]:
    """A plate's shapes in painting order. `plate` is the colour of the green base."""
    return _dot_plate(robot) if style == "dots" else _t_plate(robot)


def _dot_plate(robot: RobotId) -> list[Box | Disc]:
    marker, odd = MARKERS[robot.number % 2], MARKERS[1 - robot.number % 2]  # large teams repeat
    return [
        Box("plate", Vec(), DOT_PLATE_SIDE, DOT_PLATE_SIDE),
        Disc(robot.team.value, Vec(), DOT_RADIUS),
        Disc(marker, Vec(DOT_OFFSET, DOT_OFFSET), DOT_RADIUS),
        Disc(marker, Vec(DOT_OFFSET, -DOT_OFFSET), DOT_RADIUS),
        Disc(marker, Vec(-DOT_OFFSET, -DOT_OFFSET), DOT_RADIUS),
        Disc(odd, Vec(-DOT_OFFSET, DOT_OFFSET), DOT_RADIUS),
    ]


def _t_plate(robot: RobotId) -> list[Box | Disc]:
    return [
        Box("plate", Vec(), T_PLATE_LENGTH, T_PLATE_WIDTH),
        Box(robot.team.value, Vec(T_BACK + T_LENGTH / 2, 0.0), T_LENGTH, T_STROKE),
        Box(robot.team.value, Vec(T_BACK + T_STROKE / 2, 0.0), T_STROKE, T_CROSSBAR),
        Disc("black", Vec(T_DOT_X, 0.0), T_DOT_RADIUS),
    ]
