"""The ball, followed as it rolls, bounces, is kicked, carried and hidden."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from robosoccer_core.ball_model import BallModel
from robosoccer_core.geometry import ZERO, Vec, nearest_on_segment
from robosoccer_core.identity import RobotId
from robosoccer_core.kalman import Covariance
from robosoccer_core.pitch import wall_distance
from robosoccer_core.settings import Settings
from robosoccer_core.world import Ball, Robot
from robosoccer_world._everyone import EVERYONE
from robosoccer_world._jitter import Jitter
from robosoccer_world._possession import Possession, carried_velocity

# The variance that a second adds to the speed, (m/s)^2.
_AGILITY_ROLLING = 0.002
_AGILITY_TOUCHED = 0.5
_UNKNOWN_SPEED = 9.0  # (m/s)^2
_BOUNCE_DOUBT = 0.1  # share of a bounce's change of velocity that the model may get wrong
_GATE = 4.0  # standard deviations
_NUDGE = 0.03  # m outside the gate that a bump in the floor, or a crooked wall, explains
_FASTEST = 4.0  # m/s, unless a robot is set to kick harder
_SAME_PLACE = 0.02  # m
_SIGHTINGS_AFTER_JUMP = 3
_TOUCHING = 0.015  # m between the ball and a robot
_SHADOW = 0.15  # m around a robot in which it may hide the ball from a slanting view
_AT_REST = 0.02  # m/s
_LONGEST_STEP = 0.5  # s between sightings that still tells of speed


class _Impact(NamedTuple):
    position: Vec  # of the ball
    outward: Vec  # from the robot, of length 1
    push: float  # m/s of the robot in that direction


class BallTrack:
    """While the ball rolls freely the filter trusts the model, and so averages many frames.

    A sighting outside the gate makes it forget the velocity: at once if a robot could have
    struck the ball, and otherwise only when further sightings agree.
    """

    def __init__(self, settings: Settings, possession: Possession) -> None:
        self._possession = possession
        self._known = False
        self._position = self._velocity = ZERO
        self._covariance = Covariance(0.0, 0.0)
        self._age = 0.0
        self._missing = 0.0  # s unseen with no robot to hide it
        self._holder: RobotId | None = None
        self._grip = ZERO  # the held ball in its holder's frame
        self._within_reach = False  # of a robot, at some time since the last sighting
        self._jolted = False  # the last sighting was a surprise, so its velocity is half-known
        self._strays: list[Vec] = []
        self.configure(settings)

    def configure(self, settings: Settings) -> None:
        self._settings = settings
        self._model = BallModel(settings)
        self._jitter = Jitter(settings.tracking.position_noise)
        self._contact = {r: settings.chassis(r).radius + settings.ball.radius for r in EVERYONE}
        self._fastest = max(_FASTEST, *(1.5 * settings.chassis(r).kick_speed for r in EVERYONE))

    def update(self, seen: Vec | None, robots: Sequence[Robot], seconds: float) -> None:
        self._jitter.add(seen, seconds)
        self._noise = self._jitter.deviation**2
        if self._known:
            self._follow(seen, robots, seconds)
        elif seen is not None:
            self._start_at(seen)
        elif sensing := self._possession.sensing(robots):
            self._start_at(self._possession.mouth(sensing))
            self._age = self._settings.tracking.ball_timeout
        if self._known:
            self._take_hold(robots, seconds)

    def predicted(self, robots: Sequence[Robot], lead: float) -> Ball | None:
        """The ball `lead` from now, given the robots as they will be then."""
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
        gap = self._advance(robots, seconds)
        if seen is None:
            self._strays.clear()
        elif self._see(seen, seconds):
            self._age = self._missing = 0.0
            self._within_reach = False
            self._strays.clear()
            return
        if self._holder is None and (impact := self._first_impact(before, self._position, robots)):
            # Had it bounced away, it would be in view.
            self._position, self._velocity = impact.position, impact.outward * max(impact.push, 0.0)
        self._missing = 0.0 if gap < _SHADOW else self._missing + seconds
        if self._missing > self._settings.tracking.ball_timeout:
            self._known = False

    def _advance(self, robots: Sequence[Robot], seconds: float) -> float:
        """Returns how near the ball has come to touching a robot."""
        self._age += seconds
        before, velocity = self._position, self._velocity
        if holder := self._holder_among(robots):
            self._position = holder.position + self._grip.rotated(holder.heading)
            self._velocity = carried_velocity(holder, self._position)
            self._covariance = Covariance(self._noise, _AGILITY_TOUCHED * seconds)
            gap = 0.0
        else:
            self._position, self._velocity = self._model.at(before, velocity, seconds)
            gap = self._gap(before, robots)
            if velocity.x * self._velocity.x < 0 or velocity.y * self._velocity.y < 0:
                doubt = _BOUNCE_DOUBT * velocity.distance(self._velocity)
                self._covariance.jolt(doubt * doubt, 0.0)
        self._covariance.advance(seconds, _AGILITY_TOUCHED if gap < _TOUCHING else _AGILITY_ROLLING)
        self._within_reach |= gap < _SHADOW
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

    def _see(self, seen: Vec, seconds: float) -> bool:
        """Returns whether the sighting is believed."""
        error = seen - self._position
        gate = _GATE * math.sqrt(self._covariance.position + self._noise)
        surprise = error.length > gate
        if self._age > _LONGEST_STEP + seconds and error.length > _NUDGE:
            return self._see_elsewhere(seen, seconds)
        if surprise:
            near_wall = wall_distance(self._settings.pitch, seen) < _SHADOW
            struck = self._within_reach or self._jolted or near_wall
            reach = (self._fastest + self._velocity.length) * self._age if struck else _NUDGE
            if error.length > gate + reach:
                return self._see_elsewhere(seen, seconds)
        # A kick falls between two frames, so it takes the next one too to measure the speed.
        if surprise or self._jolted:
            self._covariance.jolt(_UNKNOWN_SPEED, self._age)
        self._jolted = surprise
        gain, rate_gain = self._covariance.measure(self._noise)
        self._position += error * gain
        self._velocity = (self._velocity + error * rate_gain).limited(self._fastest)
        return True

    def _see_elsewhere(self, seen: Vec, seconds: float) -> bool:
        """A ball that a person moved or struck, or something that only looks like the ball."""
        step = self._fastest * seconds + _SAME_PLACE
        if self._strays and self._strays[-1].distance(seen) > step:
            self._strays.clear()
        self._strays.append(seen)
        rolled_there = self._position.distance(self._strays[0]) < step + _SHADOW
        if len(self._strays) < (2 if rolled_there else _SIGHTINGS_AFTER_JUMP):
            return False
        moved = seen - self._strays[-2]
        self._start_at(seen)
        if 0 < seconds < _LONGEST_STEP and moved.length > _GATE * math.sqrt(self._noise):
            self._velocity = moved / seconds
        return True

    def _start_at(self, position: Vec) -> None:
        self._known, self._jolted = True, False
        self._position, self._velocity = position, ZERO
        self._covariance = Covariance(self._noise, _UNKNOWN_SPEED)
        self._age = self._missing = 0.0

    def _first_impact(self, start: Vec, end: Vec, robots: Sequence[Robot]) -> _Impact | None:
        """A ball does not roll through a robot, and a robot pushes it along."""
        impacts, way = [], math.dist(start, end)
        for robot in robots:
            # The mouth is the narrowest part, so a ball outside this circle may get past.
            centre, solid = robot.position, self._possession.reach(robot.id)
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

    def _take_hold(self, robots: Sequence[Robot], seconds: float) -> None:
        possession = self._possession
        holder = possession.decide(robots, self._position, self._velocity, self._age, seconds)
        self._holder = holder.id if holder else None
        if holder:
            if not possession.in_mouth(holder, self._position):
                self._position = possession.mouth(holder)
            self._grip = (self._position - holder.position).rotated(-holder.heading)

    def _holder_among(self, robots: Sequence[Robot]) -> Robot | None:
        if self._holder is None:
            return None
        return next((robot for robot in robots if robot.id == self._holder), None)
