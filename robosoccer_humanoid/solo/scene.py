"""The field as MuJoCo scenery: lines, goals, walls and standing robots, in few shapes."""

import itertools
import math
from collections.abc import Iterable, Sequence

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.cognition import field

PAINTS = {
    "yellow": (0.95, 0.85, 0.1),
    "white": (0.93, 0.93, 0.95),
    "pink": (0.95, 0.3, 0.55),
    "blue": (0.0, 0.7, 0.9),
    "black": (0.22, 0.22, 0.25),
}
"""Red, green and blue. The carpet and the ball come with the robot's model."""

_PAINT_HEIGHT = 0.001  # m; any lower and the carpet shows through in the distance
_CHORDS = 20
_WALL_HEIGHT = 1.2  # m


def scenery(robots: Iterable[tuple[Vec, str]] = ()) -> str:
    """Returns the field's MJCF, with `robots` standing still in pink or blue jerseys."""
    rim = [Vec.polar(n * math.tau / _CHORDS, field.CIRCLE_RADIUS) for n in range(_CHORDS + 1)]
    shapes = [_line(*ends) for ends in (*field.LINES, *itertools.pairwise(rim))]
    for spot in field.SPOTS:
        size = (field.SPOT_SIZE / 2, field.SPOT_SIZE / 2, _PAINT_HEIGHT)
        shapes.append(_shape("box", "white", solid=False, pos=(*spot, 0), size=size))
    for end in (-1, 1):
        shapes += _goal(end * field.HALF_LENGTH) + _walls(end)
    for place, jersey in robots:
        shapes += _robot(place, jersey)
    return "".join(shapes)


def _line(start: Vec, end: Vec) -> str:
    middle, way = (start + end) / 2, end - start
    size = ((way.length + field.LINE_WIDTH) / 2, field.LINE_WIDTH / 2, _PAINT_HEIGHT)
    return _shape("box", "white", solid=False, pos=(*middle, 0), size=size, euler=(0, 0, way.angle))


def _goal(x: float) -> list[str]:
    y, top = field.POST_Y, field.GOAL_HEIGHT + field.POST_RADIUS
    bars = ((x, y, 0, x, y, top), (x, -y, 0, x, -y, top), (x, -y, top, x, y, top))
    return [_shape("cylinder", "yellow", fromto=bar, size=[field.POST_RADIUS]) for bar in bars]


def _walls(side: int) -> list[str]:
    x, y = field.CARPET
    return [
        _shape("box", "black", pos=(side * x, 0, 0), size=(0.02, y, _WALL_HEIGHT)),
        _shape("box", "black", pos=(0, side * y, 0), size=(x, 0.02, _WALL_HEIGHT)),
    ]


def _robot(at: Vec, jersey: str) -> list[str]:
    legs = [(at.x, at.y + aside, 0.14) for aside in (-0.05, 0.05)]
    return [
        *(_shape("cylinder", "white", pos=leg, size=(0.05, 0.14)) for leg in legs),
        _shape("box", jersey, pos=(*at, 0.36), size=(0.06, 0.09, 0.08)),
        _shape("sphere", "white", pos=(*at, 0.5), size=[0.06]),
    ]


def _shape(kind: str, paint: str, solid: bool = True, **numbers: Sequence[float]) -> str:
    numbers["rgba"] = (*PAINTS[paint], 1)
    attributes = " ".join(f'{name}="{" ".join(map(str, row))}"' for name, row in numbers.items())
    return f'<geom type="{kind}" contype="{solid:d}" conaffinity="{solid:d}" {attributes}/>'
