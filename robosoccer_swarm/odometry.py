"""Where a robot believes that it is: dead reckoning, and a Kalman filter fed by the tape."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.settings.robots import Chassis
from robosoccer_core.settings.swarm import Swarm

REFERENCE_TURN = math.radians(120)
"""The turn that `swarm.turn_error` is stated for. Variance grows in step with the angle."""

_OUTWARDS = (Vec(1, 0), Vec(0, 1), Vec(-1, 0), Vec(0, -1))
_START_ERROR = (0.01, 0.01, 0.02)  # m, m, rad
_SLIP = 0.015**2  # m^2 for each metre driven
_VEER = 0.02**2  # rad^2 for each metre driven
_COAST = 0.015  # m, about how far onto the tape a robot has run when it says so
_SQUARING_ERROR = math.radians(4.5)
_GRAZING = 0.01  # the chance of meeting a line that it seems to be leaving


class Pose(NamedTuple):
    position: Vec  # m from the field's centre to the middle of the axle
    heading: float  # rad

    def ahead(self, distance: float) -> Vec:
        return self.position + Vec.polar(self.heading, distance)

    def local(self, point: Vec) -> Vec:
        """How far `point` is ahead, and to the left."""
        return (point - self.position).rotated(-self.heading)


class Odometry:
    def __init__(self, start: Pose, chassis: Chassis, swarm: Swarm) -> None:
        self.pose = start
        self.driven = 0.0  # m, with reversing taken off
        self.turned = 0.0  # rad, with turns to the right taken off
        self._chassis, self._swarm = chassis, swarm
        self._tachos: Sequence[int] | None = None
        self._covariance = np.diag(np.square(_START_ERROR))
        self._before_tape = start, self._covariance, 0.0
        self._turn_variance = math.radians(swarm.turn_error) ** 2 / REFERENCE_TURN

    @property
    def uncertainty(self) -> float:
        """One standard deviation of the position, m."""
        return math.sqrt(self._covariance[0, 0] + self._covariance[1, 1])

    @property
    def heading_uncertainty(self) -> float:
        return math.sqrt(self._covariance[2, 2])

    @property
    def outwards(self) -> Vec:
        """Straight across the nearest line."""
        return max(_OUTWARDS, key=self.pose.ahead(self._swarm.light_ahead).dot)

    @property
    def overshoot(self) -> float:
        """How far the floor sensor is past the tape's inner edge, m."""
        return self.pose.ahead(self._swarm.light_ahead).dot(self.outwards) - self._swarm.size / 2

    def count_from(self, tachos: Sequence[int]) -> None:
        self._tachos = tachos

    def count(self, tachos: Sequence[int]) -> None:
        """Follow the wheels. Driving forward, the left one counts down."""
        before, self._tachos = self._tachos or tachos, tachos
        left, right = before[0] - tachos[0], tachos[1] - before[1]
        if not (left or right):
            return
        distance = (left + right) / 2 / self._chassis.ticks_per_metre
        turn = (right - left) / 2 / self._chassis.ticks_per_metre / self._chassis.wheel_distance
        step = Vec.polar(self.pose.heading + turn / 2, distance)
        self.pose = Pose(self.pose.position + step, wrap_angle(self.pose.heading + turn))
        self.driven += distance
        self.turned += turn
        motion = np.array([[1, 0, -step.y], [0, 1, step.x], [0, 0, 1]])
        self._covariance = covariance = motion @ self._covariance @ motion.T
        covariance[0, 0] += _SLIP * abs(distance)
        covariance[1, 1] += _SLIP * abs(distance)
        covariance[2, 2] += _VEER * abs(distance) + self._turn_variance * abs(turn)

    def meet_tape(self, way: int) -> None:
        """The floor sensor has driven onto one of four lines, forwards (1) or backwards (-1).

        Near a corner it is not clear which, so the outcomes are blended by their likelihood.
        """
        self._before_tape = self.pose, self._covariance.copy(), self.turned
        travel = Vec.polar(self.pose.heading, way)
        weights, shifts, covariances = [], [], []
        for outwards in _OUTWARDS:
            gap, variance, gain = self._compare(outwards)
            approach = max(travel.dot(outwards), 0.0) + _GRAZING
            weights.append(math.log(approach) - (gap**2 / variance + math.log(variance)) / 2)
            shifts.append(gain * gap)
            covariances.append(self._covariance - np.outer(gain, gain) * variance)
        shares = np.exp(np.array(weights) - max(weights))
        shares /= shares.sum()
        shift = shares @ shifts
        spreads = [np.outer(own - shift, own - shift) for own in shifts]
        self._covariance = np.tensordot(shares, np.add(covariances, spreads), axes=1)
        self._move(shift)

    def face_tape(self, bearing: float) -> None:
        """It has only turned since `meet_tape`, and straight out is now `bearing` to its left.

        That tells which line it is on, so the guess that `meet_tape` made is taken back.
        """
        (position, heading), self._covariance, turned = self._before_tape
        self.pose = Pose(position, heading)
        out = heading + self.turned - turned + bearing
        error, outwards = math.remainder(-out, math.pi / 2), max(_OUTWARDS, key=Vec.polar(out).dot)
        variance = self._covariance[2, 2] + _SQUARING_ERROR**2
        self._correct(error, variance, self._covariance[2] / variance)
        self._correct(*self._compare(outwards))
        self.pose = Pose(self.pose.position, wrap_angle(self.pose.heading + self.turned - turned))
        self._covariance[2, 2] += self._turn_variance * abs(bearing)

    def stay_inside(self) -> None:
        """The floor sensor has not met the tape, so it cannot be beyond it."""
        if self.overshoot > _COAST:
            gap, _, gain = self._compare(self.outwards)
            self._move(gain * gap)

    def _compare(self, outwards: Vec) -> tuple[float, float, np.ndarray]:
        """How far off that line it seems to be, the variance of that, and the Kalman gain."""
        arm = Vec.polar(self.pose.heading, self._swarm.light_ahead)
        gap = self._swarm.size / 2 + _COAST - (self.pose.position + arm).dot(outwards)
        slope = np.array([*outwards, arm.cross(outwards)])
        variance = float(slope @ self._covariance @ slope) + _COAST**2
        return gap, variance, self._covariance @ slope / variance

    def _correct(self, gap: float, variance: float, gain: np.ndarray) -> None:
        self._covariance = self._covariance - np.outer(gain, gain) * variance
        self._move(gain * gap)

    def _move(self, shift: np.ndarray) -> None:
        x, y, turn = shift.tolist()
        self.pose = Pose(self.pose.position + Vec(x, y), wrap_angle(self.pose.heading + turn))
