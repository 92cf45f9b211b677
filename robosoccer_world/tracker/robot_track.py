"""Tracks one robot from frame to frame."""

import math

from robosoccer_core.detections import RobotDetection
from robosoccer_core.geometry import Vec, clamp, wrap_angle
from robosoccer_core.identity import RobotId
from robosoccer_core.kalman import Covariance
from robosoccer_core.link import response_lag
from robosoccer_core.settings import Settings
from robosoccer_core.world import Robot
from robosoccer_world.tracker.command_history import STILL, CommandHistory, Motion

# The variance that a second adds to the speed, (m/s)^2, and to the spin, (rad/s)^2.
_PROCESS_NOISE = (0.4, 50.0)
_PROCESS_NOISE_COMMANDED = (0.08, 8.0)
_SPEED_VARIANCE = 1.0  # (m/s)^2
_SPIN_VARIANCE = 25.0  # (rad/s)^2
_GATE = 4.0  # standard deviations
_GATE_MARGIN = 0.04  # m outside the gate that a collision explains
_HEADING_GATE_MARGIN = 0.4  # rad, likewise
_SAME_PLACE = 0.3  # m between two sightings that confirm a jump
_MAX_COAST = 0.3  # s that an unseen robot is taken to keep moving


class RobotTrack:
    """A Kalman filter for the drift: how the robot's velocity differs from what was commanded.

    So a command shows at once, and yet a robot that is blocked, pushed or deaf is followed. For
    somebody else's robot, the drift is all there is.
    """

    def __init__(self, robot: RobotId, seen: RobotDetection, settings: Settings) -> None:
        self.sightings = 1
        self.misreadings = 0  # frames in a row that its plate named another robot
        self.shown = seen.id.number  # by its plate, when it was last matched
        self.configure(robot, settings)
        self._wheels = STILL
        self._start_at(seen)

    def _start_at(self, seen: RobotDetection) -> None:
        self.position, self.heading = seen.position, wrap_angle(seen.heading)
        self.age = 0.0
        self._drift = STILL
        self._position_covariance = Covariance(self._position_noise, _SPEED_VARIANCE)
        self._heading_covariance = Covariance(self._heading_noise, _SPIN_VARIANCE)
        self.outlier: Vec | None = None  # a far sighting in the last frame, not yet believed
        self._heading_outlier = False

    def configure(self, robot: RobotId, settings: Settings) -> None:
        self.id = robot
        chassis = settings.chassis(robot)
        link = settings.robots.get(str(robot))
        self._lag = response_lag(link) if link else chassis.motor_lag
        self._pitch, self._front = settings.pitch, chassis.front
        self._limits = self._pitch.length / 2 - self._front, self._pitch.width / 2 - self._front
        self._delay = settings.tracking.command_delay
        self._position_noise = settings.tracking.position_noise**2
        self._heading_noise = settings.tracking.heading_noise**2

    def predict(self, now: float, seconds: float, history: CommandHistory | None) -> None:
        """Moves the estimate over the `seconds` that end at `now`."""
        moving = clamp(_MAX_COAST - self.age, 0.0, seconds)
        self.position, self.heading, self._wheels = self._moved(now - seconds, moving, history)
        if not moving and seconds:
            self._drift = self._wheels = STILL
        speed_noise, spin_noise = _PROCESS_NOISE_COMMANDED if history else _PROCESS_NOISE
        self._position_covariance.predict(seconds, speed_noise)
        self._heading_covariance.predict(seconds, spin_noise)
        self.age += seconds

    def update(self, seen: RobotDetection) -> None:
        """Takes in a sighting. One that is far off counts only if the next agrees with it."""
        (x, y), (seen_x, seen_y) = self.position, seen.position
        error_x, error_y = seen_x - x, seen_y - y
        gate = _GATE * math.sqrt(self._position_covariance.position + self._position_noise)
        error = math.hypot(error_x, error_y)
        if error > gate + _GATE_MARGIN:
            if self.outlier is not None and self.outlier.distance(seen.position) < _SAME_PLACE:
                self._start_at(seen)
            else:
                self.outlier = seen.position
            return
        if self.age > _MAX_COAST:
            self._start_at(seen)
            return
        if error > gate:
            self._position_covariance.add_impulse(_SPEED_VARIANCE, self.age)
        gain, rate_gain = self._position_covariance.update(self._position_noise)
        self.position = Vec(x + gain * error_x, y + gain * error_y)
        drift_x, drift_y, _ = self._drift
        spin_drift = self._correct_heading(seen.heading)
        self._drift = (drift_x + rate_gain * error_x, drift_y + rate_gain * error_y, spin_drift)
        self.age, self.outlier = 0.0, None
        self.sightings += 1

    def present(self) -> Robot:
        return self._robot(self.position, self.heading, self._wheels, 0.0)

    def predicted(self, now: float, history: CommandHistory | None) -> Robot:
        """Returns the robot when a command that answers this frame takes effect."""
        seconds = self._delay if self.age <= _MAX_COAST else 0.0
        return self._robot(*self._moved(now, seconds, history), self._delay)

    def _correct_heading(self, heading: float) -> float:
        """Returns the spin's drift. A plate that is read backwards once is ignored."""
        error = wrap_angle(heading - self.heading)
        gate = _GATE * math.sqrt(self._heading_covariance.position + self._heading_noise)
        if abs(error) > gate + _HEADING_GATE_MARGIN:
            self._heading_outlier = not self._heading_outlier
            if self._heading_outlier:
                return self._drift[2]
            self.heading = wrap_angle(heading)
            self._heading_covariance = Covariance(self._heading_noise, _SPIN_VARIANCE)
            return 0.0
        self._heading_outlier = False
        if abs(error) > gate:
            self._heading_covariance.add_impulse(_SPIN_VARIANCE, self.age)
        gain, rate_gain = self._heading_covariance.update(self._heading_noise)
        self.heading = wrap_angle(self.heading + gain * error)
        return self._drift[2] + rate_gain * error

    def _moved(
        self, start: float, seconds: float, history: CommandHistory | None
    ) -> tuple[Vec, float, Motion]:
        old_x, old_y = self.position
        drift_x, drift_y, drift_spin = self._drift
        x, y = old_x + drift_x * seconds, old_y + drift_y * seconds
        heading, wheels = self.heading + drift_spin * seconds, STILL
        if history is not None:
            start -= self._delay
            (ahead, aside, turn), wheels = history.follow(
                self._wheels, start, start + seconds, self._lag
            )
            cos, sin = math.cos(self.heading), math.sin(self.heading)
            x += ahead * cos - aside * sin
            y += ahead * sin + aside * cos
            heading += turn
        # A robot may be seen beyond a wall, but is never predicted further into one.
        limit_x, limit_y = self._limits
        if abs(x) > limit_x and abs(x) > abs(old_x):
            x = math.copysign(max(limit_x, abs(old_x)), x)
        if abs(y) > limit_y and abs(y) > abs(old_y):
            y = math.copysign(max(limit_y, abs(old_y)), y)
        for wall in self._pitch.corner_walls:
            depth = min(self._front, wall.distance(self.position)) - wall.distance(Vec(x, y))
            x, y = Vec(x, y) + wall.normal * max(depth, 0.0)
        return Vec(x, y), wrap_angle(heading), wheels

    def _robot(self, position: Vec, heading: float, wheels: Motion, lead: float) -> Robot:
        (forward, left, spin), (drift_x, drift_y, drift_spin) = wheels, self._drift
        cos, sin = math.cos(heading), math.sin(heading)
        velocity = Vec(forward * cos - left * sin + drift_x, forward * sin + left * cos + drift_y)
        uncertainty = self._position_covariance.deviation(lead)
        return Robot(self.id, position, heading, velocity, spin + drift_spin, self.age, uncertainty)
