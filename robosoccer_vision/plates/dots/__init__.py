"""Dot plates: the team's colour in the centre, three corners alike and the back left one odd."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, Disc
from robosoccer_vision.plates.dots.design import MARKERS, dot_plate
from robosoccer_vision.plates.fitted import FittedPattern

if TYPE_CHECKING:
    from robosoccer_vision.detection.colour import Colours
    from robosoccer_vision.detection.plates import PlateReader


class DotPlates(FittedPattern):
    identities = len(MARKERS)
    green_floor = False
    colours = ("blue", "yellow", "pink", "green")  # the base plays no part
    rendered_colours: Mapping[str, tuple[int, int, int]] = {
        "plate": (78, 160, 48),
        "blue": (225, 170, 70),
        "yellow": (70, 238, 240),
        "pink": (170, 85, 250),
        "green": (70, 240, 105),
    }

    def shapes(self, robot: RobotId) -> list[Box | Disc]:
        like, odd = self.marker(robot), MARKERS[(robot.number + 1) % len(MARKERS)]
        return dot_plate("plate", robot.team.value, like, like, like, odd)

    def marker(self, robot: RobotId) -> str:
        return MARKERS[robot.number % len(MARKERS)]

    def describe(self, robot: RobotId) -> str:
        return f"a {robot.team} centre and three {self.marker(robot)} dots"

    def readers(self, colours: Colours) -> Sequence[PlateReader]:
        from robosoccer_vision.plates.dots._readers import HiddenDotReader, WholeReader

        return WholeReader(colours), HiddenDotReader(colours)
