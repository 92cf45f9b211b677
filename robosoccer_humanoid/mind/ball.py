"""The ball, followed in the odometry's frame, so that a jump in localisation does not move it."""

import math

from robosoccer_core.ball_model import OpenGround
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.kalman import Covariance
from robosoccer_humanoid.mind.interface import Pose

_AGILITY = 0.01  # (m/s)^2 a second
_UNKNOWN_SPEED = 1.0  # (m/s)^2
_GATE = 3.5  # standard deviations
_FASTEST = 2.5  # m/s
_SIGHTINGS_AFTER_JUMP = 3
_STRAY_LIFE = 0.35  # s


class BallFilter:
    """A sighting far from the estimate is believed only once others agree with it."""

    def __init__(self, deceleration: float) -> None:
        self._ground = OpenGround(deceleration)
        self._position = self._velocity = ZERO
        self._covariance = Covariance(0.0, 0.0)
        self._odometry, self._time = Pose(), 0.0
        self._strays: list[tuple[float, Vec]] = []
        self.age = math.inf
        """Seconds since the ball was last seen."""

    @property
    def position(self) -> Vec:
        """In the robot's frame, as is `velocity`."""
        return self._odometry.to_inner(self._position)

    @property
    def velocity(self) -> Vec:
        """Zero unless it stands out from the noise."""
        sure = self._velocity.length > 2 * math.sqrt(self._covariance.rate)
        return self._velocity.rotated(-self._odometry.heading) if sure else ZERO

    def after(self, seconds: float) -> Vec:
        return self._ground.at(self.position, self.velocity, seconds)[0]

    def forget(self) -> None:
        self.age = math.inf

    def update(self, time: float, odometry: Pose, seen: Vec | None) -> None:
        seconds, self._time, self._odometry = time - self._time, time, odometry
        if self.age < math.inf:
            self._position, self._velocity = self._ground.at(
                self._position, self._velocity, seconds
            )
            self._covariance.predict(seconds, _AGILITY)
            self.age += seconds
        if seen is not None:
            self._see(odometry.to_outer(seen), (0.008 + 0.02 * seen.dot(seen)) ** 2)

    def _see(self, seen: Vec, noise: float) -> None:
        error = seen - self._position
        gate = _GATE * math.sqrt(min(self._covariance.position, 0.1) + noise)
        if self.age == math.inf or error.length > gate:
            self._see_elsewhere(seen, noise)
            return
        gain, rate_gain = self._covariance.update(noise)
        self._position += error * gain
        self._velocity = (self._velocity + error * rate_gain).limited(_FASTEST)
        self._strays.clear()
        self.age = 0.0

    def _see_elsewhere(self, seen: Vec, noise: float) -> None:
        if self._strays:
            then, there = self._strays[-1]
            seconds = self._time - then
            reach = _FASTEST * seconds + _GATE * math.sqrt(noise)
            if seconds > _STRAY_LIFE or there.distance(seen) > reach:
                self._strays.clear()
        self._strays.append((self._time, seen))
        if len(self._strays) < _SIGHTINGS_AFTER_JUMP:
            return
        (then, self._position), *later = self._strays
        self._velocity, self._covariance = ZERO, Covariance(noise, _UNKNOWN_SPEED)
        for time, point in later:
            self._position += self._velocity * (time - then)
            self._covariance.predict(time - then, _AGILITY)
            gain, rate_gain = self._covariance.update(noise)
            error, then = point - self._position, time
            self._position += error * gain
            self._velocity += error * rate_gain
        self._strays.clear()
        self.age = 0.0
