"""Fits a camera and its lens to points on the pitch's edges, by robust least squares."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel, pitch_corners
from robosoccer_core.geometry import clamp
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.cues import Cues
from robosoccer_vision.calibration.edges import INWARDS, Edges, offsets, pixel_length
from robosoccer_vision.calibration.outline import Outline

Vector = NDArray[np.float64]

# The unknowns, after the eight coordinates that the corners would have with no distortion.
_CENTRE = slice(8, 10)  # px
_BEND = 10  # -k1 r^2 at the pitch's corners
_K2_RATIO = 11  # k2 / k1^2
_LINE_WIDTH = 12  # m
_DELTAS = np.array([0.02] * 10 + [1e-4, 1e-2, 1e-4])  # for finite differences

# An outline does not always settle the lens, so each unknown leans towards a usual value.
_USUAL_BEND, _USUAL_K2_RATIO, _USUAL_LINE_WIDTH = 0.1, 1.0, 0.05
_SPREADS = np.array([20.0, 20.0, 0.2, 0.5, 0.02])  # from _CENTRE on
_SKEW_SPREAD = 0.003  # rad, by which a pitch is built out of square
_TILT_SPREAD = 0.05  # rad
# A tilted picture that was cropped off centre, or straightened, shows a pitch out of square.
_TILTED_SPREADS = (0.04, 0.15)  # in place of those two
_STRETCH_SPREAD = 0.002  # of pixels that are taken to be square
_BENDS = (-0.1, 0.35)
_K2_RATIOS = (0.46, 2.5)  # below 0.45 the picture would fold back on itself
_INDEPENDENT_POINTS = 40  # neighbours share a wall's kinks, so hundreds say no more than this

_PRIOR_KNEE = 1.5  # standard deviations, beyond which a usual value pulls no harder

_ITERATIONS = 4
_MAX_STEP = 60.0  # px
_SHORT_STEP = 3.0  # px, over which the derivatives still hold
_OUTLIER = 3.0  # standard deviations at which a point's weight is halved
_MIN_NOISE, _OUTLINE_NOISE = 0.03, 2.0  # px, of measured edges and of a rough outline
_MID_LINE = 0.5  # the inset of a rough outline, which follows the middle of a boundary line
_DEVIATIONS_PER_MEDIAN = 1.48


@dataclass(frozen=True)
class Fit:
    settings: Settings
    size: tuple[int, int]
    values: Vector
    square_pixels: bool = False  # assumed, to place a side that is out of view
    tilted: bool = False  # the camera is not expected to look straight down

    @classmethod
    def to_outline(cls, outline: Outline, cues: Cues, settings: Settings, *, tilted: bool) -> Fit:
        """Returns a first fit to a rough outline."""
        rows, columns = cues.brightness.shape
        corners = outline.points[:, 0]
        middle = corners.mean(axis=0)
        unbent = middle + (corners - middle) / (1 - _USUAL_BEND)
        values = np.r_[unbent.ravel(), _usual_lens((columns, rows))]
        first = cls(settings, (columns, rows), values, outline.missing is not None, tilted)
        sides = np.concatenate([outline.points, np.roll(corners, -1, axis=0)[:, None]], axis=1)
        side = np.repeat(np.arange(4), sides.shape[1])
        seen = side != outline.missing
        insets, strengths = np.full(len(side), _MID_LINE * cues.has_line), np.ones(len(side))
        edges = Edges(sides.reshape(-1, 2), side, insets, seen, seen, strengths)
        return first.refined(edges, _OUTLINE_NOISE).refined(edges, _OUTLINE_NOISE)

    @property
    def line_width(self) -> float:
        return float(self.values[_LINE_WIDTH])

    @cached_property
    def camera(self) -> CameraModel:
        floor, height = pitch_corners(self.settings.pitch), self.settings.camera.mount_height
        corners = self.values[:8].reshape(4, 2)
        homography = cv2.getPerspectiveTransform(floor.astype("f"), corners.astype("f"))
        k1 = -clamp(self.values[_BEND], *_BENDS) * (height / math.hypot(*floor[0])) ** 2
        k2 = clamp(self.values[_K2_RATIO], *_K2_RATIOS) * k1**2
        centre = self.values[_CENTRE]
        return CameraModel.from_homography(homography, self.size, height, centre, (k1, k2))

    @property
    def skew(self) -> float:
        """How far out of square the pitch would have to be, rad."""
        along, across = self._axes
        return float(along @ across)

    @property
    def tilt(self) -> float:
        """Of the camera from straight down, rad."""
        along, across = self._axes
        return math.asin(min(1.0, math.hypot(along[2], across[2])))

    def residuals(self, edges: Edges) -> Vector:
        """Returns how far inside its side each point falls, m."""
        inwards = (self.camera.to_pitch(edges.pixels) * INWARDS[edges.side]).sum(axis=1)
        return inwards - offsets(self.settings.pitch)[edges.side] - edges.inset * self.line_width

    def refined(self, edges: Edges, noise: float = _MIN_NOISE) -> Fit:
        """Returns the fit after robust Gauss-Newton steps. Edges are no better than `noise` px."""
        fit, edges = self, edges.only(edges.found)
        least_deviation = noise * pixel_length(self.camera)
        count = len(edges.pixels)
        share = min(1.0, _INDEPENDENT_POINTS / count)
        moved = math.inf
        for _ in range(_ITERATIONS):
            errors = fit._all_residuals(edges)
            if moved > _SHORT_STEP:
                perturbed = [fit._moved(delta)._all_residuals(edges) for delta in np.diag(_DELTAS)]
                jacobian, moved = (np.array(perturbed) - errors).T / _DELTAS, 0.0
            misses, priors = errors[:count], errors[count:]
            typical = _DEVIATIONS_PER_MEDIAN * float(np.median(np.abs(misses)))
            deviation = max(typical, least_deviation)
            robust = np.sqrt(share / (1 + (misses / (_OUTLIER * deviation)) ** 4)) / deviation
            weights = np.r_[robust, (1 + (priors / _PRIOR_KNEE) ** 2) ** -0.25]
            if not np.isfinite(jacobian).all():
                break
            step = np.linalg.lstsq(jacobian * weights[:, None], -errors * weights, rcond=None)[0]
            length = float(np.abs(step).max())
            fit, moved = fit._moved(step / max(1.0, length / _MAX_STEP)), moved + length
        return fit

    @cached_property
    def _axes(self) -> tuple[Vector, Vector]:
        """The pitch's x and y, as directions in the camera's frame."""
        along, across, _ = np.reshape(self.camera.homography, (3, 3)).T
        return along / math.hypot(*along), across / math.hypot(*across)

    def _all_residuals(self, edges: Edges) -> Vector:
        """Returns the residuals, and then how unusual this camera is, in standard deviations."""
        along, across = self._axes
        lens = (self.values[_CENTRE.start :] - _usual_lens(self.size)) / _SPREADS
        skew_spread, tilt_spread = _TILTED_SPREADS if self.tilted else (_SKEW_SPREAD, _TILT_SPREAD)
        tilts = along[2] / tilt_spread, across[2] / tilt_spread
        stretch = math.log(self.camera.focal[0] / self.camera.focal[1]) * self.square_pixels
        shape = self.skew / skew_spread, stretch / _STRETCH_SPREAD
        return np.concatenate([self.residuals(edges), lens, tilts, shape])

    def _moved(self, step: Vector) -> Fit:
        return replace(self, values=self.values + step)


def _usual_lens(size: tuple[int, int]) -> Vector:
    return np.r_[(np.array(size) - 1) / 2, _USUAL_BEND, _USUAL_K2_RATIO, _USUAL_LINE_WIDTH]
