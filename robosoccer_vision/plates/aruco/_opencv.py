"""Draws and finds tags with `cv2.aruco`, whose names changed in OpenCV 4.7."""

from collections.abc import Iterator
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image

_CELLS = 6  # across a tag, with its border
_THRESHOLD_WINDOW = 2.0  # cells; OpenCV's three windows take four times as long, and find no more
_SIZES = (0.55, 1.6)  # of a tag, as shares of what the camera model expects
_OUTLINE_TOLERANCE = 0.06  # of the perimeter; blur rounds a small tag's corners
_CELL_SAMPLES, _CELL_MARGIN = 6, 0.34  # only the middle third of a cell is read, as edges blur
_CLOSEST_OUTLINES = 0.01  # of the perimeter; with more, the plate's edge can replace the tag's


def tag_cells(tag: int) -> NDArray[np.bool_]:
    """Returns which cells of a tag are white, in rows from the top."""
    aruco, dictionary = _aruco()
    draw = getattr(aruco, "generateImageMarker", None) or aruco.drawMarker
    return np.asarray(draw(dictionary, tag, _CELLS)) > 0


def find_tags(
    image: Image, side: float, mirrored: bool
) -> Iterator[tuple[int, NDArray[np.float32]]]:
    """Yields the id of each tag about `side` px across, and its corners, the top two first."""
    aruco, dictionary = _aruco()
    grey = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)
    if mirrored:
        grey = cv2.flip(grey, 1)
    if hasattr(aruco, "ArucoDetector"):
        parameters = _tuned(aruco.DetectorParameters(), side, max(grey.shape))
        outlines, tags, _ = aruco.ArucoDetector(dictionary, parameters).detectMarkers(grey)
    else:
        parameters = _tuned(aruco.DetectorParameters_create(), side, max(grey.shape))
        outlines, tags, _ = aruco.detectMarkers(grey, dictionary, parameters=parameters)
    for index, (corners,) in enumerate(outlines):
        if mirrored:
            corners[:, 0] = grey.shape[1] - 1 - corners[:, 0]
        yield tags.item(index), corners


def _tuned(parameters: Any, side: float, picture_side: int) -> Any:
    window = max(3, round(_THRESHOLD_WINDOW * side / _CELLS))
    parameters.adaptiveThreshWinSizeMin = parameters.adaptiveThreshWinSizeMax = window
    smallest, largest = (share * 4 * side / picture_side for share in _SIZES)
    parameters.minMarkerPerimeterRate, parameters.maxMarkerPerimeterRate = smallest, largest
    parameters.polygonalApproxAccuracyRate = _OUTLINE_TOLERANCE
    parameters.minMarkerDistanceRate = _CLOSEST_OUTLINES
    parameters.perspectiveRemovePixelPerCell = _CELL_SAMPLES
    parameters.perspectiveRemoveIgnoredMarginPerCell = _CELL_MARGIN
    # Lines through the edges; at this size, `SUBPIX` is several times further out.
    parameters.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_CONTOUR
    return parameters


def _aruco() -> tuple[Any, Any]:
    """Returns the module and the dictionary."""
    if not hasattr(cv2, "aruco"):
        raise UserError(
            f"ArUco plates need cv2.aruco, which this OpenCV {cv2.__version__} lacks; "
            "install OpenCV 4.7 or later, or opencv-contrib-python-headless"
        )
    return cv2.aruco, cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_50)
