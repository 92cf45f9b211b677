"""Lens distortion, in each of OpenCV's models. A ray is (x/z, y/z) in the camera's frame."""

import math
from functools import lru_cache

import cv2
import numpy as np
from numpy.typing import NDArray

Rays = NDArray[np.float64]
Terms = tuple[float, ...]

PINHOLE_TERMS = (5, 8, 12, 14)
"""k1, k2, p1, p2 and k3; then rational k4 to k6; thin prism s1 to s4; and the sensor's tilts."""
FISHEYE_TERMS = 4
"""k1 to k4 of the equidistant model."""

_UNTIL_EXACT = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 200, 1e-10)
_WIDEST = math.radians(89)  # from the axis; a ray at a right angle has no x/z
_ANGLES = 4096
_EYE, _ZERO = np.eye(3), np.zeros(3)


def term_counts(*, fisheye: bool) -> tuple[int, ...]:
    """Returns how many terms a lens may have."""
    return (FISHEYE_TERMS,) if fisheye else PINHOLE_TERMS


def distorted(rays: Rays, terms: Terms, *, fisheye: bool) -> Rays:
    """Returns where the lens puts each ray, in focal lengths from the picture's centre."""
    if fisheye:
        radius = np.hypot(rays[:, :1], rays[:, 1:]).clip(1e-12)
        return rays * _fisheye_radius(np.arctan(radius), terms) / radius
    if len(terms) > PINHOLE_TERMS[0]:
        points = np.c_[rays, np.ones(len(rays))]
        seen, _ = cv2.projectPoints(points, _ZERO, _ZERO, _EYE, np.array(terms))
        return np.asarray(seen, np.float64).reshape(-1, 2)
    k1, k2, p1, p2, k3 = terms  # the usual lens, without the derivatives that OpenCV works out
    r2 = rays[:, :1] ** 2 + rays[:, 1:] ** 2
    bent = rays * (1 + r2 * (k1 + r2 * (k2 + r2 * k3)))
    if p1 or p2:
        bent += 2 * rays * (rays @ [[p2], [p1]]) + r2 * (p2, p1)
    return bent


def undistorted(bent: Rays, terms: Terms, *, fisheye: bool) -> Rays:
    """Returns the inverse of `distorted`."""
    if fisheye:
        # OpenCV's inverse flips the corners of a picture that is wider than 180 degrees.
        radius = np.hypot(bent[:, :1], bent[:, 1:]).clip(1e-12)
        return bent * np.tan(np.interp(radius, *_fisheye_table(terms))) / radius
    rays = cv2.undistortPointsIter(bent[None], _EYE, np.array(terms), _EYE, _EYE, _UNTIL_EXACT)
    return np.asarray(rays, np.float64).reshape(-1, 2)


def _fisheye_radius(angle: NDArray[np.float64], terms: Terms) -> NDArray[np.float64]:
    return angle * np.polyval([*terms[::-1], 1.0], angle**2)


@lru_cache(maxsize=4)
def _fisheye_table(terms: Terms) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Returns radii and their angles in rad, as far as the radius grows."""
    angles = np.linspace(0, _WIDEST, _ANGLES).astype(np.float64)
    radii = _fisheye_radius(angles, terms)
    growing = np.logical_and.accumulate(np.diff(radii, prepend=-1.0) > 0)
    return radii[growing], angles[growing]
