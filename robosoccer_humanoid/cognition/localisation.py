"""Self-localisation: a Rao-Blackwellised filter of sampled headings and Gaussian positions."""

import cmath
import math
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition import field
from robosoccer_humanoid.cognition._particles import Array, Particles, sighting_noise
from robosoccer_humanoid.cognition.interface import Percepts

PARTICLES = 200
RESAMPLING_PERIOD = 0.1  # s

_POSTS, _CORNERS, _SPOTS = (
    np.array([complex(*point) for point in points])
    for points in (field.POSTS, field.CORNERS, field.SPOTS)
)
_MAX_CORNERS = 2  # of a picture
_MIN_LINE_LENGTH = 0.4  # m; shorter pieces may be chords of the centre circle
_LINE_NOISE = (0.04, 0.02)  # rad, and more for each of its lengths that a line is away
_SAME_SPOT = 0.3  # m between two sightings
_HEADING_VARIANCE = (0.0004, 0.01, 0.008)  # rad^2 a second, a metre walked and a radian turned
_STILL, _STILL_NOISE = 0.01, 0.25  # m/s and rad/s, below which that share of time adds noise
_FALL_TURNS, _FALL_SHIFT = (0.5, 0.5, math.pi), 0.15  # deviations in rad, and in m
_CENTRE = 1.0  # m around the centre spot in which a fall leaves the two ends alike

_LOST_BELOW = 0.7  # share of the weight in the best cluster
_POST_MEMORY = 4.0  # s of sightings from which a lost robot finds itself
_DOUBT_MISFITS, _SEARCH_MISFITS = (2, 0.2), (5, 0.3)  # unexplained posts: a count, and a share
_SEARCH_PERIOD = 0.5  # s
_SEARCH_POSTS = 10  # about how many sightings a search uses
_SEARCH_HEADINGS = np.linspace(-math.pi, math.pi, 360, endpoint=False)
_MIN_EXPLAINED, _MIN_IMPROVEMENT = 0.7, 0.2  # shares of those that a pose must explain
_CLEARLY_NEARER = 3  # times nearer to the last estimate than its mirror image


class _Sighting(NamedTuple):
    time: float
    post: Vec  # in the odometry's frame
    explained: bool


