"""Measures the pitch's edge to a fraction of a pixel, near where a camera model puts it."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel, Points
from robosoccer_core.geometry import Vec
from robosoccer_core.settings.game import Pitch
from robosoccer_vision.calibration.cues import DARK, Cues, Plane

INWARDS = np.array([(0, -1), (-1, 0), (0, 1), (1, 0), (0, 1), (1, 0)], float)
"""The inward normals of the top, right, bottom and left sides, then of the two centre lines."""
SIDES = 4

_PROBES = 60  # across each side
_PROBE_WIDTH = np.linspace(-2, 2, 5)  # px along the side that are averaged
_STEP = 0.5  # px between samples along a probe
_SMOOTHING = 0.9  # px, one standard deviation
_PADDING = 3.0  # px beyond its reach that a probe reads, for the smoothing
_CORNER_CLEARANCE = 5.0  # px
_POST_CLEARANCE = 0.04  # m
_PAST_CORNER = np.linspace(0.08, 0.25, 8)  # m past a corner, where a side must have ended
_FRAME_MARGIN = 1.5  # px
_FAR_COST = 0.6  # share of its strength that an edge loses at the end of the probe's reach
_CLEAR_PERCENTILE = 75
_MIN_STRENGTH = 0.2  # of a side's clear edges


class Edges(NamedTuple):
    """Points on the pitch's edge. Each field has a row for each point."""

    pixels: Points
    side: NDArray[np.int_]  # an index into INWARDS
    inset: NDArray[np.float64]  # from the foot of the wall, in widths of the boundary line
    visible: NDArray[np.bool_]  # false out of the picture, and behind robots
    found: NDArray[np.bool_]  # false where the probe met no clear edge
    strength: NDArray[np.float64]  # the edge's slope, levels a step

    def only(self, chosen: NDArray[np.bool_]) -> "Edges":
        return Edges._make(field[chosen] for field in self)

    def joined(self, *others: "Edges") -> "Edges":
        return Edges._make(map(np.concatenate, zip(self, *others, strict=True)))


def pixel_length(camera: CameraModel) -> float:
    """Returns the metres of floor that a pixel spans, below the camera."""
    return camera.position[2] / min(camera.focal)


def offsets(pitch: Pitch) -> NDArray[np.float64]:
    """Returns where each side and centre line is, in metres along its row of INWARDS."""
    return np.array([pitch.width, pitch.length] * 2 + [0, 0]) / -2


