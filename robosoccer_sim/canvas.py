"""A flat picture that is painted in metres, with edges placed to a fraction of a pixel."""

import math

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from robosoccer_core.camera_model import Points

Colour = tuple[float, ...]
"""Blue, green and red from 0 to 255, and opacity too on a canvas that has it."""

_FRACTION_BITS = 4


def fill_polygon(image: NDArray[np.uint8], pixels: Points, colour: Colour) -> None:
    """Fills a convex polygon. OpenCV's smooth edges spill over by about half a pixel."""
    fixed_point = np.rint(pixels * 2**_FRACTION_BITS).astype(np.int32)
    cv2.fillConvexPoly(image, fixed_point, colour, cv2.LINE_AA, _FRACTION_BITS)


class Canvas:
    """Centred on the origin. Columns run along +x and rows along +y."""

    def __init__(self, reach: ArrayLike, scale: float, channels: int = 3) -> None:
        """Covers `reach` metres each way in x and y, at `scale` pixels a metre."""
        self.scale = scale
        self.origin = np.ceil(np.broadcast_to(reach, 2) * scale)
        columns, rows = (2 * self.origin + 1).astype(int)
        self.image: NDArray[np.uint8] = np.zeros((rows, columns, channels), np.uint8)

    def to_pixels(self, points: ArrayLike) -> Points:
        return np.asarray(points) * self.scale + self.origin

    def box(
        self, corner: ArrayLike, opposite: ArrayLike, colour: Colour, opacity: float = 1
    ) -> None:
        low, high = np.sort(self.to_pixels(np.array([corner, opposite])), axis=0)
        x, y = self._span(low, high)
        across = np.minimum(x + 0.5, high[0]) - np.maximum(x - 0.5, low[0])
        down = np.minimum(y + 0.5, high[1]) - np.maximum(y - 0.5, low[1])
        self._cover(x, y, np.outer(down.clip(0) * opacity, across.clip(0)), colour)

    def disc(self, centre: ArrayLike, radius: float, colour: Colour, softness: float = 0.0) -> None:
        """Paints a disc whose edge is `softness` m wide."""
        middle, edge = self.to_pixels(centre), max(1.0, softness * self.scale)
        reach = radius * self.scale + edge / 2
        x, y = self._span(middle - reach, middle + reach)
        distance = np.hypot(x - middle[0], y[:, None] - middle[1])
        self._cover(x, y, ((reach - distance) / edge).clip(0, 1), colour)

    def polygon(self, points: ArrayLike, colour: Colour) -> None:
        fill_polygon(self.image, self.to_pixels(points), colour)

    def _span(self, low: Points, high: Points) -> list[NDArray[np.float32]]:
        """Returns the columns and the rows that a shape touches."""
        return [
            np.arange(max(math.floor(start), 0), min(math.ceil(end) + 1, count), dtype=np.float32)
            for start, end, count in zip(low, high, self.image.shape[1::-1], strict=True)
        ]

    def _cover(self, x: NDArray, y: NDArray, share: NDArray, colour: Colour) -> None:
        if not share.size:
            return
        patch = self.image[int(y[0]) : int(y[-1]) + 1, int(x[0]) : int(x[-1]) + 1]
        paint = cv2.repeat(np.array([[colour]], np.uint8), len(y), len(x))
        share = share.astype(np.float32)
        patch[:] = cv2.blendLinear(paint, patch, share, 1 - share)
