"""Detects whether the camera has moved since a reference picture, and how.

Checking a few hundred pixels on the pitch's edges is enough while nothing has changed. Only
when an edge is gone are the pictures aligned, which tells a moved camera from a covered wall.
"""

import math
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel, Points, pitch_corners
from robosoccer_core.frame import Image
from robosoccer_core.settings.game import Pitch
from robosoccer_vision.calibration.cues import DARK

Warp = NDArray[np.float64]
"""A homography from the reference's pixels to another picture's."""

# Lengths in px are of a picture with this diagonal.
_DIAGONAL = 800.0
_PLACES = np.linspace(0.03, 0.97, 24)  # shares of the way along each side
_REACH = 14  # px either side of where the model puts an edge; it may know nothing of the lens
_STRADDLE = 2  # px from an edge to each of its two pixels
_MIN_CONTRAST = 0.06  # contrast of an edge
_MIN_EDGES = 6  # edges that a side needs to count
_CONTRAST_KEPT = 0.35  # share of its contrast that an edge has while it is there
_UNDISTURBED = 0.6  # share of a side's edges
_RECOGNISED = 0.4  # the same, where other things may cover the rest
_MIN_IN_VIEW = 0.25  # the same, for a side to say anything
_MIN_MOVE = 2.5  # px
_MIN_GAIN = 0.1  # share of the edges that undoing a move must bring back

_SHRINKS = (6.0, 2.5)  # of the pictures that are aligned, roughly and then finely
_HIGH_PASS_SIGMA = 4.0  # px of those, over which light is evened out
_CLEAR_DETAIL = 0.15  # in the logarithm; stronger detail counts no more, so robots do not rule
_ECC_CRITERIA = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 25, 1e-3)


class Landmarks(NamedTuple):
    """Edges along the pitch's sides, each as a pair of pixels."""

    pixels: NDArray[np.intp]  # the rows, then the columns, of each pair's bright and dark pixel
    least: NDArray[np.float32]  # the contrast that each must keep
    sides: NDArray[np.float32]  # a row for each side that has edges, which averages them
    ends: NDArray[np.bool_]  # which of those sides have a goal

    @classmethod
    def of(cls, image: Image, camera: CameraModel, pitch: Pitch) -> "Landmarks":
        """Returns the sharpest edge at each place along the pitch's outline."""
        corners = pitch_corners(pitch)
        sides = np.roll(corners, -1, axis=0) - corners
        feet = corners[:, None] + _PLACES[:, None] * sides[:, None]
        starts = camera.to_pixels(feet)
        across = camera.to_pixels(feet + 0.01 * np.roll(sides, -1, axis=0)[:, None]) - starts
        across *= _pixel_scale(camera.size) / np.linalg.norm(across, axis=1, keepdims=True)
        steps = np.arange(-_REACH - _STRADDLE, _REACH + _STRADDLE + 1)
        probes = starts[:, None] + steps[:, None] * across[:, None]
        pairs = _indices(np.stack([probes[:, 2 * _STRADDLE :], probes[:, : -2 * _STRADDLE]]), image)
        contrasts = _contrast(image, pairs)
        # The pairs that straddle one edge are alike, and smoothing picks the middle one.
        sharpest = np.abs(cv2.blur(contrasts, (2 * _STRADDLE + 1, 1))).argmax(axis=1)
        each = np.arange(len(probes))
        pairs, contrasts = pairs[:, :, each, sharpest], contrasts[each, sharpest]
        pairs = np.where(contrasts > 0, pairs, pairs[:, ::-1])

        in_view = ((starts >= 0) & (starts < camera.size)).all(axis=1)
        on_side = each // len(_PLACES) == np.arange(4)[:, None]
        on_side &= in_view & (np.abs(contrasts) > _MIN_CONTRAST)
        counts = on_side.sum(axis=1)
        used = np.flatnonzero(counts >= _MIN_EDGES)
        means = (on_side[used] / counts[used, None]).astype(np.float32)
        return cls(pairs, _CONTRAST_KEPT * np.abs(contrasts), means, used % 2 == 1)

    def recognised(self, image: Image) -> bool:
        """Whether a long side and an end are where they were, as after no move they would be."""
        shares = self.shares(image)
        pairs = shares[self.ends], shares[~self.ends]
        return all(pair.max() > _RECOGNISED for pair in pairs if len(pair))

    def confirm(self, image: Image, warp: Warp) -> bool:
        """Whether each side is where `warp` puts it, as far as that is within the picture."""
        places = warped(self.pixels[::-1, 0].T.astype(np.float64), warp)
        in_view = self.sides @ ((places >= 0) & (places < image.shape[1::-1])).all(axis=1)
        there = self.shares(_unwarped(image, warp)) > _UNDISTURBED * in_view
        return bool(there[in_view > _MIN_IN_VIEW].all())

    def shares(self, image: Image) -> NDArray[np.float32]:
        """Returns the share of each side's edges that are where they were."""
        return self.sides @ (_contrast(image, self.pixels) > self.least)