class EdgeFinder(NamedTuple):
    """Probes a picture across the pitch's lines, within `reach` px of where `camera` puts them."""

    cues: Cues
    camera: CameraModel
    pitch: Pitch
    line_width: float  # m
    reach: float

    def sides(self) -> Edges:
        """Returns the edges of all four sides. An unlined goal mouth has none."""
        insets = (0.0, 1.0) if self.cues.has_line else (0.0,)
        return Edges.joined(*(self._edge(side, inset) for side in range(SIDES) for inset in insets))

    def centre_line(self, side: int) -> Edges:
        """Returns both edges of the centre line that runs as `side` does."""
        return Edges.joined(*(self._edge(SIDES + side % 2, inset) for inset in (-0.5, 0.5)))

    def overruns(self, side: int) -> tuple[Edges, Edges]:
        """Returns the edge of a side, past its first corner and past its last."""
        within = self._positions(side)  # these say what a clear edge is
        beyond = _PAST_CORNER - offsets(self.pitch)[(side + 1) % 2]
        places = np.r_[within, -beyond, beyond]
        edges = self._edge(side, 0.0, places)
        return edges.only(places <= -beyond[0]), edges.only(places >= beyond[0])

    def _positions(self, side: int) -> NDArray[np.float64]:
        """Returns the metres from the middle of a side, clockwise, at which to probe it."""
        cues, camera, pitch, line_width, _ = self
        clearance = _CORNER_CLEARANCE * pixel_length(camera) + line_width * cues.has_line
        open_goal = side % 2 and not cues.has_line
        nearest = pitch.goal_width / 2 + _POST_CLEARANCE if open_goal else 0.0
        straight = -offsets(pitch)[(side + 1) % 2]  # m from the middle to the nearer corner
        middle, along = Vec(*INWARDS[side] * offsets(pitch)[side]), Vec(*_along(side))
        for wall in pitch.corner_walls:
            straight = min(straight, wall.distance(middle) / abs(wall.normal.dot(along)))
        half = np.linspace(nearest, straight - clearance, _PROBES // 2)
        return np.r_[-half[::-1], half]

    def _edge(self, side: int, inset: float, places: NDArray[np.float64] | None = None) -> Edges:
        """Returns the edge near each place: a rise inwards, or with a positive `inset` a fall."""
        cues, camera, pitch, line_width, reach = self
        places = self._positions(side) if places is None else places
        pixel, inwards = pixel_length(camera), INWARDS[side]
        feet = inwards * offsets(pitch)[side] + places[:, None] * _along(side)
        starts = feet + inwards * line_width * inset
        steps = np.arange(-reach - _PADDING, reach + _PADDING + _STEP / 2, _STEP) * pixel
        probes = starts[:, None] + steps[:, None] * inwards
        profiles = _profiles(cues.brightness, camera, probes, _along(side) * pixel)
        # On a plain floor a shadow's edge is as steep as the wall's, but the wall is darker.
        weights = 1.0 if cues.has_line else 1 / (profiles.clip(0) + DARK) ** 2
        steepest, found, strength = _steepest_rise(-profiles if inset > 0 else profiles, weights)
        points = starts + (steps[0] + steepest * _STEP * pixel)[:, None] * inwards
        pixels = camera.to_pixels(starts)
        visible = ~covered(cues.hidden, pixels)
        visible &= ~covered(cues.padding, camera.to_pixels(starts + inwards * _PADDING * pixel))
        labels = np.full(len(starts), side), np.full(len(starts), inset)
        return Edges(camera.to_pixels(points), *labels, visible, found & visible, strength)


def _along(side: int) -> Points:
    return np.array([-INWARDS[side, 1], INWARDS[side, 0]])


def covered(mask: Plane, pixels: Points) -> NDArray[np.bool_]:
    """Returns which pixels are under the mask, or out of the picture."""
    last = np.array(mask.shape[::-1]) - 1
    inside = np.nan_to_num(pixels).clip(_FRAME_MARGIN, last - _FRAME_MARGIN)
    x, y = np.rint(inside).astype(int).T
    return (inside != pixels).any(axis=1) | (mask[y, x] != 0)


def values_at(plane: Plane, pixels: Points) -> Plane:
    """Returns the plane's values, interpolated at a list or a grid of pixels."""
    x, y = cv2.split(pixels.astype(np.float32).reshape(len(pixels), -1, 2))
    values = cv2.remap(plane, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return np.asarray(values, np.float32).reshape(pixels.shape[:-1])


def _profiles(plane: Plane, camera: CameraModel, probes: Points, sideways: Points) -> Plane:
    points = probes + _PROBE_WIDTH[:, None, None, None] * sideways
    values = values_at(plane, camera.to_pixels(points).reshape(-1, probes.shape[1], 2))
    return values.reshape(points.shape[:3]).mean(axis=0)


def _steepest_rise(
    profiles: Plane, weights: Plane | float
) -> tuple[NDArray[np.float64], NDArray[np.bool_], NDArray[np.float64]]:
    """Returns each row's edge as a fractional index, whether it is clear, and its slope."""
    smooth = cv2.GaussianBlur(profiles, (9, 1), _SMOOTHING / _STEP)
    slopes = np.gradient(smooth, axis=1)
    skipped = round(_PADDING / _STEP)
    is_peak = slopes >= np.maximum(np.roll(slopes, 1), np.roll(slopes, -1))
    score = (slopes * is_peak * weights)[:, skipped:-skipped]
    nearness = 1 - _FAR_COST * np.linspace(-1, 1, score.shape[1]) ** 2
    peak = (score * nearness).argmax(axis=1) + skipped
    before, height, after = (slopes[np.arange(len(peak)), peak + step] for step in (-1, 0, 1))
    clear = max(float(np.percentile(height, _CLEAR_PERCENTILE)), 0.0)
    found = (height > np.maximum(before, after)) & (height > _MIN_STRENGTH * clear)
    curvature = np.where(found, before - 2 * height + after, -np.inf)
    return peak + (before - after) / (2 * curvature), found, height
