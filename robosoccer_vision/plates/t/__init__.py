"""T plates: a T in the team's colour on green, pointing with its stem away from a black dot."""

from collections.abc import Mapping

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, Disc
from robosoccer_vision.plates.fitted import FittedPattern

PLATE_LENGTH = 0.19  # m, as are all lengths
PLATE_WIDTH = 0.125
T_LENGTH = 0.125
T_CROSSBAR = 0.10
T_STROKE = 0.032
T_BACK = -0.032  # x of the crossbar's back edge
DOT_X = -0.064
DOT_RADIUS = 0.016


class TPlates(FittedPattern):
    readers = (
        f"{__name__}._strokes:StrokeReader",
        f"{__name__}._black_dot:BlackDotReader",
        f"{__name__}._strokes:ShadedStrokeReader",
        f"{__name__}._black_dot:OutlineReader",
    )
    green_floor = True
    rendered_colours: Mapping[str, tuple[int, int, int]] = {
        "plate": (105, 195, 66),
        "blue": (205, 148, 72),
        "yellow": (85, 218, 236),
        "black": (40, 46, 38),
    }

    def shapes(self, robot: RobotId) -> list[Box | Disc]:
        return t_plate("plate", robot.team.value, "black")


def t_plate(base: str, t: str, dot: str) -> list[Box | Disc]:
    """Returns a plate in these colours."""
    return [
        Box(base, Vec(), PLATE_LENGTH, PLATE_WIDTH),
        Box(t, Vec(T_BACK + T_LENGTH / 2, 0.0), T_LENGTH, T_STROKE),
        Box(t, Vec(T_BACK + T_STROKE / 2, 0.0), T_STROKE, T_CROSSBAR),
        Disc(dot, Vec(DOT_X, 0.0), DOT_RADIUS),
    ]
