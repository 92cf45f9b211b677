"""The hardware interface of the motion controller. A real robot's driver implements `Body`."""

import math
from dataclasses import dataclass
from typing import Protocol

from robosoccer_humanoid.description import Angles, Triple

TICK = 0.01
"""Seconds between one control step and the next."""


@dataclass(frozen=True)
class Senses:
    """One reading of the sensors. The IMU is in the torso: x forwards, y left, z up."""

    time: float  # s
    angles: Angles  # rad
    speeds: Angles  # rad/s
    torques: Angles  # N m
    roll: float  # rad
    pitch: float  # rad, positive when leaning forwards
    gyro: Triple  # rad/s
    acceleration: Triple  # m/s^2
    battery: float  # the charge left, from 0 to 1

    @property
    def tilt(self) -> float:
        """The angle from upright, in rad."""
        return math.acos(math.cos(self.roll) * math.cos(self.pitch))


class Body(Protocol):
    def sense(self) -> Senses:
        """Returns the newest reading."""

    def move(self, angles: Angles, stiffness: float) -> None:
        """Drives the joints towards `angles`, in rad, for one `TICK`, at this share of torque."""
