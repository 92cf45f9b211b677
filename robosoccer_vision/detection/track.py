"""What is remembered of a plate or the ball from one frame to the next."""

import cmath
from typing import NamedTuple

from robosoccer_vision.detection.plates import Plate

# Share of the latest shift in the next one expected. Frames come unevenly, so it is smoothed.
_GAIN = 0.5


def _smoothed(shift: complex, latest: complex) -> complex:
    return shift + _GAIN * (latest - shift)


class BallTrack(NamedTuple):
    pixel: complex
    shift: complex = 0  # px, how far it has lately moved in a frame

    def then(self, pixel: complex) -> "BallTrack":
        return BallTrack(pixel, _smoothed(self.shift, pixel - self.pixel))


class PlateTrack(NamedTuple):
    plate: Plate  # as last seen
    shift: complex = 0  # px, how far it has lately moved in a frame
    spin: complex = 1  # and turned

    @property
    def next_pixel(self) -> complex:
        return self.plate.pose.pixel + self.shift

    def then(self, plate: Plate) -> "PlateTrack":
        earlier, shift, spin = self
        shift = _smoothed(shift, plate.pose.pixel - earlier.pose.pixel)
        turned = plate.pose.turn / earlier.pose.turn
        return PlateTrack(plate, shift, cmath.sqrt(spin * turned / abs(turned)))
