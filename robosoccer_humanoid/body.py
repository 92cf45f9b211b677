"""All that the motion controller knows of a robot. A driver for a real one fills in `Body`."""

import math
from dataclasses import dataclass
from typing import Protocol

from robosoccer_humanoid.description import Angles, Triple

TICK = 0.01
"""Seconds between one control step and the next."""


@dataclass(frozen=True)
class Senses:
    """One reading of the sensors. The IMU is in the torso: x forwards, y left, z up."""

    time: float
    angles: Angles
    speeds: Angles
    torques: Angles
    roll: float
    pitch: float
    """Positive when leaning forwards."""
    gyro: Triple
    acceleration: Triple
    battery: float
    """The charge left, from 0 to 1."""

    @property
    def tilt(self) -> float:
        """The angle from upright."""
        return math.acos(math.cos(self.roll) * math.cos(self.pitch))


class Body(Protocol):
    def sense(self) -> Senses:
        """The newest reading."""

    def move(self, angles: Angles, stiffness: float) -> None:
        """Drive the joints towards `angles` for one `TICK`, with this share of their torque."""
