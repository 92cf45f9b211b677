"""Finds the pitch's outline roughly, as four parabolas that enclose the right shape.

The long sides come first. They say where the ends can be, and how those should lean. Each quarter
turn of the picture brings the next side to the top, so that one search serves all four. One side
may be missing, where the picture's edge cuts it off.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import Points
from robosoccer_core.geometry import clamp
from robosoccer_core.settings.game import Pitch
from robosoccer_vision.calibration.cues import SHRINK, Cues, Plane

# Lengths in px are of the shrunken picture.
_SLOPE_COST = 0.4  # share of its votes that a curve loses at the steepest slope
_CURVATURES = (-0.04, 0.24)  # c in depth = c x^2, with lengths in halves of the picture's diagonal
_SHAPE_STEP = 1.5  # px between the tips of one curve tried and the next
_COLUMN_STEP = 4  # px
_PEAK_SPACING = 3  # px between the curves kept
_CURVES_KEPT = 4
_PAIRS_KEPT = 5
_LONE_SIDES_KEPT = 2
_BREAK_EVEN = 0.3  # evidence below this counts against a side
_MIN_SUPPORT = 0.08  # an end may be half goal, and half of the rest behind a robot
_MIN_REACH = 0.08  # share of the picture by which the pitch must extend past its middle
_OVERHANG = 8  # px by which a side may bulge out of the picture
_STOPS = (0.0, 0.22, 0.78)  # shares of the way along a side; an end's middle may be open goal
_ASPECT_RANGE = (0.7, 1.6)  # of the pitch's proportions, under any tilt and shape of pixel
_MIN_IN_VIEW = 0.6  # share of the way to a missing side
_MIN_SCORE = 0.75  # of the best; the lines on a pitch also enclose smaller rectangles


class View(NamedTuple):
    """What is assumed of the way that the camera sees the pitch."""

    side_slope: float  # the steepest slope of a long side: the camera's roll, and perspective
    end_slope: float  # how far from square to the sides an end may be
    cut: bool = False  # one side is missing


class Outline(NamedTuple):
    points: Points  # for each side, clockwise from the top: its first corner, and two more points
    missing: int | None  # the side for which the picture's edge stands
    score: float


class _Curve(NamedTuple):
    """A side, as a depth in from its own edge of the picture at each place along that edge."""

    depth: NDArray[np.float64]
    evidence: NDArray[np.float64]  # running total
    slope: float
    votes: float  # 0 for the picture's edge

    def at(self, along: float) -> float:
        return self.depth[round(clamp(along, 0, len(self.depth) - 1))]

    def support(self, start: float, end: float) -> float:
        """Returns the mean evidence between two places."""
        first, last = np.interp([start, end], np.arange(len(self.evidence)), self.evidence)
        return float((last - first) / (end - start))


def find_outlines(cues: Cues, pitch: Pitch, view: View) -> list[Outline]:
    """Returns likely outlines, best first."""
    goal = 0.0 if cues.has_line else pitch.goal_width / pitch.width
    closed = filter(None, map(_enclosed_outline, _candidate_sides(cues.evidence, goal, view)))
    ranked = sorted(closed, key=lambda outline: -outline.score)
    least = _MIN_SCORE * ranked[0].score if ranked and cues.has_line else 0.0
    return [
        outline._replace(points=(outline.points + 0.5) * SHRINK - 0.5)
        for outline in ranked
        if outline.score > least and _has_shape_of(pitch, outline)
    ]


def _has_shape_of(pitch: Pitch, outline: Outline) -> bool:
    top, right, bottom, left = outline.points[:, 1:].mean(axis=1)
    length, width = np.linalg.norm([right - left, bottom - top], axis=1)
    shortest, longest = _ASPECT_RANGE
    if outline.missing in (1, 3):
        shortest = _MIN_IN_VIEW
    elif outline.missing is not None:
        longest = 1 / _MIN_IN_VIEW
    return shortest < length / width * pitch.width / pitch.length < longest


def _candidate_sides(evidence: list[Plane], goal: float, view: View) -> Iterator[list[_Curve]]:
    """Yields top, right, bottom and left. The middle share `goal` of each end has no wall."""
    rows, columns = evidence[0].shape
    tops, bottoms = (_hough(side, columns / 2, 0.0, view.side_slope) for side in evidence[::2])
    pairs = [
        (top, bottom)
        for top, bottom in product(tops, bottoms)
        if np.mean(rows - top.depth - bottom.depth[::-1] > 1) > _MIN_IN_VIEW
    ]
    pairs.sort(key=lambda pair: -pair[0].votes - pair[1].votes)
    del pairs[_PAIRS_KEPT:]
    if view.cut:
        pairs += [(top, _image_border(columns, top)) for top in tops[:_LONE_SIDES_KEPT]]
        pairs += [(_image_border(columns, bottom), bottom) for bottom in bottoms[:_LONE_SIDES_KEPT]]
    for top, bottom in pairs:
        lowest = rows - 1 - bottom.depth[::-1]
        middle = (top.depth + lowest) / 2
        outwards = np.abs(np.arange(rows)[:, None] - middle) / (lowest - middle).clip(1)
        walled = (goal <= outwards) & (outwards <= 1)
        slope = (top.slope + bottom.slope) / 2
        right_middle, left_middle = middle[3 * columns // 4], rows - 1 - middle[columns // 4]
        rights = _hough(evidence[1] * np.rot90(walled, 1), right_middle, slope, view.end_slope)
        lefts = _hough(evidence[3] * np.rot90(walled, 3), left_middle, slope, view.end_slope)
        if view.cut and top.votes and bottom.votes:
            yield from ([top, right, bottom, _image_border(rows, right)] for right in rights)
            yield from ([top, _image_border(rows, left), bottom, left] for left in lefts)
        else:
            yield from ([top, right, bottom, left] for right, left in product(rights, lefts))


def _image_border(length: int, opposite: _Curve) -> _Curve:
    """Returns a stand-in for a missing side: a line through the middle of the picture's edge."""
    depth = opposite.slope * (np.arange(length) - length / 2)
    return _Curve(depth, np.zeros(length), opposite.slope, 0.0)


