"""Spots of the ball's size that have more of its colour than everything round them."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.geometry import clamp
from robosoccer_core.plates import PlatePattern
from robosoccer_vision.detection.colour import BallColour
from robosoccer_vision.detection.patches import Floats, Grid, Pose
from robosoccer_vision.detection.view import Scene, SearchContext, SearchWindow

# Lengths in cells of the patch that is cut round a candidate.
_RADIUS = 3
_CORE = 5  # how far the ball's blurred edge extends
_RING = 7  # where its surroundings are looked at
_REACH = 5  # how far from the candidate it may be
_SIDE = 2 * (_RING + _REACH) + 1
_THINNEST = np.ones((3, 3), np.uint8)  # colour fringes and bands of noise are thinner

_RING_POINTS = 24
_MOST_SEEDS = 6
_SEED_SHARE = 0.35  # of the faintest spot; a seed is blurred, and may lie in shadow
_ROBOT_REACH = 0.16  # m from a plate's centre
_RIM = 0.008  # m, that a pink dot bleeds past its plate

# Strength of the ball's colour. Beside a robot more is asked, since robots have red parts.
_FAINTEST, _FAINTEST_BY_ROBOT = 0.15, 0.25
_USUAL_SHARE, _USUAL_SHARE_BY_ROBOT = 0.2, 0.33  # of what the ball usually has
VIVID = 0.6
_LONGEST = 0.63  # elongation of a faint spot: 0 for a disc, 0.56 for half of one, 1 for a line
_EDGE_SHARE = 0.4  # of the peak, at the edge of a spot
_DRIFT = 0.2  # share of each clear sight of the ball that replaces its usual strength
_DOUBTED_SHARE = 0.55  # of its usual strength, below which the ball may be something else
_DOUBTED_DRIFT = 0.003
_ALIKE = 0.7  # ratio of strengths from one frame to the next
_CONFIDENT = 0.4  # confidence in a ball that needs no second opinion
_LIT_BALL = 1.2  # its red in full light is at least this, in floor brightnesses
_LIT_FLOOR = 0.8  # surroundings that are darker are in shadow
_DEEPEST_SHADOW = 0.4  # of the full light


class Ball(NamedTuple):
    pixel: complex
    strength: float  # of its colour, above its surroundings and as if in full light
    colour: BallColour
    by_robot: bool

    @property
    def confidence(self) -> float:
        return min(1.0, self.strength / VIVID)

    def resembles(self, earlier: "Ball") -> bool:
        """Returns whether it needs no new check. A robot may have hidden part of `earlier`."""
        alike = _ALIKE < self.strength / earlier.strength < 1 / _ALIKE
        return alike and (self.by_robot or not earlier.by_robot)


class PlateCover:
    """What the plates cover, so that their pink and orange marks are not taken for the ball."""

    def __init__(self, pattern: PlatePattern) -> None:
        rim = _RIM if "pink" in pattern.colours else 0.0
        self._half_sides = [side / 2 + rim for side in pattern.size]

    def covers(self, plates: Sequence[Pose], pixel: complex) -> bool:
        return any(self._inside(plate.offset_of(pixel)) for plate in plates)

    def blank(self, values: Floats, grid: Grid, patch: Pose, plates: Sequence[Pose]) -> None:
        """Sets to zero the values of a patch, cut on `grid`, that lie under a plate."""
        for plate in plates:
            origin = plate.offset_of(patch.pixel)
            east = plate.offset_of(patch.pixel + patch.east) - origin
            north = plate.offset_of(patch.pixel + patch.north) - origin
            values[self._inside(origin + east * grid.points.real + north * grid.points.imag)] = 0

    def _inside(self, offset: complex | NDArray[np.complex128]) -> bool | NDArray[np.bool_]:
        along, across = self._half_sides
        return (np.abs(offset.real) < along) & (np.abs(offset.imag) < across)


class SpotFinder:
    """Finds spots of one colour."""

    def __init__(self, context: SearchContext, colour: BallColour, radius: float) -> None:
        self._colours, self._view, self._reject = context.colours, context.view, context.reject
        self._colour, self._radius = colour, radius
        self._cover = PlateCover(context.pattern)
        self._usual = 0.0
        cell = radius / _RADIUS
        self._near = _ROBOT_REACH + (_REACH + _CORE) * cell
        self._grid = Grid(_SIDE * cell, _SIDE * cell, cell)
        ring = np.round(_RING * np.exp(2j * np.pi * np.arange(_RING_POINTS) / _RING_POINTS))
        disc = Grid(2 * _RING + 1, 2 * _RING + 1, 1).points
        core = disc[np.abs(disc) <= _CORE + 0.5]
        self._ring, self._core = ((at.imag * _SIDE + at.real).astype(int) for at in (ring, core))
        core = core * cell
        self._core_terms = np.array([core**0, core, core**2, np.abs(core) ** 2], np.complex64)

    def near(self, scene: Scene, pixel: complex) -> Ball | None:
        """Returns the spot within about the ball's width of this pixel."""
        ball = self._at(scene, pixel)
        if ball and not self._view.pose(pixel).is_within(self._radius, ball.pixel):
            ball = self._at(scene, ball.pixel)  # the patch may have cut it short
        return ball

    def search(self, scene: Scene) -> Iterator[list[Ball]]:
        """Yields the likeliest spot on the pitch, and then a few more."""
        seeds = self._seeds(scene.whole_pitch, scene.plates)
        for count in (1, _MOST_SEEDS - 1):
            if poses := list(islice(seeds, count)):
                patches = zip(poses, self._grid.sample(scene.image, poses), strict=True)
                spots = (self._examine(pose, patch, scene.plates) for pose, patch in patches)
                yield [spot for spot in spots if spot]

    def doubts(self, ball: Ball) -> bool:
        return ball.confidence < _CONFIDENT or ball.strength < _DOUBTED_SHARE * self._usual

    def learn(self, ball: Ball) -> None:
        """Updates the ball's usual strength, about as much of which is asked of later spots."""
        if not ball.by_robot:
            drift = _DOUBTED_DRIFT if self.doubts(ball) else _DRIFT
            self._usual += (ball.strength - self._usual) * (drift if self._usual else 1)

    def _seeds(self, window: SearchWindow, plates: Sequence[Pose]) -> Iterator[Pose]:
        colour = np.maximum(self._colours.ball(self._colour, window.colours), 0)
        spot = cv2.blur(colour, (max(3, window.span(self._radius)),) * 2)
        around = cv2.blur(colour, (window.span(6 * self._radius),) * 2)
        standing_out = np.subtract(spot, around, dtype=np.float32)
        peaks = window.peaks(standing_out, _SEED_SHARE * self._faintest(), apart=self._radius)
        for rank, pixel in enumerate(peaks):
            if not self._view.on_pitch(pixel):
                if rank < _MOST_SEEDS:  # the rest would only clutter the debug view
                    self._reject(pixel, "ball", "off the pitch")
            elif not self._cover.covers(_within(_ROBOT_REACH, pixel, plates), pixel):
                yield self._view.pose(pixel)

    def _at(self, scene: Scene, pixel: complex) -> Ball | None:
        pose = self._view.pose(pixel)
        return self._examine(pose, self._grid.sample(scene.image, [pose])[0], scene.plates)

    def _examine(self, pose: Pose, patch: Floats, plates: Sequence[Pose]) -> Ball | None:
        """Returns the strongest spot in a patch, if it will do for a ball."""
        colour = np.maximum(self._colours.ball(self._colour, patch), 0)
        near = _within(self._near, pose.pixel, plates)
        self._cover.blank(colour, self._grid, pose, near)
        solid = colour.reshape(_SIDE, _SIDE)
        if not _within(_ROBOT_REACH, pose.pixel, near):  # a robot may hide all but a sliver
            solid = cv2.morphologyEx(solid, cv2.MORPH_OPEN, _THINNEST)
        smooth = cv2.GaussianBlur(solid, (5, 5), 1.3)
        _, peak, _, (column, row) = cv2.minMaxLoc(smooth[_RING:-_RING, _RING:-_RING])
        index = (row + _RING) * _SIDE + column + _RING
        ring = sorted(smooth.take(index + self._ring).tolist(), reverse=True)
        # A vivid spot may have colour on a third of its ring: it is a fast ball's streak.
        strength = max(peak - ring[0], peak - ring[_RING_POINTS // 3] - VIVID / 2)
        edge = _EDGE_SHARE * (peak + ring[_RING_POINTS // 2])
        weights = np.maximum(colour.take(index + self._core) - edge, 0)
        total, *moments = self._core_terms.dot(weights).tolist()
        centre, squares, spread = (moment / (total or 1) for moment in moments)
        elongated = abs(squares - centre**2) > _LONGEST * (spread.real - abs(centre) ** 2)
        pixel = pose.pixel + pose.step(self._grid.points.item(index) + centre)

        by_robot = bool(_within(_ROBOT_REACH, pixel, near))
        if strength < VIVID:
            light = self._light(patch, index, by_robot=by_robot)
            peak, strength = peak / light, strength / light
        faintest = self._faintest(by_robot=by_robot)
        if peak < faintest:
            self._reject(pixel, "ball", f"not {self._colour.value} enough ({peak:.2f})")
        elif strength < max(faintest, _EDGE_SHARE * peak):
            self._reject(pixel, "ball", "part of something larger")
        elif not self._view.on_pitch(pixel):
            self._reject(pixel, "ball", "off the pitch")
        elif strength < VIVID and elongated:
            self._reject(pixel, "ball", "faint, and not round")
        else:
            return Ball(pixel, strength, self._colour, by_robot)
        return None

    def _faintest(self, *, by_robot: bool = False) -> float:
        if by_robot:
            return max(_FAINTEST_BY_ROBOT, _USUAL_SHARE_BY_ROBOT * self._usual)
        return max(_FAINTEST, _USUAL_SHARE * self._usual)

    def _light(self, patch: Floats, index: int, *, by_robot: bool) -> float:
        """Returns the share of the full light on a spot, from it and its surroundings."""
        own = self._colours.balanced(patch[index]).item(2)
        if own > _LIT_BALL:
            return 1.0
        around = np.sort(self._colours.balanced(patch.take(index + self._ring, axis=0)).max(axis=1))
        floor = around.item(-1 if by_robot else _RING_POINTS // 2)  # a robot's body is dark too
        light = max(floor / _LIT_FLOOR, own / _LIT_BALL)
        return clamp(light, _DEEPEST_SHADOW, 1.0)


def _within(metres: float, pixel: complex, plates: Sequence[Pose]) -> list[Pose]:
    return [plate for plate in plates if plate.is_within(metres, pixel)]
