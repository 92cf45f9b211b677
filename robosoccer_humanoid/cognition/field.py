"""The Standard Platform League's field of 2014, in metres, measured to the middle of its lines.

It looks the same after half a turn. Each team therefore has a frame of its own, with the origin
at the centre spot and x towards the goal that it attacks.
"""

import math

from robosoccer_core.geometry import Vec, clamp

HALF_LENGTH = 4.5
HALF_WIDTH = 3.0
BORDER = 0.7  # of carpet outside the lines
LINE_WIDTH = 0.05
CIRCLE_RADIUS = 0.75
BOX_DEPTH = 0.6
BOX_HALF_WIDTH = 1.1
SPOT_X = 3.2
SPOT_SIZE = 0.1
POST_Y = 0.8
POST_RADIUS = 0.05
GOAL_HEIGHT = 0.8
BALL_RADIUS = 0.0325

OUR_GOAL = Vec(-HALF_LENGTH, 0.0)
THEIR_GOAL = Vec(HALF_LENGTH, 0.0)
CARPET = Vec(HALF_LENGTH + BORDER, HALF_WIDTH + BORDER)  # its far corner
THROW_IN = Vec(HALF_LENGTH - 1.0, HALF_WIDTH - 0.4)  # the farthest that a ball is put back

_BOX_X = HALF_LENGTH - BOX_DEPTH
_SIGNS = (-1, 1)


def _in_each_quarter(x: float, y: float) -> tuple[Vec, ...]:
    return tuple(Vec(end * x, side * y) for end in _SIGNS for side in _SIGNS)


POSTS = _in_each_quarter(HALF_LENGTH, POST_Y)
SPOTS = (Vec(-SPOT_X, 0.0), Vec(SPOT_X, 0.0))

CORNERS = (
    *_in_each_quarter(HALF_LENGTH, HALF_WIDTH),
    *_in_each_quarter(_BOX_X, BOX_HALF_WIDTH),
    *_in_each_quarter(HALF_LENGTH, BOX_HALF_WIDTH),
    *(Vec(0.0, side * HALF_WIDTH) for side in _SIGNS),
)
"""Where two straight lines meet, in an L or a T."""

LINES = (
    *((Vec(x, -HALF_WIDTH), Vec(x, HALF_WIDTH)) for x in (-HALF_LENGTH, 0.0, HALF_LENGTH)),
    *((Vec(-HALF_LENGTH, y), Vec(HALF_LENGTH, y)) for y in (-HALF_WIDTH, HALF_WIDTH)),
    *((Vec(x, -BOX_HALF_WIDTH), Vec(x, BOX_HALF_WIDTH)) for x in (-_BOX_X, _BOX_X)),
    *(
        (Vec(end * _BOX_X, side * BOX_HALF_WIDTH), Vec(end * HALF_LENGTH, side * BOX_HALF_WIDTH))
        for end in _SIGNS
        for side in _SIGNS
    ),
)
"""The straight lines, each from end to end."""


def throw_in_place(x: float, y: float) -> Vec:
    """Returns where a ball that went out at (x, y) is put back."""
    return Vec(clamp(x, -THROW_IN.x, THROW_IN.x), math.copysign(THROW_IN.y, y))
