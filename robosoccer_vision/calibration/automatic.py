"""Calibration from one frame, with no clicks.

A rough search proposes outlines. For each in turn, the edge is measured finely and a camera is
fitted to it, until there is no doubt about one. A camera straight overhead is tried first, then a
tilted one, and then one that has a side cut off.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

import cv2
import numpy as np

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.cues import Cues, green_floor, white_line
from robosoccer_vision.calibration.edges import EdgeFinder, Edges, pixel_length
from robosoccer_vision.calibration.fitting import Fit
from robosoccer_vision.calibration.outline import Outline, View, find_outlines
from robosoccer_vision.calibration.validation import fit_quality, share_on_edge

_WORKING_AREA = 640 * 480  # px; every length in pixels below is at this size
_NARROWEST = 64  # px of the frame itself
_OUTLINES_TRIED = 3
_REACHES = (6.0, 4.0, 4.0)  # px, of each round of the fine search
_GIVE_UP_BELOW = 0.35  # share of the probes on the edge, after a round
_SURE_OF_LINE, _SURE_OF_FLOOR = 0.75, 0.85  # quality that ends the search for a better pitch
_BETTER_BY = 0.12  # by which a pitch must beat one whose outline was likelier
_CENTRE_REACH = 0.07  # of the pitch's size, from where square pixels put a centre line
_LEAST_OF_A_LINE = 0.6  # share of its probes
_SQUARISH = 1.25  # proportions of a picture that does not say which way its pitch lies
_GREEN_FLOOR = 1.15  # times its red and its blue
_TELEVISION = set(product((352, 704, 720), (240, 288, 480, 576)))  # sizes with oblong pixels

_OVERHEAD, _TILTED, _CUT_OFF = View(0.2, 0.11), View(0.42, 0.33), View(0.42, 0.33, cut=True)


class _Candidate(NamedTuple):
    fit: Fit
    edges: Edges
    quality: float


class PitchNotFoundError(UserError):
    def __init__(self, settings: Settings) -> None:
        pitch = settings.pitch
        super().__init__(
            f"Cannot find the pitch in the picture. Check that it is lit, that its sides are in "
            f"view, and that it is {pitch.length:g} by {pitch.width:g} m (pitch.length and "
            f"pitch.width). Or give its four corners with `robosoccer calibrate corners`."
        )


def find_pitch(image: Image, settings: Settings) -> CameraModel:
    """Returns the camera that took `image`, of a pitch with a white line or a green floor."""
    height, width = image.shape[:2]
    if min(width, height) < _NARROWEST:
        raise PitchNotFoundError(settings)
    scale = math.sqrt(_WORKING_AREA / (width * height))
    size = round(width * scale), round(height * scale)
    filtering = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
    working = np.asarray(cv2.resize(image, size, interpolation=filtering), np.uint8)

    @cache
    def cues_of(has_line: bool, sideways: bool) -> Cues:
        upright = np.ascontiguousarray(np.rot90(working, -1)) if sideways else working
        return white_line(upright) if has_line else green_floor(upright)

    lined = not load_plates(settings.plates.style).expects_green_floor(settings)
    oblong = (max(width, height), min(width, height)) in _TELEVISION
    for views, has_line, sideways in _searches(width / height, lined=lined):
        cues = cues_of(has_line, sideways)
        best = _best_candidate(cues, views, settings)
        if best is None or (best.fit.square_pixels and oblong):
            continue
        white_walls = has_line and not lined and _is_green(working)
        camera = (_to_foot_of_walls(best, cues) if white_walls else best.fit).camera
        camera = _turned_back(camera) if sideways else camera
        return camera.scaled((width, height)).with_mirror(settings.camera.mirrored)
    raise PitchNotFoundError(settings)


def _searches(proportions: float, *, lined: bool) -> Iterator[tuple[list[View], bool, bool]]:
    """Yields views, whether the pitch has a line, and whether it is sideways; likeliest first."""
    portrait = proportions < 1
    yield [_OVERHEAD, _TILTED], lined, portrait
    yield [_OVERHEAD, _TILTED], not lined, portrait
    yield [_OVERHEAD], lined, not portrait
    yield [_CUT_OFF], lined, portrait
    if 1 / _SQUARISH < proportions < _SQUARISH:
        yield [_CUT_OFF], lined, not portrait


def _best_candidate(cues: Cues, views: list[View], settings: Settings) -> _Candidate | None:
    best: _Candidate | None = None
    for view in views:
        for outline in find_outlines(cues, settings.pitch, view)[:_OUTLINES_TRIED]:
            found = _fitted(outline, cues, settings, view)
            if found and (best is None or found.quality > best.quality + _BETTER_BY):
                best = found
            if best and best.quality > (_SURE_OF_LINE if cues.has_line else _SURE_OF_FLOOR):
                return best
    return best


def _fitted(outline: Outline, cues: Cues, settings: Settings, view: View) -> _Candidate | None:
    """Returns the camera that sees the pitch at this outline, if it could be there."""
    fit = Fit.to_outline(outline, cues, settings, tilted=view is _TILTED)
    centre_line: list[Edges] = []
    for reach in _REACHES:
        edges = EdgeFinder(cues, fit.camera, settings.pitch, fit.line_width, reach).sides()
        seen = edges.only(edges.side != outline.missing)
        if not seen.found.any():
            return None
        fit = fit.refined(seen.joined(*centre_line))
        if share_on_edge(fit, seen) < _GIVE_UP_BELOW:
            return None
        if cues.has_line and outline.missing is not None and not centre_line:
            fit, centre_line = _with_centre_line(fit, cues, seen, outline.missing)
    quality = fit_quality(fit, cues, edges, outline.missing)
    return _Candidate(fit, seen, quality) if quality else None


def _to_foot_of_walls(found: _Candidate, cues: Cues) -> Fit:
    """Refits to the inner edge of the white, which is the walls unless there is a centre line."""
    fit, seen, _ = found
    if _with_centre_line(fit, cues, seen, 1)[1]:
        return fit
    return fit.refined(seen._replace(inset=seen.inset - 1), noise=2.0)


def _with_centre_line(fit: Fit, cues: Cues, seen: Edges, side: int) -> tuple[Fit, list[Edges]]:
    """Refits with the centre line parallel to `side`, which fixes the shape of the pixels."""
    pitch = fit.settings.pitch
    reach = _CENTRE_REACH * (pitch.width, pitch.length)[side % 2] / pixel_length(fit.camera)
    line = EdgeFinder(cues, fit.camera, pitch, fit.line_width, reach).centre_line(side)
    off = fit.residuals(line)
    if not line.found.any():
        return fit, []
    in_line = abs(off - np.median(off[line.found])) < fit.line_width
    line = line._replace(found=line.found & in_line)
    trial = replace(fit, square_pixels=False).refined(seen.joined(line), noise=reach)
    trial = trial.refined(seen.joined(line), noise=1.0)
    return (trial, [line]) if share_on_edge(trial, line) > _LEAST_OF_A_LINE else (fit, [])


def _is_green(image: Image) -> bool:
    rows, columns = image.shape[:2]
    middle = image[rows // 3 : -rows // 3 : 4, columns // 3 : -columns // 3 : 4]
    blue, green, red = np.median(middle, axis=(0, 1))
    return bool(green > _GREEN_FLOOR * max(blue, red))


def _turned_back(camera: CameraModel) -> CameraModel:
    """Undoes, in a camera model, the clockwise quarter turn that its picture was given."""
    rays = np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]]) @ np.reshape(camera.homography, (3, 3))
    return replace(
        camera,
        size=camera.size[::-1],
        focal=camera.focal[::-1],
        centre=(camera.centre[1], camera.size[0] - 1 - camera.centre[0]),
        homography=tuple(rays.ravel().tolist()),
    )
