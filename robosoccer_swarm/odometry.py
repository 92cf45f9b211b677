"""A robot's pose estimate: dead reckoning, with a Kalman update at each meeting with the tape."""

import math
from collections.abc import Sequence

import numpy as np

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.pose import Pose2D
from robosoccer_core.settings.robots import Chassis
from robosoccer_core.settings.swarm import Swarm

_REFERENCE_TURN = math.radians(120)  # that `swarm.turn_error` is stated for
_OUTWARDS = (Vec(1, 0), Vec(0, 1), Vec(-1, 0), Vec(0, -1))  # the normals of the four lines
_START_ERROR = (0.01, 0.01, 0.02)  # m, m, rad
_POSITION_VARIANCE = 0.015**2  # m^2 for each metre driven
_HEADING_VARIANCE = 0.02**2  # rad^2 for each metre driven
_COAST = 0.015  # m, about how far onto the tape a robot has run when it says so
_SQUARING_ERROR = math.radians(4.5)
_GRAZING = 0.01  # the chance of meeting a line that it seems to be leaving


def turn_variance(swarm: Swarm) -> float:
    """Returns the heading variance that each radian of turning adds, in rad^2."""
    return math.radians(swarm.turn_error) ** 2 / _REFERENCE_TURN


class Odometry:
    def __init__(self, start: Pose2D, chassis: Chassis, swarm: Swarm) -> None:
        self.pose = start  # of the middle of the axle, from the field's centre
        self.driven = 0.0  # m, with reversing taken off
        self.turned = 0.0  # rad, with turns to the right taken off
        self._chassis, self._swarm = chassis, swarm
        self._tachos: Sequence[int] | None = None
        self._covariance = np.diag(np.square(_START_ERROR))
        self._before_tape = start, self._covariance, 0.0
        self._turn_variance = turn_variance(swarm)

    @property
    def uncertainty(self) -> float:
        """One standard deviation of the position, m."""
        return math.sqrt(self._covariance[0, 0] + self._covariance[1, 1])

    @property
    def heading_uncertainty(self) -> float:
        return math.sqrt(self._covariance[2, 2])

    @property
    def outwards(self) -> Vec:
        """The outward normal of the nearest line."""
        return max(_OUTWARDS, key=self.pose.ahead(self._swarm.light_ahead).dot)

    @property
    def overshoot(self) -> float:
        """How far the floor sensor is past the tape's inner edge, m."""
        return self.pose.ahead(self._swarm.light_ahead).dot(self.outwards) - self._swarm.size / 2

    def reset_tachos(self, tachos: Sequence[int]) -> None:
        self._tachos = tachos

    def integrate(self, tachos: Sequence[int]) -> None:
        """Integrates the tacho counts. Driving forward, the left one counts down."""
        before, self._tachos = self._tachos or tachos, tachos
        left, right = before[0] - tachos[0], tachos[1] - before[1]
        if not (left or right):
            return
        distance = (left + right) / 2 / self._chassis.ticks_per_metre
        turn = (right - left) / 2 / self._chassis.ticks_per_metre / self._chassis.wheel_distance
        step = Vec.polar(self.pose.heading + turn / 2, distance)
        self.pose = Pose2D(self.pose.position + step, wrap_angle(self.pose.heading + turn))
        self.driven += distance
        self.turned += turn
        motion = np.array([[1, 0, -step.y], [0, 1, step.x], [0, 0, 1]])
        self._covariance = covariance = motion @ self._covariance @ motion.T
        covariance[0, 0] += _POSITION_VARIANCE * abs(distance)
        covariance[1, 1] += _POSITION_VARIANCE * abs(distance)
        covariance[2, 2] += _HEADING_VARIANCE * abs(distance) + self._turn_variance * abs(turn)

    def update_on_tape(self, direction: int) -> None:
        """Corrects the pose as the floor sensor meets a line, forwards (1) or backwards (-1).

        Near a corner it is not clear which line, so the outcomes are blended by their likelihood.
        """
        self._before_tape = self.pose, self._covariance.copy(), self.turned
        travel = Vec.polar(self.pose.heading, direction)
        weights, shifts, covariances = [], [], []
        for outwards in _OUTWARDS:
            gap, variance, gain = self._innovation(outwards)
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

    def update_tape_bearing(self, bearing: float) -> None:
        """Corrects the pose by the line's outward normal, measured `bearing` rad to the left.

        The robot must only have turned since `update_on_tape`. The bearing tells which line it is
        on, so that update's guess is taken back.
        """
        self.pose, self._covariance, turned = self._before_tape
        out = self.pose.heading + self.turned - turned + bearing
        error, outwards = math.remainder(-out, math.pi / 2), max(_OUTWARDS, key=Vec.polar(out).dot)
        variance = self._covariance[2, 2] + _SQUARING_ERROR**2
        self._correct(error, variance, self._covariance[2] / variance)
        self._correct(*self._innovation(outwards))
        self.pose = Pose2D(self.pose.position, wrap_angle(self.pose.heading + self.turned - turned))
        self._covariance[2, 2] += self._turn_variance * abs(bearing)

    def constrain_inside(self) -> None:
        """Moves the estimate back inside: the floor sensor has not met the tape."""
        if self.overshoot > _COAST:
            gap, _, gain = self._innovation(self.outwards)
            self._move(gain * gap)

    def _innovation(self, outwards: Vec) -> tuple[float, float, np.ndarray]:
        """Returns the innovation for one line in m, its variance, and the Kalman gain."""
        arm = Vec.polar(self.pose.heading, self._swarm.light_ahead)
        gap = self._swarm.size / 2 + _COAST - (self.pose.position + arm).dot(outwards)
        jacobian = np.array([*outwards, arm.cross(outwards)])
        variance = float(jacobian @ self._covariance @ jacobian) + _COAST**2
        return gap, variance, self._covariance @ jacobian / variance

    def _correct(self, gap: float, variance: float, gain: np.ndarray) -> None:
        self._covariance = self._covariance - np.outer(gain, gain) * variance
        self._move(gain * gap)

    def _move(self, shift: np.ndarray) -> None:
        x, y, turn = shift.tolist()
        self.pose = Pose2D(self.pose.position + Vec(x, y), wrap_angle(self.pose.heading + turn))
