"""Calibration from one frame, with no clicks.

A rough search proposes outlines. For each in turn, the edge is measured finely and a camera is
fitted to it, until one camera explains all four sides.
"""

import math
from itertools import islice

import cv2
import numpy as np

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.cues import GREEN_FLOOR, WHITE_LINE, Cue
from robosoccer_vision.calibration.edges import Edges, find_edges, pixel_length
from robosoccer_vision.calibration.fitting import Fit
from robosoccer_vision.calibration.outline import PIXEL_ASPECTS, find_outlines

_WORKING_AREA = 640 * 480  # px; every length in pixels below is at this size
_NARROWEST = 64  # px of the frame itself
_OUTLINES_TRIED = 3
_REACHES = (9.0, 5.0, 4.0)  # px, of each round of the fine search
_ON_EDGE = 1.5  # px
_LEAST_OF_A_SIDE = 0.4  # share of its probes that are on the edge
_LEAST_OF_ALL = 0.65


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
    working = np.asarray(cv2.resize(image, size, interpolation=filtering))
    cues = [WHITE_LINE, GREEN_FLOOR]
    for cue in cues if settings.plates.style == "dots" else reversed(cues):
        if camera := _search(working, cue, settings):
            return camera.scaled((width, height))
    raise PitchNotFoundError(settings)


def _search(image: Image, cue: Cue, settings: Settings) -> CameraModel | None:
    size = image.shape[1], image.shape[0]
    rough, sharp = cue.rough(image), cue.sharp(image)
    for outline in islice(find_outlines(image, cue, settings.pitch), _OUTLINES_TRIED):
        fit = Fit.to_outline(outline, size, settings)
        for plane, reach in zip((rough, sharp, sharp), _REACHES, strict=True):
            line_width = fit.line_width if cue.has_line else None
            edges = find_edges(plane, fit.camera(), settings.pitch, line_width, reach)
            if not edges.found.any():
                break
            fit = fit.improved(edges)
        if _explains(fit, edges):
            return fit.camera()
    return None


def _explains(fit: Fit, edges: Edges) -> bool:
    camera = fit.camera()
    on_edge = edges.found & (np.abs(fit.misses(edges)) < _ON_EDGE * pixel_length(camera))
    shares = [on_edge[edges.side == side].mean() for side in range(4)]
    return bool(
        min(shares) > _LEAST_OF_A_SIDE
        and on_edge.mean() > _LEAST_OF_ALL
        and PIXEL_ASPECTS[0] < camera.focal[0] / camera.focal[1] < PIXEL_ASPECTS[1]
    )
