"""Patches of one colour, measured by their image moments.

Points are complex numbers, x + yj in metres, so that multiplying by a unit number turns them.
"""

import cmath
from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from robosoccer_core.camera_model import Points
from robosoccer_core.frame import Image

_LEAST_PIXELS = 4  # in a blob that is more than noise
_SMALLEST, _LARGEST = 0.2, 2.5  # area of a blob, as a share of the real thing's


class Blob(NamedTuple):
    area: float  # m²
    centre: complex
    skew: complex  # along the long axis, towards the thinner end; 0 if the blob is symmetric

    def is_about(self, area: float) -> bool:
        return _SMALLEST * area < self.area < _LARGEST * area


def find_blobs(mask: Image, to_metres: Callable[[Points], Points]) -> list[Blob]:
    """Returns the blobs of a mask, largest first. Only their outlines are undistorted."""
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    blobs = []
    for contour in contours:
        if cv2.contourArea(contour) >= _LEAST_PIXELS:
            moments = cv2.moments(to_metres(contour[:, 0].astype(float)).astype(np.float32))
            if moments["m00"]:
                blobs.append(_blob(moments))
    return sorted(blobs, key=lambda blob: -blob.area)


def _blob(m: dict[str, float]) -> Blob:
    """Moments of order 0 give the area, 1 the centre, 2 the long axis and 3 the skew."""
    centre = complex(m["m10"], m["m01"]) / m["m00"]
    axis = cmath.rect(1, cmath.phase(complex(m["mu20"] - m["mu02"], 2 * m["mu11"])) / 2)
    # Taken along the axis, not along x or y, so that no heading is a special case.
    c, s = axis.real, axis.imag
    skew = m["nu30"] * c**3 + 3 * c * s * (m["nu21"] * c + m["nu12"] * s) + m["nu03"] * s**3
    return Blob(m["m00"], centre, skew * axis)
