"""T plates: a T in the team's colour on green, pointing with its stem away from a black dot."""

from robosoccer_core.plate_design import T_PLATE_LENGTH, T_PLATE_WIDTH
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.plates import PlateStyle
from robosoccer_vision.detection.t_plates._black_dot import BlackDotReader
from robosoccer_vision.detection.t_plates._outline import OutlineReader
from robosoccer_vision.detection.t_plates._strokes import ShadedStrokeReader, StrokeReader


def t_plates(colours: Colours) -> PlateStyle:
    return PlateStyle(
        robots=1,
        has_pink=False,
        size=(T_PLATE_LENGTH, T_PLATE_WIDTH),
        smallest=0.66,
        readers=(
            StrokeReader(colours),
            BlackDotReader(colours),
            ShadedStrokeReader(colours),
            OutlineReader(colours),
        ),
    )
