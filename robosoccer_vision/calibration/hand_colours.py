"""Makes colours that were set by hand count, by painting them in ones that the detector knows."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.calibration.samples import in_range, range_of, to_hsv

Masks = dict[str, NDArray[np.uint8]]

# Blue, green and red. Where colours overlap the later wins: a red dot still reads as pink.
PAINTS = {
    "plate": (80, 165, 55),
    "green": (70, 240, 105),
    "yellow": (70, 235, 240),
    "blue": (225, 165, 70),
    "pink": (170, 85, 250),
    "ball": (30, 30, 250),
}
_FLOOR_GREY = 100


class HandColours:
    """Colours set by hand: the settings' range, else the file's range, table or samples."""

    def __init__(self, settings: Settings, calibration: Calibration) -> None:
        typed = {name: ends for name, ends in (*calibration.hsv, *settings.detector.hsv) if ends}
        self._table = calibration.table
        trained = self._table.names if self._table else ()
        self._labels = {
            name: label
            for label, name in enumerate(trained, start=1)
            if name in PAINTS and name not in typed
        }
        sampled = {
            str(name): range_of(pixels)
            for name, pixels in calibration.samples.items()
            if name in PAINTS and name not in trained
        }
        self.ranges = sampled | typed
        self.names = [name for name in PAINTS if name in self.ranges or name in self._labels]
        self._complete = {"ball", *load_plates(settings.plates.style).colours} <= set(self.names)

    def masks(self, image: Image) -> Masks:
        masks: Masks = {}
        if self.ranges:
            hsv = to_hsv(image)
            masks |= {name: in_range(hsv, ends) for name, ends in self.ranges.items()}
        if self._table and self._labels:
            labels = self._table.classify_bgr(image)
            masks |= {name: (labels == n).view(np.uint8) for name, n in self._labels.items()}
        return {name: masks[name] for name in self.names}

    def repainted(self, image: Image, masks: Masks) -> Image:
        """Paints the masks in. Once every colour is set by hand, the rest turns grey."""
        return painted(greyed(image, _FLOOR_GREY) if self._complete else image.copy(), masks)


def settable_colours(settings: Settings) -> list[str]:
    """Returns the colours of the ball and of these plates that can be set by hand."""
    pattern = load_plates(settings.plates.style)
    used = {shape.colour for robot in pattern.robots() for shape in pattern.shapes(robot)}
    return ["ball", *(ink for ink in pattern.inks if ink in used and ink in PAINTS)]


def painted(canvas: Image, masks: Masks) -> Image:
    for name, mask in masks.items():
        cv2.subtract(canvas, canvas, canvas, mask)
        cv2.add(canvas, np.array((*PAINTS[name], 0), float), canvas, mask)
    return canvas


def greyed(image: Image, level: float) -> Image:
    """Returns the picture in grey, with its median brightness brought to `level`."""
    grey = np.asarray(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), np.uint8)
    gain = level / max(float(usual_colour(grey)), 1.0)
    return np.asarray(cv2.merge([cv2.convertScaleAbs(grey, alpha=gain)] * 3), np.uint8)


def cropped(image: Image, crop: Sequence[float] | None, fill: Sequence[int] = ()) -> Image:
    """Returns the picture with `fill`, or else the floor's colour, outside the crop."""
    if crop is None:
        return image
    height, width = image.shape[:2]
    left, top = (int(edge) for edge in crop[:2])
    right, bottom = (int(np.ceil(edge)) for edge in crop[2:])
    inside = image[top:bottom, left:right]
    colour = fill or usual_colour(inside).tolist()
    borders = (top, height - bottom, left, width - right)
    return np.asarray(cv2.copyMakeBorder(inside, *borders, cv2.BORDER_CONSTANT, value=colour))


def usual_colour(image: Image) -> NDArray[np.float64]:
    step = max(1, min(image.shape[:2]) // 20)
    return np.asarray(np.median(image[::step, ::step], axis=(0, 1)))
