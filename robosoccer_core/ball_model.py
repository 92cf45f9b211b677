"""Where a free ball rolls: it slows evenly, bounces off walls and posts, and stays in a goal."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.settings import Settings
from robosoccer_core.world import PATH_STEP

LONGEST_PATH = 5.0
"""Seconds of a long roll that `BallModel.path` covers."""

_MAX_BOUNCES = 16
_AT_REST = 1e-6  # m/s

_new = tuple.__new__
_Contact = tuple[float, float, float]
_NO_CONTACT = (math.inf, 0.0, 0.0)


class _Run(NamedTuple):
    """A straight stretch between two bounces."""

    x: float
    y: float
    dx: float  # with dy, a unit vector
    dy: float
    speed: float
    seconds: float


class BallModel:
    """Predicts a free ball. A wall scales the speed into it by `ball.restitution`."""

    def __init__(self, settings: Settings) -> None:
        pitch, ball = settings.pitch, settings.ball
        self._deceleration = ball.deceleration
        self._restitution = ball.restitution
        self._radius = ball.radius
        self._line = pitch.length / 2
        self._post = pitch.goal_width / 2
        # How far the ball's centre can go.
        self._end = self._line - ball.radius
        self._side = pitch.width / 2 - ball.radius
        self._back = self._end + pitch.goal_depth
        self._corner_walls = pitch.corner_walls

    def at(self, position: Vec, velocity: Vec, seconds: float) -> tuple[Vec, Vec]:
        """Returns the ball's position in m and velocity in m/s, `seconds` later."""
        if seconds <= 0:
            return position, velocity
        for run in self._runs(position, velocity):
            if seconds < run.seconds:
                break
            seconds -= run.seconds
        x, y, dx, dy, speed, _ = run
        if not speed:
            return _new(Vec, (x, y)), ZERO
        left = speed - self._deceleration * seconds
        rolled = (speed + left) / 2 * seconds
        return _new(Vec, (x + dx * rolled, y + dy * rolled)), _new(Vec, (dx * left, dy * left))

    def path(self, position: Vec, velocity: Vec) -> tuple[Vec, ...]:
        """Returns the ball's position every `PATH_STEP` s from now, until it stops."""
        points: list[Vec] = []
        half_deceleration = self._deceleration / 2
        room = round(LONGEST_PATH / PATH_STEP) + 1
        time = 0.0  # of the next point, since the start of the run
        for x, y, dx, dy, speed, lasts in self._runs(position, velocity):
            if not speed:
                points.append(_new(Vec, (x, y)))
                break
            while time < lasts and len(points) < room:
                rolled = (speed - half_deceleration * time) * time
                points.append(_new(Vec, (x + dx * rolled, y + dy * rolled)))
                time += PATH_STEP
            time -= lasts
        return tuple(points[:room])

    def _runs(self, position: Vec, velocity: Vec) -> Iterator[_Run]:
        """Yields the roll, bounce by bounce. The last run stands still for ever."""
        (x, y), (vx, vy) = position, velocity
        for _ in range(_MAX_BOUNCES):
            speed = math.hypot(vx, vy)
            if not speed > _AT_REST:
                break
            dx, dy = vx / speed, vy / speed
            reach = speed * speed / (2 * self._deceleration)
            free, nx, ny = self._next_contact(x, y, dx, dy)
            rolled = min(free, reach)
            left = math.sqrt(2 * self._deceleration * (reach - rolled))
            yield _new(_Run, (x, y, dx, dy, speed, (speed - left) / self._deceleration))
            x, y = x + dx * rolled, y + dy * rolled
            if not (nx or ny):
                break
            rebound = (1 + self._restitution) * (dx * nx + dy * ny)
            vx, vy = left * (dx - rebound * nx), left * (dy - rebound * ny)
        yield _new(_Run, (x, y, 0.0, 0.0, 0.0, math.inf))

    def _next_contact(self, x: float, y: float, dx: float, dy: float) -> _Contact:
        """Returns the free way in m, and the normal of what ends it; zero for a goal's back."""
        in_mouth = abs(x) > self._end and abs(y) < self._post
        if in_mouth and x * dx >= 0:
            return self._contact_in_goal(x, y, dx, dy)
        to_side = _distance_to_limit(y, dy, self._side)
        to_end = _distance_to_limit(x, dx, self._end)
        if self._corner_walls:
            contact = self._corner_contact(Vec(x, y), Vec(dx, dy))
            if contact[0] < min(to_side, to_end):
                return contact
        if to_side <= to_end:
            return to_side, 0.0, 1.0
        if abs(y + dy * to_end) >= self._post:
            return to_end, 1.0, 0.0
        further, nx, ny = self._contact_in_goal(x + dx * to_end, y + dy * to_end, dx, dy)
        return to_end + further, nx, ny

    def _corner_contact(self, start: Vec, direction: Vec) -> _Contact:
        first = _NO_CONTACT
        for wall in self._corner_walls:
            if (closing := -wall.normal.dot(direction)) > 0:
                free = max((wall.distance(start) - self._radius) / closing, 0.0)
                if free or abs(start.y) >= self._post:  # a wall's line may run on through a goal
                    first = min(first, (free, *wall.normal))
        return first

    def _contact_in_goal(self, x: float, y: float, dx: float, dy: float) -> _Contact:
        for post in (math.copysign(self._post, y), -math.copysign(self._post, y)):
            px, py = math.copysign(self._line, x) - x, post - y
            along, across = px * dx + py * dy, px * dy - py * dx
            if along > 0 and abs(across) < self._radius:
                free = max(along - math.sqrt(self._radius**2 - across**2), 0.0)
                normal = Vec(px - dx * free, py - dy * free).unit()
                if abs(x + dx * free) <= self._line:
                    return free, normal.x, normal.y
        to_back = _distance_to_limit(x, dx, self._back)
        to_side = _distance_to_limit(y, dy, self._post - self._radius)
        return (to_side, 0.0, 1.0) if to_side < to_back else (to_back, 0.0, 0.0)


class OpenGround(BallModel):
    """Predicts a ball with no walls to bounce off, so its positions may be in any frame."""

    def __init__(self, deceleration: float) -> None:
        self._deceleration = deceleration

    def _next_contact(self, x: float, y: float, dx: float, dy: float) -> _Contact:
        return _NO_CONTACT


def _distance_to_limit(start: float, slope: float, limit: float) -> float:
    """Returns the way along a line until the coordinate reaches plus or minus `limit`."""
    return max((math.copysign(limit, slope) - start) / slope, 0.0) if slope else math.inf
