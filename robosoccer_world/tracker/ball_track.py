"""Tracks the ball as it rolls, bounces, is kicked, carried and hidden."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from robosoccer_core.ball_model import BallModel
from robosoccer_core.geometry import ZERO, Vec, nearest_on_segment
from robosoccer_core.kalman import Covariance
from robosoccer_core.pitch import wall_distance
from robosoccer_core.settings import Settings
from robosoccer_core.world import ALL_ROBOTS, Ball, Robot
from robosoccer_world.tracker.noise_estimator import NoiseEstimator
from robosoccer_world.tracker.possession import Possession, carried_velocity

# Process noise: the variance that a second adds to the speed, (m/s)^2.
_NOISE_ROLLING = 0.002
_NOISE_TOUCHED = 0.5
_SPEED_VARIANCE = 9.0  # (m/s)^2
_BOUNCE_ERROR = 0.1  # share of a bounce's change of velocity that the model may get wrong
_GATE = 4.0  # standard deviations
_MARGIN = 0.03  # m outside the gate that a bump in the floor, or a crooked wall, explains
_MAX_SPEED = 4.0  # m/s, unless a robot is set to kick harder
_KICK_HEADROOM = 1.5  # times a robot's kick speed
_SAME_PLACE = 0.02  # m
_SIGHTINGS_AFTER_JUMP = 3
_TOUCHING = 0.015  # m between the ball and a robot
_OCCLUSION_RANGE = 0.15  # m around a robot in which it may hide the ball from a slanting view
_AT_REST = 0.02  # m/s
_MAX_INTERVAL = 0.5  # s between sightings that still tells of speed


class _Impact(NamedTuple):
    position: Vec  # of the ball
    outward: Vec  # from the robot, of length 1
    push: float  # m/s of the robot in that direction


class BallTrack:
    """A Kalman filter that trusts the rolling model, and so averages many frames.

    A sighting outside the gate makes it forget the velocity: at once if a robot could have
    struck the ball, and otherwise only when further sightings agree.
    """

    def __init__(self, settings: Settings) -> None:
        self.possession = Possession(settings)
        self._known = False
        self._position = self._velocity = ZERO
        self._covariance = Covariance(0.0, 0.0)
        self._age = 0.0
        self._missing = 0.0  # s unseen with no robot to hide it
        self._grip = ZERO  # the held ball in its holder's frame
        self._within_reach = False  # of a robot, at some time since the last sighting
        self._was_struck = False  # at the last sighting, so its velocity is half-known
        self._outliers: list[Vec] = []
        self.configure(settings)

    def configure(self, settings: Settings) -> None:
        self._settings = settings
        self.possession.configure(settings)
        self._model = BallModel(settings)
        self._noise_estimator = NoiseEstimator(settings.tracking.position_noise)
        self._contact = {r: settings.chassis(r).radius + settings.ball.radius for r in ALL_ROBOTS}
        hardest = max(settings.chassis(robot).kick_speed for robot in ALL_ROBOTS)
        self._max_speed = max(_MAX_SPEED, _KICK_HEADROOM * hardest)

    def update(self, seen: Vec | None, robots: Sequence[Robot], seconds: float) -> None:
        self._noise_estimator.add(seen, seconds)
        self._noise = self._noise_estimator.deviation**2
        if self._known:
            self._follow(seen, robots, seconds)
        elif seen is not None:
            self._start_at(seen)
        elif sensing := self.possession.sensing(robots):
            self._start_at(self.possession.mouth(sensing))
            self._age = self._settings.tracking.ball_timeout
        if self._known:
            self._update_holder(robots, seconds)

    def predicted(self, robots: Sequence[Robot], lead: float) -> Ball | None:
        """Returns the ball `lead` s from now, given the robots as they will be then."""
        if not self._known:
            return None
        if holder := self._holder_among(robots):
            position = holder.position + self._grip.rotated(holder.heading)
            velocity = carried_velocity(holder, position)
            return Ball(position, velocity, self._age, holder.uncertainty, holder.id, (position,))
        velocity = self._velocity if self._velocity.length > _AT_REST else ZERO
        position, velocity = self._model.at(self._position, velocity, lead)
        if lead and (impact := self._first_impact(self._position, position, robots)):
            position = impact.position
            velocity += impact.outward * max(impact.push - velocity.dot(impact.outward), 0.0)
        uncertainty = min(self._covariance.deviation(lead), self._settings.pitch.width)
        path = self._model.path(position, velocity)
        return Ball(position, velocity, self._age, uncertainty, None, path)

    def _follow(self, seen: Vec | None, robots: Sequence[Robot], seconds: float) -> None:
        before = self._position
        gap = self._predict(robots, seconds)
        if seen is None:
            self._outliers.clear()
        elif self._correct(seen, seconds):
            self._age = self._missing = 0.0
            self._within_reach = False
            self._outliers.clear()
            return
        free = self.possession.holder is None
        if free and (impact := self._first_impact(before, self._position, robots)):
            # Had it bounced away, it would be in view.
            self._position, self._velocity = impact.position, impact.outward * max(impact.push, 0.0)
        self._missing = 0.0 if gap < _OCCLUSION_RANGE else self._missing + seconds
        if self._missing > self._settings.tracking.ball_timeout:
            self._known = False

    def _predict(self, robots: Sequence[Robot], seconds: float) -> float:
        """Moves the estimate on, and returns the least gap to a robot on the way, m."""
        self._age += seconds
        before, velocity = self._position, self._velocity
        if holder := self._holder_among(robots):
            self._position = holder.position + self._grip.rotated(holder.heading)
            self._velocity = carried_velocity(holder, self._position)
            self._covariance = Covariance(self._noise, _NOISE_TOUCHED * seconds)
            gap = 0.0
        else:
            self._position, self._velocity = self._model.at(before, velocity, seconds)
            gap = self._gap(before, robots)
            if velocity.x * self._velocity.x < 0 or velocity.y * self._velocity.y < 0:
                error = _BOUNCE_ERROR * velocity.distance(self._velocity)
                self._covariance.add_impulse(error * error, 0.0)
        self._covariance.predict(seconds, _NOISE_TOUCHED if gap < _TOUCHING else _NOISE_ROLLING)
        self._within_reach |= gap < _OCCLUSION_RANGE
        return gap

    def _gap(self, before: Vec, robots: Sequence[Robot]) -> float:
        gap, rolled = math.inf, math.dist(before, self._position)
        for robot in robots:
            distance = math.dist(robot.position, self._position)
            if distance < self._contact[robot.id] + rolled:
                passed = nearest_on_segment(robot.position, before, self._position)
                distance = math.dist(robot.position, passed)
            gap = min(gap, distance - self._contact[robot.id])
        return gap

    def _correct(self, seen: Vec, seconds: float) -> bool:
        """Takes in a sighting, and returns whether it is believed."""
        error = seen - self._position
        gate = _GATE * math.sqrt(self._covariance.position + self._noise)
        outside_gate = error.length > gate
        if self._age > _MAX_INTERVAL + seconds and error.length > _MARGIN:
            return self._reacquire(seen, seconds)
        if outside_gate:
            near_wall = wall_distance(self._settings.pitch, seen) < _OCCLUSION_RANGE
            struck = self._within_reach or self._was_struck or near_wall
            reach = (self._max_speed + self._velocity.length) * self._age if struck else _MARGIN
            if error.length > gate + reach:
                return self._reacquire(seen, seconds)
        # A kick falls between two frames, so it takes the next one too to measure the speed.
        if outside_gate or self._was_struck:
            self._covariance.add_impulse(_SPEED_VARIANCE, self._age)
        self._was_struck = outside_gate
        gain, rate_gain = self._covariance.update(self._noise)
        self._position += error * gain
        self._velocity = (self._velocity + error * rate_gain).limited(self._max_speed)
        return True

    def _reacquire(self, seen: Vec, seconds: float) -> bool:
        """Restarts the track once several far sightings agree, and returns whether it did."""
        step = self._max_speed * seconds + _SAME_PLACE
        if self._outliers and self._outliers[-1].distance(seen) > step:
            self._outliers.clear()
        self._outliers.append(seen)
        rolled_there = self._position.distance(self._outliers[0]) < step + _OCCLUSION_RANGE
        if len(self._outliers) < (2 if rolled_there else _SIGHTINGS_AFTER_JUMP):
            return False
        moved = seen - self._outliers[-2]
        self._start_at(seen)
        if 0 < seconds < _MAX_INTERVAL and moved.length > _GATE * math.sqrt(self._noise):
            self._velocity = moved / seconds
        return True

    def _start_at(self, position: Vec) -> None:
        self._known, self._was_struck = True, False
        self._position, self._velocity = position, ZERO
        self._covariance = Covariance(self._noise, _SPEED_VARIANCE)
        self._age = self._missing = 0.0

    def _first_impact(self, start: Vec, end: Vec, robots: Sequence[Robot]) -> _Impact | None:
        """Returns where a ball that rolls from `start` to `end` first meets a robot."""
        impacts, way = [], math.dist(start, end)
        for robot in robots:
            # The mouth is the narrowest part, so a ball outside this circle may get past.
            centre, solid = robot.position, self.possession.reach[robot.id]
            if math.dist(centre, end) > solid + way:
                continue
            passed = nearest_on_segment(centre, start, end)
            miss = passed.distance(centre)
            leaving = passed == start and end.distance(centre) >= solid
            if miss < solid and not leaving:
                depth = min(math.sqrt(solid**2 - miss**2), passed.distance(start))
                outward = (passed - (end - start).unit() * depth - centre).unit()
                impacts.append(
                    _Impact(centre + outward * solid, outward, robot.velocity.dot(outward))
                )
        return min(impacts, key=lambda impact: impact.position.distance(start)) if impacts else None

    def _update_holder(self, robots: Sequence[Robot], seconds: float) -> None:
        possession = self.possession
        if holder := possession.decide(robots, self._position, self._velocity, self._age, seconds):
            if not possession.in_mouth(holder, self._position):
                self._position = possession.mouth(holder)
            self._grip = (self._position - holder.position).rotated(-holder.heading)

    def _holder_among(self, robots: Sequence[Robot]) -> Robot | None:
        holder = self.possession.holder
        return next((robot for robot in robots if robot.id == holder), None) if holder else None
