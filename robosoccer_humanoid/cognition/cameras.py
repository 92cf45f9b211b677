"""The head's geometry as the behaviour models it: the two cameras, and the neck's limits."""

import math
from typing import NamedTuple

HORIZONTAL_VIEW = math.radians(60.97)
VERTICAL_VIEW = math.radians(47.64)
NECK_HEIGHT = 0.44
"""Metres above the ground while the robot walks."""

MAX_YAW = 2.0  # rad, either way
PITCH_RANGE = (-0.67, 0.51)  # rad, positive downwards
HEAD_SPEED = 4.0  # rad/s


class HeadCamera(NamedTuple):
    forward: float  # m from the neck's joint
    up: float  # m
    pitch: float  # rad below the head's own direction


TOP = HeadCamera(0.0587, 0.0636, math.radians(1.2))
BOTTOM = HeadCamera(0.0507, 0.0177, math.radians(39.7))
