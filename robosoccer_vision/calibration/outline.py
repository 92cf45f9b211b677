"""The rough search: four bowed curves that close around something shaped like the pitch."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import Points
from robosoccer_core.frame import Image
from robosoccer_core.geometry import clamp
from robosoccer_core.settings.game import Pitch
from robosoccer_vision.calibration.cues import Cue, Plane

PIXEL_ASPECTS = (0.85, 1.42)
"""How much wider than high a metre may look: 4:3 video is often stretched to 16:9."""

_SHRINK = 2
_STEEPEST = 0.18  # slope of a side: the camera's roll plus perspective
_BOWS = (-0.04, 0.24)  # c in depth = c x^2, with lengths in halves of the picture's diagonal
_SHAPE_STEP = 1.5  # px between the ends of one curve tried and the next
_COLUMN_STEP = 4
_CANDIDATES = 5  # curves kept for each side
_APART = 3  # px between them
_CLEAR_PERCENTILE = 98.5  # edges this strong count in full
_BREAK_EVEN = 0.3  # evidence below this counts against a side
_SHORTEST = 0.25  # of the picture, for a side


class _Curve(NamedTuple):
    """A side, as a depth in from its own edge of the picture at each place along that edge."""

    depth: NDArray[np.float64]
    evidence: NDArray[np.float64]  # running total

    def score(self, start: float, end: float, gap: float = 0.0) -> float:
        """The evidence between two places, leaving out the share `gap` in the middle."""
        part = (end - start) * (1 - gap) / 2
        stops = np.array([start, start + part, end - part, end])
        totals = np.interp(stops, np.arange(len(self.evidence)), self.evidence)
        return float(totals @ (-1, 1, -1, 1) - _BREAK_EVEN * 2 * part)


def find_outlines(image: Image, cue: Cue, pitch: Pitch) -> Iterator[Points]:
    """Likely outlines, best first, clockwise from the top left: corner, mid-side, corner..."""
    small = cv2.resize(image, None, fx=1 / _SHRINK, fy=1 / _SHRINK, interpolation=cv2.INTER_AREA)
    plane = np.asarray(cv2.GaussianBlur(cue.rough(np.asarray(small)), (0, 0), 0.8))
    # Each quarter turn brings the next side to the top, so that one search serves all four.
    edges = [cue.top_edges(np.rot90(plane, turn)) for turn in range(4)]
    clear = max(cue.faintest, min(float(np.percentile(e, _CLEAR_PERCENTILE)) for e in edges[::2]))
    sides = [_curves(np.tanh(edge.clip(0) / clear)) for edge in edges]
    goal = 0.0 if cue.has_line else pitch.goal_width / pitch.width

    ranked = []
    for outline, score in _closed_outlines(sides, goal):
        top, right, bottom, left = outline[1::2]
        length, width = np.linalg.norm([right - left, bottom - top], axis=1)
        aspect = length / width * pitch.width / pitch.length
        if PIXEL_ASPECTS[0] < aspect < PIXEL_ASPECTS[1]:
            ranked.append((score, (outline + 0.5) * _SHRINK - 0.5))
    return (outline for _, outline in sorted(ranked, key=lambda entry: -entry[0]))


def _curves(evidence: Plane) -> list[_Curve]:
    """The parabolas in the upper half that gather most evidence: a Hough transform."""
    rows, columns = evidence.shape
    half, diagonal = columns / 2, np.hypot(rows, columns) / 2
    along = np.linspace(-1, 1, columns)
    leans = np.arange(-_STEEPEST * half, _STEEPEST * half, _SHAPE_STEP)
    sags = np.arange(*(np.array(_BOWS) * half**2 / diagonal), _SHAPE_STEP)
    shapes = (leans[:, None, None] * along + sags[:, None] * along**2).reshape(-1, columns)
    shifts = np.rint(shapes).astype(int)

    margin, depths = int(np.abs(shifts).max()) + 1, rows // 2
    padded = np.ascontiguousarray(np.pad(evidence, ((margin, margin), (0, 0))).T)
    strips = cv2.blur(padded, (1, _COLUMN_STEP))
    windows = np.lib.stride_tricks.sliding_window_view(strips, depths, axis=1)
    votes = np.zeros((len(shapes), depths), np.float32)
    for column in range(_COLUMN_STEP // 2, columns, _COLUMN_STEP):
        votes += windows[column, shifts[:, column] + margin]

    best, curves = votes.max(axis=0), []
    nearby = cv2.dilate(best[None], np.ones((1, 2 * _APART + 1), np.uint8))[0]
    peaks = np.flatnonzero((best >= nearby) & (best > 0))
    for depth in sorted(peaks, key=lambda peak: -best[peak])[:_CANDIDATES]:
        shape = int(votes[:, depth].argmax())
        found = padded[np.arange(columns), shifts[shape] + depth + margin]
        curves.append(_Curve(shapes[shape] + depth, np.cumsum(found, dtype=np.float64)))
    return curves


def _closed_outlines(sides: list[list[_Curve]], goal: float) -> Iterator[tuple[Points, float]]:
    """Every choice of one curve a side, with the evidence for it between its corners."""

    @cache
    def stretch(side: int, before: int, own: int, after: int) -> tuple[Points, float]:
        curve, following = sides[side][own], sides[(side + 1) % 4][after]
        start, end = _meet(sides[side - 1][before], curve)[1], _meet(curve, following)[0]
        along = np.array([start, (start + end) / 2])
        points = np.c_[along, np.interp(along, np.arange(len(curve.depth)), curve.depth)]
        size = len(curve.depth), len(following.depth)
        for _ in range(side):  # undo the quarter turns
            points, size = np.c_[size[1] - 1 - points[:, 1], points[:, 0]], size[::-1]
        if end - start < _SHORTEST * len(curve.depth):
            return points, -np.inf
        return points, curve.score(start, end, goal if side % 2 else 0.0)

    for picks in product(*(range(len(curves)) for curves in sides)):
        parts = [stretch(i, picks[i - 1], picks[i], picks[(i + 1) % 4]) for i in range(4)]
        score = sum(score for _, score in parts)
        if score > 0:
            yield np.vstack([points for points, _ in parts]), score


def _meet(curve: _Curve, following: _Curve) -> tuple[float, float]:
    """Where a side meets the next one clockwise, as a place along each."""
    along = last = len(curve.depth) - 1
    for _ in range(3):
        onward = curve.depth[round(clamp(along, 0, last))]
        along = last - following.depth[round(clamp(onward, 0, len(following.depth) - 1))]
    return along, onward
