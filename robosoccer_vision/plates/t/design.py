"""The dimensions of a T plate, in m."""

from robosoccer_core.geometry import Vec
from robosoccer_core.plates import Box, Disc

PLATE_LENGTH = 0.19
PLATE_WIDTH = 0.125
T_LENGTH = 0.125
T_CROSSBAR = 0.10
T_STROKE = 0.032
T_BACK = -0.032  # x of the crossbar's back edge
DOT_X = -0.064
DOT_RADIUS = 0.016


def t_plate(base: str, t: str, dot: str) -> list[Box | Disc]:
    """Returns a plate in these colours."""
    return [
        Box(base, Vec(), PLATE_LENGTH, PLATE_WIDTH),
        Box(t, Vec(T_BACK + T_LENGTH / 2, 0.0), T_LENGTH, T_STROKE),
        Box(t, Vec(T_BACK + T_STROKE / 2, 0.0), T_STROKE, T_CROSSBAR),
        Disc(dot, Vec(DOT_X, 0.0), DOT_RADIUS),
    ]
