"""Calibration from one frame, with no clicks.

A rough search proposes outlines. For each in turn, the edge is measured finely and a camera is
fitted to it, until one camera explains all four sides.
"""

import math

import cv2
import numpy as np

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.cues import Cues, green_floor, white_line
from robosoccer_vision.calibration.edges import Edges, find_edges, pixel_length
from robosoccer_vision.calibration.fitting import Fit
from robosoccer_vision.calibration.outline import PIXEL_ASPECTS, find_outlines

_WORKING_AREA = 640 * 480  # px; every length in pixels below is at this size
_NARROWEST = 64  # px of the frame itself
_OUTLINES_TRIED = 3
_MID_LINE = 0.5  # the rough search finds the middle of a boundary line
_REACHES = (6.0, 4.0, 4.0)  # px, of each round of the fine search
_ON_EDGE = 2.0  # px
_LEAST_SEEN = 0.15  # share of a side's probes that must be on the edge
_LEAST_OF_A_SIDE = 0.5  # the same, of those that nothing hides
_LEAST_OF_ALL = 0.7


class PitchNotFoundError(UserError):
    def __init__(self, settings: Settings) -> None:
        pitch = settings.pitch
        super().__init__(
            f"Cannot find the pitch in the picture. Check that it is lit, that all four sides are "
            f"in view with the goals at left and right, and that it is {pitch.length:g} by "
            f"{pitch.width:g} m (pitch.length and pitch.width). Or give its four corners with "
            f"`robosoccer calibrate corners`."
        )


def find_pitch(image: Image, settings: Settings) -> CameraModel:
    """The camera that took `image`, of a pitch with a white boundary line or a green floor."""
    height, width = image.shape[:2]
    if min(width, height) < _NARROWEST:
        raise PitchNotFoundError(settings)
    scale = math.sqrt(_WORKING_AREA / (width * height))
    size = round(width * scale), round(height * scale)
    filtering = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
    working = np.asarray(cv2.resize(image, size, interpolation=filtering), np.uint8)
    kinds = [white_line, green_floor]
    for kind in kinds if settings.plates.style == "dots" else reversed(kinds):
        if camera := _search(kind(working), size, settings):
            return camera.scaled((width, height))
    raise PitchNotFoundError(settings)


def _search(cues: Cues, size: tuple[int, int], settings: Settings) -> CameraModel | None:
    for outline in find_outlines(cues, settings.pitch)[:_OUTLINES_TRIED]:
        fit = Fit.to_outline(outline, _MID_LINE if cues.has_line else 0.0, size, settings)
        for reach in _REACHES:
            edges = find_edges(cues, fit.camera, settings.pitch, fit.line_width, reach)
            if not edges.found.any():
                break
            fit = fit.improved(edges)
        if _explains(fit, edges):
            return fit.camera
    return None


def _explains(fit: Fit, edges: Edges) -> bool:
    camera = fit.camera
    on_edge = edges.found & (np.abs(fit.misses(edges)) < _ON_EDGE * pixel_length(camera))
    confirmed, visible = (np.bincount(edges.side, which) for which in (on_edge, edges.visible))
    return bool(
        np.all(confirmed > _LEAST_SEEN * np.bincount(edges.side))
        and np.all(confirmed > _LEAST_OF_A_SIDE * visible)
        and confirmed.sum() > _LEAST_OF_ALL * visible.sum()
        and PIXEL_ASPECTS[0] < camera.focal[0] / camera.focal[1] < PIXEL_ASPECTS[1]
    )
