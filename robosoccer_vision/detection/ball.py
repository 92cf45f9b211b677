"""Finding the ball: a spot of the right size that is redder than everything round it."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from robosoccer_core.frame import Image
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.patches import Floats, Grid, Pose
from robosoccer_vision.detection.rejection import Rejected, as_vec
from robosoccer_vision.detection.view import View, Window

# Lengths are in cells of the patch that is cut round a candidate.
_RADIUS = 3
_RING = 7  # where the ball's surroundings are looked at
_REACH = 7  # how far from the candidate the ball may be
_SIDE = 2 * (_RING + _REACH) + 1
_CORE = 5  # how far its blurred edge extends
_THINNEST = np.ones((3, 3), np.uint8)  # colour fringes and bands of noise are thinner

_MOST_SEEDS = 6
_FAINTEST = 0.14  # redness above the surroundings
_FAINTEST_BY_ROBOT = 0.25  # robots have red parts, and pink dots bleed
_VIVID = 0.6
_PLATE_RIM = 0.008  # m
_ROBOT_REACH = 0.16  # m from a plate's centre
_USUAL_SHARE, _USUAL_SHARE_BY_ROBOT = 0.2, 0.4  # of the redness that the ball usually has
_DRIFT = 0.2  # share of each clear sight of the ball that replaces its usual redness


class Ball(NamedTuple):
    pixel: complex
    confidence: float


class BallFinder:
    """Finds the ball, and adds whatever it turns down to `rejected`."""

    def __init__(
        self,
        colours: Colours,
        view: View,
        radius: float,
        plate_size: tuple[float, float],
        rejected: list[Rejected],
    ) -> None:
        self._colours, self._view, self._rejected = colours, view, rejected
        self._radius = radius
        self._usual = 0.0
        self._plate = complex(*plate_size) / 2 + _PLATE_RIM * (1 + 1j)
        cell = radius / _RADIUS
        self._grid = Grid(_SIDE * cell, _SIDE * cell, cell)
        self._x = self._grid.points.real.astype(np.float32)
        self._y = self._grid.points.imag.astype(np.float32)
        ring = np.round(_RING * np.exp(2j * np.pi * np.arange(24) / 24))
        self._ring = (ring.imag * _SIDE + ring.real).astype(int)
        core = Grid(2 * _CORE + 1, 2 * _CORE + 1, 1).points
        core = core[np.abs(core) <= _CORE + 0.5]
        self._core = (core.imag * _SIDE + core.real).astype(int)
        self._core_terms = np.array([np.ones(core.size), core * cell], np.complex64)

    def follow(self, image: Image, pixel: complex, plates: Sequence[Pose]) -> Ball | None:
        """The ball, if it is within about its own width of this pixel."""
        return self._best(image, [pixel], plates)

    def search(self, image: Image, window: Window, plates: Sequence[Pose]) -> Ball | None:
        red = np.maximum(self._colours.red(window.colours), 0)
        spot = cv2.blur(red, (max(3, window.span(self._radius)),) * 2)
        around = cv2.blur(red, (window.span(6 * self._radius),) * 2)
        seeds: list[complex] = []
        for pixel in window.peaks(spot - around, _FAINTEST / 2, apart=self._radius):
            if len(seeds) == _MOST_SEEDS:
                break
            if not self._view.on_pitch(pixel):
                self._reject(pixel, "off the pitch")
            elif not any(self._on_plate(plate.offset_of(pixel)) for plate in plates):
                seeds.append(pixel)
        return self._best(image, seeds, plates) if seeds else None

    def _best(self, image: Image, seeds: list[complex], plates: Sequence[Pose]) -> Ball | None:
        poses = [self._view.pose(seed) for seed in seeds]
        patches = self._grid.cut(image, poses)
        spots = []
        for pose, red in zip(poses, self._colours.red(patches), strict=True):
            spot = self._examine(pose, np.maximum(red, 0), plates)
            if spot:
                spots.append(spot)
        if not spots:
            return None
        strength, pixel = max(spots, key=lambda spot: spot[0])
        for _, other in spots:
            if abs(self._view.pose(pixel).offset_of(other)) > 2 * self._radius:
                self._reject(other, "less red than the ball")
        if not _by_robot(pixel, plates):
            self._usual += _DRIFT * (strength - self._usual) if self._usual else strength
        return Ball(pixel, min(1.0, strength / _VIVID))

    def _examine(
        self, pose: Pose, red: Floats, plates: Sequence[Pose]
    ) -> tuple[float, complex] | None:
        """The strength and centre of the red spot in a patch, if it will do for a ball."""
        near = [plate for plate in plates if abs(plate.offset_of(pose.pixel)) < 2 * _ROBOT_REACH]
        for plate in near:
            red[self._under(plate, pose)] = 0
        solid = red.reshape(_SIDE, _SIDE)
        if not _by_robot(pose.pixel, near):  # which could hide all but a sliver
            solid = cv2.morphologyEx(solid, cv2.MORPH_OPEN, _THINNEST)
        smooth = cv2.GaussianBlur(solid, (5, 5), 1.3)
        _, peak, _, (column, row) = cv2.minMaxLoc(smooth[_RING:-_RING, _RING:-_RING])
        index = (row + _RING) * _SIDE + column + _RING
        ring = sorted(smooth.ravel()[index + self._ring].tolist())
        strength = max(peak - ring[-1], peak - ring[-8] - _VIVID / 2)
        weights = np.maximum(red[index + self._core] - (peak + ring[12]) / 2.5, 0)
        total, moment = (self._core_terms @ weights).tolist()
        pixel = pose.pixel + pose.step(self._grid.points.item(index) + moment / (total or 1))
        if _by_robot(pixel, near):
            faintest = max(_FAINTEST_BY_ROBOT, _USUAL_SHARE_BY_ROBOT * self._usual)
        else:
            faintest = max(_FAINTEST, _USUAL_SHARE * self._usual)
        if peak < faintest:
            self._reject(pixel, f"not red enough ({peak:.2f})")
        elif strength < max(faintest, peak / 2.5):
            self._reject(pixel, "part of something larger")
        elif not self._view.on_pitch(pixel):
            self._reject(pixel, "off the pitch")
        else:
            return strength, pixel
        return None

    def _under(self, plate: Pose, patch: Pose) -> np.ndarray:
        """Which points of a patch the plate covers."""
        origin = plate.offset_of(patch.pixel)
        east = plate.offset_of(patch.pixel + patch.east) - origin
        north = plate.offset_of(patch.pixel + patch.north) - origin
        return self._on_plate(origin + east * self._x + north * self._y)

    def _on_plate(self, offset):  # type: ignore[no-untyped-def]
        return (abs(offset.real) < self._plate.real) & (abs(offset.imag) < self._plate.imag)

    def _reject(self, pixel: complex, reason: str) -> None:
        self._rejected.append(Rejected(as_vec(pixel), "ball", reason))


def _by_robot(pixel: complex, plates: Sequence[Pose]) -> bool:
    return any(abs(plate.offset_of(pixel)) < _ROBOT_REACH for plate in plates)