class Localiser:
    """Estimates the pose. Posts and spots correct all of it; lines and corners, the heading."""

    def __init__(self, random: np.random.Generator, keeps_goal: bool = False) -> None:
        self._random, self._keeps_goal = random, keeps_goal
        self._odometry: Pose2D | None = None
        self._time = self._resampled_at = self._searched_at = -math.inf
        self._posts: deque[_Sighting] = deque()
        self._spot: Vec | None = None
        self.confused = False
        """The estimate may be mirrored, and only the goalie's ball can tell."""
        self.start_at([Pose2D(Vec(-field.HALF_LENGTH / 2, 0.0))])
        self._placed = False  # until then, all it knows is that it is in its own half

    @property
    def lost(self) -> bool:
        """Whether the particles do not agree on one pose."""
        return not self._placed or self._share < _LOST_BELOW

    @property
    def doubtful(self) -> bool:
        """Whether the robot is lost, or has lately seen posts where it expects none."""
        return self.lost or self._has_misfits(*_DOUBT_MISFITS)

    def _has_misfits(self, count: int, share: float) -> bool:
        misfits = sum(not sighting.explained for sighting in self._posts)
        return misfits >= max(count, share * len(self._posts))

    @property
    def particles(self) -> Array:
        """A row of x and y in m and heading in rad for each particle, in the team's frame."""
        position, heading = self._particles.position, self._particles.heading
        return np.column_stack([position.real, position.imag, heading])

    def start_at(self, poses: Sequence[Pose2D], deviation: float = 0.2) -> None:
        """Resets the particles to these poses, give or take `deviation` m."""
        position = np.resize([complex(*pose.position) for pose in poses], PARTICLES)
        heading = np.resize([float(pose.heading) for pose in poses], PARTICLES)
        heading += self._random.normal(0.0, deviation / 2, PARTICLES)
        self._particles = Particles.at(position, heading, deviation)
        self._placed, self.confused = True, False
        self._posts.clear()
        self.pose, self._share = self._particles.best()

    def after_fall(self) -> None:
        """Spreads the particles. Most falls turn a robot a little, and some any way at all."""
        spread = np.resize(_FALL_TURNS, PARTICLES)
        self._particles.heading += self._random.normal(0.0, spread)
        self._particles.size += _FALL_SHIFT**2
        self._posts.clear()
        self.confused |= self.pose.position.length < _CENTRE
        self.pose, self._share = self._particles.best()

    def mirror(self) -> None:
        self._particles.mirror()
        self.pose = self.pose.mirrored()

    def update(self, time: float, odometry: Pose2D, percepts: Percepts) -> None:
        if self._odometry is not None:
            self._move(odometry.relative_to(self._odometry), time - self._time)
        self._time, self._odometry = time, odometry
        while self._posts and self._posts[0].time < time - _POST_MEMORY:
            self._posts.popleft()
        particles = self._particles
        _observe_lines(particles, percepts)
        for post in percepts.posts:
            explained = particles.observe_point(complex(*post), _POSTS, corrects=True)
            fits = self._placed and particles.weight @ explained > particles.weight.sum() / 2
            self._posts.append(_Sighting(time, odometry.to_world(post), bool(fits)))
        for corner in percepts.corners[:_MAX_CORNERS]:
            particles.observe_point(complex(*corner), _CORNERS, corrects=False)
        if percepts.spot:
            self._observe_spot(percepts.spot, odometry.to_world(percepts.spot))
        due = percepts.posts and time - self._searched_at > _SEARCH_PERIOD
        if due and self._has_misfits(*_SEARCH_MISFITS):
            self._search(odometry, percepts)
        self.pose, self._share = self._particles.best()
        if self._keeps_goal and self.pose.position.x > _CENTRE:
            self.mirror()
        self.confused &= not self._keeps_goal
        if time - self._resampled_at >= RESAMPLING_PERIOD - 1e-6:
            self._particles = self._particles.resampled(PARTICLES, self._random)
            self._resampled_at = time

    def _move(self, step: Pose2D, seconds: float) -> None:
        if step.position.length + abs(step.heading) < _STILL * seconds:
            seconds *= _STILL_NOISE  # needless variance lets a false post carry the estimate away
        idle, walking, turning = _HEADING_VARIANCE
        variance = idle * seconds + walking * step.position.length + turning * abs(step.heading)
        self._particles.move(step, seconds, self._random.normal(0.0, variance**0.5, PARTICLES))

    def _observe_spot(self, seen: Vec, by_odometry: Vec) -> None:
        """Uses a spot that is seen twice in a row, since any white speck passes for one once."""
        last, self._spot = self._spot, by_odometry
        if last and last.distance(by_odometry) < _SAME_SPOT:
            self._particles.observe_point(complex(*seen), _SPOTS, corrects=True)

    def _search(self, odometry: Pose2D, percepts: Percepts) -> None:
        """Relocalises: scores every pose that fits the newest post against the recent ones."""
        self._searched_at = self._time
        first_misfit = next(i for i, sighting in enumerate(self._posts) if not sighting.explained)
        recent = list(self._posts)[first_misfit:]
        recent = recent[:: -max(len(recent) // _SEARCH_POSTS, 1)]
        newest, *others = (complex(*odometry.to_local(sighting.post)) for sighting in recent)
        found = _poses_that_see(newest)
        if not len(found.heading):
            return
        _observe_lines(found, percepts)
        fits = [found.observe_point(post, _POSTS, corrects=True) for post in others]
        so_far = np.mean([sighting.explained for sighting in recent])
        if np.mean(fits, 0)[found.weight.argmax()] < max(_MIN_EXPLAINED, so_far + _MIN_IMPROVEMENT):
            return
        self._particles = found.resampled(PARTICLES, self._random)
        self._posts = deque(sighting._replace(explained=True) for sighting in reversed(recent))
        self._choose_end()

    def _choose_end(self) -> None:
        """Keeps the pose or its mirror image, whichever is nearer to the last estimate."""
        pose, _ = self._particles.best()
        if self._placed:
            as_found, mirrored = (_distance(self.pose, each) for each in (pose, pose.mirrored()))
            self.confused |= min(as_found, mirrored) > max(as_found, mirrored) / _CLEARLY_NEARER
        else:
            as_found, mirrored = pose.position.x, -pose.position.x
        if mirrored < as_found:
            self._particles.mirror()
        self._placed = True


def _observe_lines(particles: Particles, percepts: Percepts) -> None:
    for start, end in percepts.lines:
        length = start.distance(end)
        if length > _MIN_LINE_LENGTH:
            deviation = _LINE_NOISE[0] + _LINE_NOISE[1] * max(start.length, end.length) / length
            particles.observe_line((end - start).angle, deviation)


def _poses_that_see(post: complex) -> Particles:
    """Returns the poses from which `post` is one of the far goal's. The rest are mirror images."""
    heading = np.tile(_SEARCH_HEADINGS, 2)
    posts = _POSTS[_POSTS.real > 0].repeat(len(_SEARCH_HEADINGS))
    position = posts - abs(post) * np.exp(1j * (heading + cmath.phase(post)))
    on_carpet = (abs(position.real) < field.CARPET.x) & (abs(position.imag) < field.CARPET.y)
    return Particles.at(position[on_carpet], heading[on_carpet], sighting_noise(abs(post))[0])


def _distance(one: Pose2D, other: Pose2D) -> float:
    turn = abs(wrap_angle(one.heading - other.heading))
    return one.position.distance(other.position) + turn / 2
