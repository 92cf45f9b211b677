"""The localisation's particles, as arrays. Each is a heading and a Gaussian position.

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
from robosoccer_core.pose import Pose2D

Array = NDArray[Any]

_GATE = 9.0  # squared standard deviations within which a landmark explains a sighting
_CLUTTER = 0.02  # per m^2: how likely a sighting is where there is nothing
_LINE_CLUTTER = 0.05  # the same for a line's direction, as a share of a perfect match
_RANGE_NOISE = (0.08, 0.035)  # m, and m for each m^2 of distance
_BEARING_NOISE = (0.05, 0.03)  # m across the line of sight, and m for each m of distance
_WALK_VARIANCE = 0.012  # m^2 that a metre of walking adds
_IDLE_VARIANCE = 0.0004  # m^2 a second, for pushes that odometry never feels
_CLUSTER_RADIUS = 0.6  # m, counting a radian as two metres
_ONE_CLUSTER = 0.9  # share of the weight round the mean, above which no other cluster is tried
_CLUSTER_SEEDS = np.linspace(0.02, 0.98, 16)  # quantiles of the weight


def sighting_noise(distance: float) -> tuple[float, float]:
    """Returns a landmark's deviations along and across the line of sight, in m."""
    along = _RANGE_NOISE[0] + _RANGE_NOISE[1] * distance * distance
    return along, _BEARING_NOISE[0] + _BEARING_NOISE[1] * distance


@dataclass
class Particles:
    heading: Array
    position: Array
    size: Array
    skew: Array
    weight: Array

    @classmethod
    def at(cls, position: Array, heading: Array, deviation: float) -> Particles:
        ones = np.ones(len(heading))
        return cls(heading, position, ones * deviation**2, ones * 0j, ones / len(heading))

    def move(self, step: Pose2D, seconds: float, heading_noise: Array) -> None:
        self.position += complex(*step.position) * np.exp(1j * self.heading)
        self.heading += step.heading + heading_noise
        self.size += _WALK_VARIANCE * step.position.length + _IDLE_VARIANCE * seconds

    def observe_point(self, seen: complex, landmarks: Array, *, corrects: bool) -> Array:
        """Weighs each particle by its nearest landmark. Returns which explain the sighting."""
        distance = abs(seen)
        along, across = sighting_noise(distance)
        sight = np.exp(1j * (self.heading + cmath.phase(seen)))
        size = self.size + (along**2 + across**2) / 2
        skew = self.skew + (along**2 - across**2) / 2 * sight * sight
        determinant = size * size - abs(skew) ** 2
        errors = landmarks[:, None] - (self.position + distance * sight)
        error = errors[abs(errors).argmin(0), np.arange(len(sight))]
        scaled = (size * error - skew * error.conj()) / determinant
        mahalanobis = (error.conj() * scaled).real
        self.weight *= np.exp(-0.5 * mahalanobis) / (math.tau * np.sqrt(determinant)) + _CLUTTER
        explained: Array = mahalanobis < _GATE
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

    def observe_line(self, direction: float, deviation: float) -> None:
        """Weighs the headings by a line's direction: every line runs along or across the field."""
        error = (self.heading + (direction + math.pi / 4)) % (math.pi / 2) - math.pi / 4
        self.weight *= np.exp(error * error * (-0.5 / deviation**2)) + _LINE_CLUTTER

    def mirror(self) -> None:
        self.position, self.heading = -self.position, self.heading + math.pi

    def resampled(self, count: int, random: np.random.Generator) -> Particles:
        """Resamples, stratified: one draw from each of `count` equal slices of the weight."""
        total = self.weight.cumsum()
        kept = total.searchsorted((np.arange(count) + random.random(count)) * (total[-1] / count))
        parts = (part[kept] for part in (self.heading, self.position, self.size, self.skew))
        return Particles(*parts, weight=np.full(count, 1 / count))  # type: ignore[misc]

    def best(self) -> tuple[Pose2D, float]:
        """Returns the mean of the heaviest cluster, and that cluster's share of the weight."""
        self.weight /= self.weight.sum()
        weight, facing = self.weight, np.exp(1j * self.heading)
        near = abs(self.position - weight @ self.position) + 2 * abs(facing - weight @ facing)
        if weight @ (near < _CLUSTER_RADIUS) < _ONE_CLUSTER:
            seeds = weight.cumsum().searchsorted(_CLUSTER_SEEDS)[:, None]
            gaps = abs(self.position - self.position[seeds]) + 2 * abs(facing - facing[seeds])
            near = gaps[((gaps < _CLUSTER_RADIUS) @ weight).argmax()]
        weight = weight * (near < _CLUSTER_RADIUS)
        share = float(weight.sum())
        centre = complex(weight @ self.position) / share
        return Pose2D(Vec(centre.real, centre.imag), cmath.phase(weight @ facing)), share
