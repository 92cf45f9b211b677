"""Dot plates: the team's colour in the centre, three corners alike and the back left one odd."""

from robosoccer_core.identity import MARKERS
from robosoccer_core.plate_design import DOT_PLATE_SIDE
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.dot_plates._readers import HiddenDotReader, WholeReader
from robosoccer_vision.detection.plates import PlateStyle


def dot_plates(colours: Colours) -> PlateStyle:
    return PlateStyle(
        robots=len(MARKERS),
        has_pink=True,
        size=(DOT_PLATE_SIDE, DOT_PLATE_SIDE),
        smallest=0.6,
        readers=(WholeReader(colours), HiddenDotReader(colours)),
    )
