"""The dimensions of a dot plate, in m."""

from robosoccer_core.geometry import Vec
from robosoccer_core.plates import Box, Disc

SIDE = 0.14
DOT_RADIUS = 0.024
DOT_OFFSET = 0.042  # of a corner dot, along each axis
MARKERS = ("green", "pink")  # the colour of the three like dots, by robot number


def dot_plate(base: str, centre: str, *corners: str) -> list[Box | Disc]:
    """Returns a plate in these colours. The corners run clockwise from the front left."""
    signs = ((1, 1), (1, -1), (-1, -1), (-1, 1))
    return [
        Box(base, Vec(), SIDE, SIDE),
        Disc(centre, Vec(), DOT_RADIUS),
        *(
            Disc(colour, Vec(x * DOT_OFFSET, y * DOT_OFFSET), DOT_RADIUS)
            for colour, (x, y) in zip(corners, signs, strict=True)
        ),
    ]
