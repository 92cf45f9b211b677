"""Dot plates: the team's colour in the centre, three corners alike and the back left one odd."""

from collections.abc import Mapping

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, Disc
from robosoccer_vision.plates.fitted import FittedPattern

SIDE = 0.14  # m, as are all lengths
DOT_RADIUS = 0.024
DOT_OFFSET = 0.042  # of a corner dot, along each axis
MARKERS = ("green", "pink")  # the colour of the three like dots, by robot number


class DotPlates(FittedPattern):
    identities = len(MARKERS)
    readers = (f"{__name__}._readers:WholeReader", f"{__name__}._readers:HiddenDotReader")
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


def dot_plate(base: str, *dot_colours: str) -> list[Box | Disc]:
    """Returns a plate, given its dots: the centre, then clockwise from the front left."""
    places = [Vec(x, y) * DOT_OFFSET for x, y in ((0, 0), (1, 1), (1, -1), (-1, -1), (-1, 1))]
    dots = [Disc(colour, at, DOT_RADIUS) for colour, at in zip(dot_colours, places, strict=True)]
    return [Box(base, Vec(), SIDE, SIDE), *dots]
