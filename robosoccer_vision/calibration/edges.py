"""The fine search: the pitch's edge to a fraction of a pixel, near where a camera model puts it."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel, Points, pitch_corners
from robosoccer_core.settings.game import Pitch
from robosoccer_vision.calibration.cues import DARK, Cues, Plane

INWARDS = np.array([(0, -1), (-1, 0), (0, 1), (1, 0)], float)
"""From the top, right, bottom and left sides."""

_PROBES = 60  # across each side
_PROBE_WIDTH = np.linspace(-2, 2, 5)  # px along the side that are averaged
_STEP = 0.5  # px between samples along a probe
_SMOOTHING = 0.9  # px, one standard deviation
_RUN_UP = 3.0  # px beyond its reach that a probe reads, for the smoothing
_CORNER_CLEARANCE = 5.0  # px
_POST_CLEARANCE = 0.04  # m
_FRAME_MARGIN = 1.5  # px
_FAR_COST = 0.6  # share of its strength that an edge loses at the end of the probe's reach
_CLEAR_PERCENTILE = 75
_WEAKEST = 0.2  # of a side's clear edges


class Edges(NamedTuple):
    """Points on the pitch's edge. Each field has a row for each point."""

    pixels: Points
    side: NDArray[np.int_]  # an index into INWARDS
    inset: NDArray[np.float64]  # from the foot of the wall, in widths of the boundary line
    visible: NDArray[np.bool_]  # false out of the picture, and behind robots
    found: NDArray[np.bool_]  # false where the probe met no clear edge

    def only(self, chosen: NDArray[np.bool_]) -> "Edges":
        return Edges(
            self.pixels[chosen],
            self.side[chosen],
            self.inset[chosen],
            self.visible[chosen],
            self.found[chosen],
        )


def pixel_length(camera: CameraModel) -> float:
    """Metres of floor that a pixel spans, below the camera."""
    return camera.position[2] / min(camera.focal)


def find_edges(
    cues: Cues, camera: CameraModel, pitch: Pitch, line_width: float, reach: float
) -> Edges:
    """Looks `reach` px either way. With no boundary line, the goal mouths have no edge."""
    pixel, corners = pixel_length(camera), pitch_corners(pitch)
    offsets = np.arange(-reach - _RUN_UP, reach + _RUN_UP + _STEP / 2, _STEP) * pixel
    clearance = _CORNER_CLEARANCE * pixel + line_width * cues.has_line
    parts = []
    for side, inwards in enumerate(INWARDS):
        along = np.array([-inwards[1], inwards[0]])
        open_goal = side % 2 and not cues.has_line
        nearest = pitch.goal_width / 2 + _POST_CLEARANCE if open_goal else 0.0
        places = np.linspace(nearest, abs(corners[side] @ along) - clearance, _PROBES // 2)
        feet = inwards * (corners[side] @ inwards) + np.r_[-places[::-1], places][:, None] * along
        for inner in (False, True) if cues.has_line else (False,):
            starts = feet + inwards * line_width * inner
            probes = starts[:, None] + offsets[:, None] * inwards
            profiles = _read(cues.brightness, camera, probes, along * pixel)
            # On a plain floor a shadow's edge is as steep as the wall's, but the wall is darker.
            weights = 1.0 if cues.has_line else 1 / (profiles.clip(0) + DARK) ** 2
            steepest, found = _steepest_rise(-profiles if inner else profiles, weights)
            points = starts + (offsets[0] + steepest * _STEP * pixel)[:, None] * inwards
            labels = np.full(_PROBES, side), np.full(_PROBES, float(inner))
            visible = _visible(cues.hidden, camera.to_pixels(starts))
            parts.append((camera.to_pixels(points), *labels, visible, found & visible))
    return Edges(*map(np.concatenate, zip(*parts, strict=True)))


def _visible(hidden: Plane, pixels: Points) -> NDArray[np.bool_]:
    last = np.array(hidden.shape[::-1]) - 1
    inside = pixels.clip(_FRAME_MARGIN, last - _FRAME_MARGIN)
    x, y = np.rint(inside).astype(int).T
    return (inside == pixels).all(axis=1) & (hidden[y, x] == 0)


def _read(plane: Plane, camera: CameraModel, probes: Points, sideways: Points) -> Plane:
    points = probes + _PROBE_WIDTH[:, None, None, None] * sideways
    pixels = camera.to_pixels(points).astype(np.float32).reshape(-1, probes.shape[1], 2)
    x, y = cv2.split(pixels)
    values = cv2.remap(plane, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return values.reshape(points.shape[:3]).mean(axis=0)


def _steepest_rise(
    profiles: Plane, weights: Plane | float
) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The fractional index of each row's edge, and whether that is a clear one."""
    smooth = cv2.GaussianBlur(profiles, (9, 1), _SMOOTHING / _STEP)
    slopes = np.gradient(smooth, axis=1)
    skipped = round(_RUN_UP / _STEP)
    is_peak = slopes >= np.maximum(np.roll(slopes, 1), np.roll(slopes, -1))
    merit = (slopes * is_peak * weights)[:, skipped:-skipped]
    nearness = 1 - _FAR_COST * np.linspace(-1, 1, merit.shape[1]) ** 2
    peak = (merit * nearness).argmax(axis=1) + skipped
    before, height, after = (slopes[np.arange(len(peak)), peak + step] for step in (-1, 0, 1))
    clear = max(float(np.percentile(height, _CLEAR_PERCENTILE)), 0.0)
    found = (height > np.maximum(before, after)) & (height > _WEAKEST * clear)
    curvature = np.where(found, before - 2 * height + after, -np.inf)
    return peak + (before - after) / (2 * curvature), found
