"""What the plates cover, so that their pink dots and orange marks are not taken for the ball."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from robosoccer_core.plates import PlatePattern
from robosoccer_vision.detection.patches import Floats, Grid, Pose

_RIM = 0.008  # m, that a pink dot bleeds past its plate


class PlateCover:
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
