"""Many guesses at a pose, worked on all at once: each is a heading and a Gaussian position.

Points are complex numbers. So are covariances, as a pair: `size` is the mean of the variances
along x and y, and `skew` is half their difference plus i times the cross term. Such a matrix
maps v to `size * v + skew * conj(v)`, and turning it by an angle turns `skew` by twice that.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.mind.interface import Pose

Array = NDArray[Any]

_GATE = 9.0  # squared standard deviations within which a landmark explains a sighting
_CLUTTER = 0.02  # per m^2: how likely a sighting is where there is nothing
_ASKEW = 0.05  # the same for a line's direction, as a share of a perfect match
_SLIP = 0.012  # m^2 of doubt that a metre of walking adds
_JOSTLE = 0.0004  # m^2 a second, for pushes that odometry never feels
_SAME_GUESS = 0.6  # m apart, counting a radian as two metres


def sighting_noise(distance: float) -> tuple[float, float]:
    """Deviations along and across the line of sight. Far ground is seen at a glancing angle."""
    return 0.08 + 0.035 * distance * distance, 0.05 + 0.03 * distance


@dataclass
class Hypotheses:
    heading: Array
    position: Array
    size: Array
    skew: Array
    weight: Array

    @classmethod
    def at(cls, position: Array, heading: Array, deviation: float) -> Hypotheses:
        ones = np.ones(len(heading))
        return cls(heading, position, ones * deviation**2, ones * 0j, ones / len(heading))

    def move(self, step: Pose, seconds: float, heading_noise: Array) -> None:
        self.position += complex(*step.position) * np.exp(1j * self.heading)
        self.heading += step.heading + heading_noise
        self.size += _SLIP * step.position.length + _JOSTLE * seconds

    def see_point(self, seen: complex, landmarks: Array, *, corrects: bool) -> Array:
        """Weighs each by its nearest landmark, and says which of them explain the sighting."""
        distance = abs(seen)
        along, across = sighting_noise(distance)
        sight = np.exp(1j * (self.heading + cmath.phase(seen)))
        size = self.size + (along**2 + across**2) / 2
        skew = self.skew + (along**2 - across**2) / 2 * sight * sight
        determinant = size * size - abs(skew) ** 2
        errors = landmarks[:, None] - (self.position + distance * sight)
        error = errors[abs(errors).argmin(0), np.arange(len(sight))]
        scaled = (size * error - skew * error.conj()) / determinant
        surprise = (error.conj() * scaled).real
        self.weight *= np.exp(-0.5 * surprise) / (math.tau * np.sqrt(determinant)) + _CLUTTER
        explained: Array = surprise < _GATE
        if corrects:
            self._correct(scaled * explained, size, skew, explained / determinant)
        return explained

    def _correct(self, scaled: Array, size: Array, skew: Array, scale: Array) -> None:
        """The Kalman update: the mean gains P S^-1 e, and P loses P S^-1 P."""
        self.position += self.size * scaled + self.skew * scaled.conj()
        gain = (self.size * size - self.skew * skew.conj()) * scale
        gain_skew = (self.skew * size - self.size * skew) * scale
        self.size, self.skew = (
            self.size - (gain * self.size + gain_skew * self.skew.conj()).real,
            self.skew - (gain * self.skew + gain_skew * self.size),
        )

    def see_line(self, direction: float, deviation: float) -> None:
        """Every straight line runs along the field or across it."""
        askew = (self.heading + (direction + math.pi / 4)) % (math.pi / 2) - math.pi / 4
        self.weight *= np.exp(askew * askew * (-0.5 / deviation**2)) + _ASKEW

    def mirror(self) -> None:
        self.position, self.heading = -self.position, self.heading + math.pi

    def resampled(self, count: int, random: np.random.Generator) -> Hypotheses:
        """Stratified: one draw from each of `count` equal slices of the weight."""
        total = self.weight.cumsum()
        kept = total.searchsorted((np.arange(count) + random.random(count)) * (total[-1] / count))
        parts = (part[kept] for part in (self.heading, self.position, self.size, self.skew))
        return Hypotheses(*parts, weight=np.full(count, 1 / count))  # type: ignore[misc]

    def best(self) -> tuple[Pose, float]:
        """The mean of the heaviest cluster, and that cluster's share of the weight."""
        self.weight /= self.weight.sum()
        weight, facing = self.weight, np.exp(1j * self.heading)
        near = abs(self.position - weight @ self.position) + 2 * abs(facing - weight @ facing)
        if weight @ (near < _SAME_GUESS) < 0.9:
            seeds = weight.cumsum().searchsorted(np.linspace(0.02, 0.98, 16))[:, None]
            gaps = abs(self.position - self.position[seeds]) + 2 * abs(facing - facing[seeds])
            near = gaps[((gaps < _SAME_GUESS) @ weight).argmax()]
        weight = weight * (near < _SAME_GUESS)
        share = float(weight.sum())
        centre = complex(weight @ self.position) / share
        return Pose(Vec(centre.real, centre.imag), cmath.phase(weight @ facing)), share
