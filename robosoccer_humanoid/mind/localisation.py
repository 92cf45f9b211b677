"""Where the robot is: a Rao-Blackwellised filter of sampled headings and Gaussian positions."""

import cmath
import math
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_humanoid.mind import field
from robosoccer_humanoid.mind._hypotheses import Array, Hypotheses, sighting_noise
from robosoccer_humanoid.mind.interface import Percepts, Pose

HYPOTHESES = 200
RESAMPLING_PERIOD = 0.1  # s

_POSTS, _CORNERS, _SPOTS = (
    np.array([complex(*point) for point in points])
    for points in (field.POSTS, field.CORNERS, field.SPOTS)
)
_SHORTEST_LINE = 0.4  # m; shorter pieces may be chords of the centre circle
_MEMORY = 4.0  # s of sightings from which a lost robot finds itself
_LEAST_MISFITS = 5
_SEARCHED_HEADINGS = np.linspace(-math.pi, math.pi, 360, endpoint=False)
_STILL = 0.01  # m/s and rad/s
_CENTRE = 1.0  # m around the centre spot in which a fall leaves the two ends alike


class _Sighting(NamedTuple):
    time: float
    post: Vec  # in the odometry's frame
    explained: bool


class Localiser:
    """Posts and spots correct position and heading. Lines and corners only weigh headings."""

    def __init__(self, random: np.random.Generator, keeps_goal: bool = False) -> None:
        self._random, self._keeps_goal = random, keeps_goal
        self._odometry: Pose | None = None
        self._time = self._resampled_at = self._searched_at = -math.inf
        self._posts: deque[_Sighting] = deque()
        self._spot: Vec | None = None
        self.confused = False
        """It may be mirrored, and only the goalie's ball can tell."""
        self.start_at([Pose(Vec(-field.HALF_LENGTH / 2, 0.0))])
        self._placed = False  # until then, all it knows is that it is in its own half

    @property
    def lost(self) -> bool:
        return not self._placed or self._share < 0.7

    @property
    def doubtful(self) -> bool:
        """It is lost, or has lately seen posts where it expects none."""
        return self.lost or self._misfits >= max(2, 0.2 * len(self._posts))

    @property
    def _misfits(self) -> int:
        return sum(not sighting.explained for sighting in self._posts)

    @property
    def particles(self) -> Array:
        """A row of x, y and heading for each hypothesis."""
        guesses = self._guesses
        return np.column_stack([guesses.position.real, guesses.position.imag, guesses.heading])

    def start_at(self, poses: Sequence[Pose], deviation: float = 0.2) -> None:
        """The robot has been put down at one of these, give or take."""
        position = np.resize([complex(*pose.position) for pose in poses], HYPOTHESES)
        heading = np.resize([float(pose.heading) for pose in poses], HYPOTHESES)
        heading += self._random.normal(0.0, deviation / 2, HYPOTHESES)
        self._guesses = Hypotheses.at(position, heading, deviation)
        self._placed, self.confused = True, False
        self._posts.clear()
        self.pose, self._share = self._guesses.best()

    def after_fall(self) -> None:
        """Most falls turn a robot a little, and some turn it any way at all."""
        spread = np.resize([0.5, 0.5, math.pi], HYPOTHESES)
        self._guesses.heading += self._random.normal(0.0, spread)
        self._guesses.size += 0.15**2
        self._posts.clear()
        self.confused |= self.pose.position.length < _CENTRE
        self.pose, self._share = self._guesses.best()

    def mirror(self) -> None:
        self._guesses.mirror()
        self.pose = self.pose.mirrored()

    def update(self, time: float, odometry: Pose, percepts: Percepts) -> None:
        if self._odometry is not None:
            self._move(odometry.since(self._odometry), time - self._time)
        self._time, self._odometry = time, odometry
        while self._posts and self._posts[0].time < time - _MEMORY:
            self._posts.popleft()
        guesses = self._guesses
        _see_lines(guesses, percepts)
        for post in percepts.posts:
            explained = guesses.see_point(complex(*post), _POSTS, corrects=True)
            fits = self._placed and guesses.weight @ explained > guesses.weight.sum() / 2
            self._posts.append(_Sighting(time, odometry.to_outer(post), bool(fits)))
        for corner in percepts.corners[:2]:
            guesses.see_point(complex(*corner), _CORNERS, corrects=False)
        if percepts.spot:
            self._see_spot(percepts.spot, odometry.to_outer(percepts.spot))
        if percepts.posts and self._posts_disagree():
            self._search(odometry, percepts)
        self.pose, self._share = self._guesses.best()
        if self._keeps_goal and self.pose.position.x > _CENTRE:
            self.mirror()
        self.confused &= not self._keeps_goal
        if time - self._resampled_at >= RESAMPLING_PERIOD - 1e-6:
            self._guesses = self._guesses.resampled(HYPOTHESES, self._random)
            self._resampled_at = time

    def _move(self, step: Pose, seconds: float) -> None:
        if step.position.length + abs(step.heading) < _STILL * seconds:
            seconds /= 4  # doubt that grows for nothing lets a phantom carry the estimate away
        variance = 0.0004 * seconds + 0.01 * step.position.length + 0.008 * abs(step.heading)
        self._guesses.move(step, seconds, self._random.normal(0.0, variance**0.5, HYPOTHESES))

    def _see_spot(self, seen: Vec, by_odometry: Vec) -> None:
        """Any white speck passes for a spot once, so it takes two sightings in a row."""
        last, self._spot = self._spot, by_odometry
        if last and last.distance(by_odometry) < 0.3:
            self._guesses.see_point(complex(*seen), _SPOTS, corrects=True)

    def _posts_disagree(self) -> bool:
        enough = self._misfits >= max(_LEAST_MISFITS, 0.3 * len(self._posts))
        return enough and self._time - self._searched_at > 0.5

    def _search(self, odometry: Pose, percepts: Percepts) -> None:
        """Tries every pose from which the newest post is a post, against those seen lately."""
        self._searched_at = self._time
        first_misfit = next(i for i, sighting in enumerate(self._posts) if not sighting.explained)
        recent = list(self._posts)[first_misfit:]
        recent = recent[:: -max(len(recent) // 10, 1)]
        newest, *others = (complex(*odometry.to_inner(sighting.post)) for sighting in recent)
        found = _poses_that_see(newest)
        if not len(found.heading):
            return
        _see_lines(found, percepts)
        explained = np.mean([found.see_point(post, _POSTS, corrects=True) for post in others], 0)
        so_far = np.mean([sighting.explained for sighting in recent])
        if explained[found.weight.argmax()] < max(0.7, so_far + 0.2):
            return
        self._guesses = found.resampled(HYPOTHESES, self._random)
        self._posts = deque(sighting._replace(explained=True) for sighting in reversed(recent))
        self._choose_end()

    def _choose_end(self) -> None:
        """Of a pose and its mirror image, the one more like the last belief."""
        pose, _ = self._guesses.best()
        if self._placed:
            as_found, mirrored = (_unlikeness(self.pose, each) for each in (pose, pose.mirrored()))
            self.confused |= min(as_found, mirrored) > max(as_found, mirrored) / 3
        else:
            as_found, mirrored = pose.position.x, -pose.position.x
        if mirrored < as_found:
            self._guesses.mirror()
        self._placed = True


def _see_lines(guesses: Hypotheses, percepts: Percepts) -> None:
    for start, end in percepts.lines:
        length = start.distance(end)
        if length > _SHORTEST_LINE:
            farthest = max(start.length, end.length)
            guesses.see_line((end - start).angle, 0.04 + 0.02 * farthest / length)


def _poses_that_see(post: complex) -> Hypotheses:
    """Only at one end, since the other end gives their mirror images."""
    heading = np.tile(_SEARCHED_HEADINGS, 2)
    posts = _POSTS[_POSTS.real > 0].repeat(len(_SEARCHED_HEADINGS))
    position = posts - abs(post) * np.exp(1j * (heading + cmath.phase(post)))
    on_carpet = (abs(position.real) < field.HALF_LENGTH + field.BORDER) & (
        abs(position.imag) < field.HALF_WIDTH + field.BORDER
    )
    return Hypotheses.at(position[on_carpet], heading[on_carpet], sighting_noise(abs(post))[0])


def _unlikeness(one: Pose, other: Pose) -> float:
    turn = abs(wrap_angle(one.heading - other.heading))
    return one.position.distance(other.position) + turn / 2
