"""T plates: a T in the team's colour on green, pointing with its stem away from a black dot."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, Disc
from robosoccer_vision.plates.fitted import FittedPattern
from robosoccer_vision.plates.t.design import t_plate

if TYPE_CHECKING:
    from robosoccer_vision.detection.colour import Colours
    from robosoccer_vision.detection.plates import PlateReader


class TPlates(FittedPattern):
    green_floor = True
    rendered_colours: Mapping[str, tuple[int, int, int]] = {
        "plate": (105, 195, 66),
        "blue": (205, 148, 72),
        "yellow": (85, 218, 236),
        "black": (40, 46, 38),
    }

    def shapes(self, robot: RobotId) -> list[Box | Disc]:
        return t_plate("plate", robot.team.value, "black")

    def readers(self, colours: Colours) -> Sequence[PlateReader]:
        from robosoccer_vision.plates.t._black_dot import BlackDotReader
        from robosoccer_vision.plates.t._outline import OutlineReader
        from robosoccer_vision.plates.t._strokes import ShadedStrokeReader, StrokeReader

        readers = (StrokeReader, BlackDotReader, ShadedStrokeReader, OutlineReader)
        return [reader(colours) for reader in readers]
