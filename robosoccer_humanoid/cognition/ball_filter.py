"""The ball's Kalman filter. It works in the odometry's frame, which never jumps."""

import math

from robosoccer_core.ball_model import OpenGround
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.kalman import Covariance
from robosoccer_core.pose import Pose2D

_PROCESS_NOISE = 0.01  # (m/s)^2 a second
_SIGHTING_NOISE = (0.008, 0.02)  # m, and m for each m^2 of distance
_INITIAL_SPEED_VARIANCE = 1.0  # (m/s)^2
_MAX_SPEED = 2.5  # m/s
_GATE, _MOVING = 3.5, 2  # standard deviations of the position, and of the velocity
_MAX_GATE_VARIANCE = 0.1  # m^2
_OUTLIERS_TO_RESET = 3  # that agree with each other
_OUTLIER_TIMEOUT = 0.35  # s


class BallFilter:
    """Tracks the ball. A sighting far from the estimate counts only once others agree with it."""

    def __init__(self, deceleration: float) -> None:
        self._ground = OpenGround(deceleration)
        self._position = self._velocity = ZERO
        self._covariance = Covariance(0.0, 0.0)
        self._odometry, self._time = Pose2D(), 0.0
        self._outliers: list[tuple[float, Vec]] = []
        self.age = math.inf
        """Seconds since the ball was last seen."""

    @property
    def position(self) -> Vec:
        """The ball's position, in m, in the robot's frame."""
        return self._odometry.to_local(self._position)

    @property
    def velocity(self) -> Vec:
        """The ball's velocity, in m/s, in the robot's frame; zero if it is within the noise."""
        sure = self._velocity.length > _MOVING * math.sqrt(self._covariance.rate)
        return self._velocity.rotated(-self._odometry.heading) if sure else ZERO

    def after(self, seconds: float) -> Vec:
        """Returns where the ball will have rolled to in `seconds`, in the robot's frame."""
        return self._ground.at(self.position, self.velocity, seconds)[0]

    def forget(self) -> None:
        self.age = math.inf

    def update(self, time: float, odometry: Pose2D, seen: Vec | None) -> None:
        seconds, self._time, self._odometry = time - self._time, time, odometry
        if self.age < math.inf:
            rolled = self._ground.at(self._position, self._velocity, seconds)
            self._position, self._velocity = rolled
            self._covariance.predict(seconds, _PROCESS_NOISE)
            self.age += seconds
        if seen is not None:
            deviation = _SIGHTING_NOISE[0] + _SIGHTING_NOISE[1] * seen.dot(seen)
            self._add_sighting(odometry.to_world(seen), deviation**2)

    def _add_sighting(self, seen: Vec, noise: float) -> None:
        gate = _GATE * math.sqrt(min(self._covariance.position, _MAX_GATE_VARIANCE) + noise)
        if self.age == math.inf or (seen - self._position).length > gate:
            self._add_outlier(seen, noise)
        else:
            self._correct(seen, noise)
            self._velocity = self._velocity.limited(_MAX_SPEED)

    def _correct(self, seen: Vec, noise: float) -> None:
        error, (gain, rate_gain) = seen - self._position, self._covariance.update(noise)
        self._position += error * gain
        self._velocity += error * rate_gain
        self._outliers, self.age = [], 0.0

    def _add_outlier(self, seen: Vec, noise: float) -> None:
        if self._outliers:
            then, there = self._outliers[-1]
            seconds = self._time - then
            reach = _MAX_SPEED * seconds + _GATE * math.sqrt(noise)
            if seconds > _OUTLIER_TIMEOUT or there.distance(seen) > reach:
                self._outliers.clear()
        self._outliers.append((self._time, seen))
        if len(self._outliers) < _OUTLIERS_TO_RESET:
            return
        (then, self._position), *later = self._outliers
        self._velocity, self._covariance = ZERO, Covariance(noise, _INITIAL_SPEED_VARIANCE)
        for time, point in later:
            self._position += self._velocity * (time - then)
            self._covariance.predict(time - then, _PROCESS_NOISE)
            self._correct(point, noise)
            then = time