class Reference:
    """A picture for which `camera` is right."""

    def __init__(self, image: Image, camera: CameraModel, pitch: Pitch) -> None:
        self.camera, self._pitch = camera, pitch
        self._landmarks = self._latest = Landmarks.of(image, camera, pitch)
        self._green = image[..., 1].copy()

    @property
    def featureless(self) -> bool:
        """Whether none of the pitch's edges is in view, so that no move could be noticed."""
        return not len(self._landmarks.sides)

    def undisturbed(self, image: Image) -> bool:
        """Whether every side is where it was. This is quick; if not, ask `has_moved`."""
        return all(share > _UNDISTURBED for share in self._latest.shares(image).tolist())

    def has_moved(self, image: Image) -> bool:
        """Whether the view is another one, or is too changed to tell."""
        warp = self._likely_warp(image)
        in_place = self._landmarks.recognised(image)
        if warp is not None:
            corners = self.camera.to_pixels(pitch_corners(self._pitch))
            move = np.linalg.norm(warped(corners, warp) - corners, axis=1).mean()
            in_place = move < _MIN_MOVE * _pixel_scale(self.camera.size) or (
                in_place and not self._fits_better(image, warp)
            )
        if in_place:
            latest = Landmarks.of(image, self.camera, self._pitch)
            if len(latest.sides) >= len(self._landmarks.sides):
                self._latest = latest  # so that a lasting shadow is looked into only once
        return not in_place

    def warp_to(self, image: Image) -> Warp | None:
        """Returns how the picture has moved, or None if a side that should be in view is not."""
        warp = self._likely_warp(image)
        return warp if warp is not None and self._landmarks.confirm(image, warp) else None

    def _likely_warp(self, image: Image) -> Warp | None:
        warp = _register(self._green, image[..., 1])
        if warp is None or not self._landmarks.recognised(_unwarped(image, warp)):
            return None
        return warp

    def _fits_better(self, image: Image, warp: Warp) -> bool:
        before, after = (self._landmarks.shares(each) for each in (image, _unwarped(image, warp)))
        return bool(after.mean() > before.mean() + _MIN_GAIN)


def warped(pixels: Points, warp: Warp) -> Points:
    return np.asarray(cv2.perspectiveTransform(pixels[None], warp)[0], np.float64)


def _unwarped(image: Image, warp: Warp) -> Image:
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return np.asarray(cv2.warpPerspective(image, warp, image.shape[1::-1], flags=flags), np.uint8)


def _pixel_scale(size: tuple[int, ...]) -> float:
    return max(math.hypot(*size) / _DIAGONAL, 0.5)


def _indices(points: Points, image: Image) -> NDArray[np.intp]:
    """Returns the rows and the columns of the picture's nearest pixels."""
    inside = np.nan_to_num(points[..., ::-1]).clip(0, np.subtract(image.shape[:2], 1))
    return np.moveaxis(np.rint(inside).astype(np.intp), -1, 0)


def _contrast(image: Image, pairs: NDArray[np.intp]) -> NDArray[np.float32]:
    """Returns the contrast of each pair's first pixel over its second, whatever the light."""
    first, second = image[pairs[0], pairs[1], 1].astype(np.float32)
    return (first - second) / (first + second + DARK)


def _register(before: Image, after: Image) -> Warp | None:
    """Returns the warp between two pictures, by phase correlation and then ECC."""
    warp: Warp | None = None
    for shrink, motion in zip(_SHRINKS, (cv2.MOTION_EUCLIDEAN, cv2.MOTION_HOMOGRAPHY), strict=True):
        scale = 1 / (shrink * _pixel_scale(before.shape))
        old, new = _high_pass(before, scale), _high_pass(after, scale)
        to_small = np.array([[scale, 0, (scale - 1) / 2], [0, scale, (scale - 1) / 2], [0, 0, 1]])
        small = np.eye(3, dtype=np.float32)
        if warp is None:
            small[:2, 2] = cv2.phaseCorrelate(old, new)[0]
        else:
            small[:] = to_small @ warp @ np.linalg.inv(to_small)
        rows = 3 if motion == cv2.MOTION_HOMOGRAPHY else 2
        try:
            small[:rows] = cv2.findTransformECC(old, new, small[:rows], motion, _ECC_CRITERIA)[1]
        except cv2.error:  # they have nothing in common
            return None
        warp = np.linalg.inv(to_small) @ small @ to_small
    return warp


def _high_pass(green: Image, scale: float) -> NDArray[np.float32]:
    small = cv2.resize(green, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    light = np.log(small.astype(np.float32) + DARK)
    return np.tanh((light - cv2.GaussianBlur(light, (0, 0), _HIGH_PASS_SIGMA)) / _CLEAR_DETAIL)