def _hough(evidence: Plane, middle: float, slope: float, spread: float) -> list[_Curve]:
    """Returns the parabolas in the upper half that gather most evidence: a Hough transform."""
    rows, columns = evidence.shape
    half, along = columns / 2, np.arange(columns) - middle
    flattest, roundest = np.divide(_CURVATURES, np.hypot(rows, columns) / 2)
    grid = np.meshgrid(
        np.arange(-spread, spread, _SHAPE_STEP / half),
        np.arange(flattest, roundest, _SHAPE_STEP / half**2),
    )
    deltas, bends = (values.reshape(-1, 1) for values in grid)
    shapes = (slope + deltas) * along + bends * along**2 - _OVERHANG
    shifts = np.rint(shapes).astype(int)

    margin, depths = int(np.abs(shifts).max()) + 1, rows // 2 + _OVERHANG
    by_column = np.ascontiguousarray(np.pad(evidence, ((margin, margin), (0, 0))).T)
    strips = cv2.blur(by_column, (1, _COLUMN_STEP))
    windows = np.lib.stride_tricks.sliding_window_view(strips, depths, axis=1)
    votes = np.zeros((len(shapes), depths), np.float32)
    sampled = np.arange(_COLUMN_STEP // 2, columns, _COLUMN_STEP)
    for column in sampled[strips[sampled].any(axis=1)]:
        votes += windows[column, shifts[:, column] + margin]
    votes *= 1 - _SLOPE_COST * (deltas / spread) ** 2

    best, curves = votes.max(axis=0), []
    nearby = cv2.dilate(best[None], np.ones((1, 2 * _PEAK_SPACING + 1), np.uint8))[0]
    peaks = np.flatnonzero((best >= nearby) & (best > 0))
    for depth in sorted(peaks, key=lambda peak: -best[peak])[:_CURVES_KEPT]:
        shape = int(votes[:, depth].argmax())
        found = by_column[np.arange(columns), shifts[shape] + depth + margin].cumsum(dtype=float)
        curves.append(_Curve(shapes[shape] + depth, found, slope + deltas[shape, 0], best[depth]))
    return curves


def _enclosed_outline(sides: list[_Curve]) -> Outline | None:
    """Returns the outline that four curves enclose, and the evidence for it between its corners."""
    points, missing, score = [], None, 0.0
    for turns, curve in enumerate(sides):
        following = sides[(turns + 1) % 4]
        start, end = _intersection(sides[turns - 1], curve)[1], _intersection(curve, following)[0]
        middle, reach = len(curve.depth) / 2, _MIN_REACH * len(curve.depth)
        if start > middle - reach or end < middle + reach:
            return None
        support = curve.support(start, end)
        if not curve.votes:
            missing = turns
        elif support < _MIN_SUPPORT:
            return None
        else:
            score += (support - _BREAK_EVEN) * (end - start)
        for along in (start + stop * (end - start) for stop in _STOPS):
            x, y, width, height = along, curve.at(along), len(curve.depth), len(following.depth)
            for _ in range(turns):
                x, y, width, height = height - 1 - y, x, height, width
            points.append((x, y))
    return Outline(np.reshape(points, (4, -1, 2)), missing, score) if score > 0 else None


def _intersection(curve: _Curve, following: _Curve) -> tuple[float, float]:
    """Returns where a side meets the next one clockwise, as a place along each."""
    along = last = len(curve.depth) - 1.0
    for _ in range(3):
        onward = curve.at(along)
        along = last - following.at(onward)
    return along, onward
