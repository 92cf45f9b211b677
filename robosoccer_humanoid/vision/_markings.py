"""Lines, corners and the penalty spot. Lines are found on the ground, from both pictures."""

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from robosoccer_core.geometry import Vec, distance_to_segment
from robosoccer_humanoid.cognition.field import LINE_WIDTH, SPOT_SIZE
from robosoccer_humanoid.kinematics import Array
from robosoccer_humanoid.vision.colours import Colour, Labels
from robosoccer_humanoid.vision.view import PinholeCamera

Line = tuple[Vec, Vec]

_RANGE = (0.2, 3.0)  # m; nearer are its own feet, and farther a line is thinner than a label
_SCAN_EVERY = 4  # rows and columns
_MAX_WIDTH = 3 * LINE_WIDTH  # as a scan may cross a line aslant
_ANGLES = np.linspace(0, math.pi, 90, endpoint=False)
_NORMALS = np.array((np.cos(_ANGLES), np.sin(_ANGLES)))
_CELL = 0.05  # m, in the accumulator
_CELLS = 2 * math.ceil(_RANGE[1] / _CELL) + 1
_CELL_GROWTH = 0.004  # m more that a point may be off its line, for each m^2 of its distance
_MAX_PEAKS = 7
_MIN_VOTES = 7
_GAP = 0.3  # m without white that ends a line
_MIN_LENGTH = 0.25  # m
_MAX_CURVATURE = 0.5  # 1/m; the centre circle has 1.33
_MAX_COSINE = 0.25  # the largest cosine between the lines of a corner
_CORNER_GAP = 0.15  # m by which they may fall short of it

_SPOT_CANDIDATES, _SPOT_RANGE = 6, 2.2  # and m
_SPOT_WIDTHS, _SPOT_MAX_HEIGHT = (0.7, 1.8), 1.5  # in the picture, as shares of its true size
_SPOT_CLEARING, _SPOT_CARPET = 0.12, 0.85  # m round it, and the share of that which is green


def line_points(labels: Labels, view: PinholeCamera) -> Array:
    """Returns the middle of each narrow run of white between green, in m on the ground."""
    down = _runs(labels.fine[:, ::_SCAN_EVERY].T)
    across = _runs(labels.fine[::_SCAN_EVERY])[..., ::-1]
    first, last = view.ground(np.concatenate((down, across), axis=1))
    middle = (first + last) / 2
    distance = np.hypot(*middle.T)
    narrow = np.hypot(*(last - first).T) < _MAX_WIDTH
    return np.asarray(middle[narrow & (distance > _RANGE[0]) & (distance < _RANGE[1])])


def _runs(scans: NDArray[np.uint8]) -> Array:
    """Returns the first and last label of each run, as its scan's place and its place along."""
    scan, along = np.nonzero(scans)  # labels of no colour, as at blurred edges, are passed over
    colours = scans[scan, along]
    starts = np.flatnonzero((colours[1:] != colours[:-1]) | (scan[1:] != scan[:-1])) + 1
    first, after = starts[:-1], starts[1:]
    kept = (colours[first] == Colour.WHITE.value) & (scan[first - 1] == scan[after])
    kept &= (colours[first - 1] == Colour.GREEN.value) & (colours[after] == Colour.GREEN.value)
    ends = np.array((first[kept], after[kept] - 1))
    return np.stack((scan[ends] * _SCAN_EVERY, along[ends]), axis=-1).astype(float)


def find_lines(points: Array) -> list[Line]:
    """Finds lines by Hough transform. Each peak's points lose their votes before the next."""
    cells = np.rint(points @ _NORMALS / _CELL).astype(int) + _CELLS // 2
    cells += _CELLS * np.arange(len(_ANGLES))
    votes = np.bincount(cells.ravel(), minlength=_CELLS * len(_ANGLES))
    lines = []
    for _ in range(_MAX_PEAKS):
        angle, cell = divmod(int(votes.argmax()), _CELLS)
        if votes.max() < _MIN_VOTES:
            break
        slack = _CELL + _CELL_GROWTH * np.square(points).sum(axis=1)
        on = abs(points @ _NORMALS[:, angle] - (cell - _CELLS // 2) * _CELL) < slack
        along = points[on] @ (-_NORMALS[1, angle], _NORMALS[0, angle])
        order = along.argsort()
        pieces = np.split(points[on][order], np.flatnonzero(np.diff(along[order]) > _GAP) + 1)
        if line := _fit_line(max(pieces, key=len)):
            lines.append(line)
        votes -= np.bincount(cells[on].ravel(), minlength=len(votes))
        points, cells = points[~on], cells[~on]
    return lines


def _fit_line(points: Array) -> Line | None:
    if len(points) < _MIN_VOTES:
        return None
    middle = points.mean(axis=0)
    axes = np.linalg.eigh((points - middle).T @ (points - middle))[1]
    aside, along = ((points - middle) @ axes).T
    if np.ptp(along) < _MIN_LENGTH:
        return None
    bend = np.linalg.lstsq(np.vander(along, 3), aside, rcond=None)[0][0]
    if 2 * abs(bend) > _MAX_CURVATURE:
        return None
    start, end = (Vec(*(middle + axes[:, 1] * far).tolist()) for far in (along.min(), along.max()))
    return start, end


def find_corners(lines: list[Line]) -> list[Vec]:
    """Returns the points where two lines meet squarely and one of them ends."""
    corners = []
    for one, other in itertools.combinations(lines, 2):
        way, other_way = (one[1] - one[0]).unit(), (other[1] - other[0]).unit()
        if abs(way.dot(other_way)) > _MAX_COSINE:
            continue
        point = one[0] + way * ((other[0] - one[0]).cross(other_way) / way.cross(other_way))
        on_both = all(distance_to_segment(point, *line) < _CORNER_GAP for line in (one, other))
        if on_both and any(point.distance(end) < _CORNER_GAP for end in (*one, *other)):
            corners.append(point)
    return corners


def find_spot(labels: Labels, view: PinholeCamera) -> Vec | None:
    """Finds the penalty spot: a white patch of the right size, with only carpet round it."""
    for box, mask in labels.regions(Colour.WHITE, _SPOT_CANDIDATES, view.horizon):
        rows, columns = box
        centre = ((columns.start + columns.stop - 1) / 2, (rows.start + rows.stop - 1) / 2)
        metres = float(view.depth(centre)) / view.focal  # for each label, across the picture
        width = mask.shape[1] * metres / SPOT_SIZE
        if labels.is_cut(box) or not _SPOT_WIDTHS[0] < width < _SPOT_WIDTHS[1]:
            continue
        place = Vec(*view.ground(centre).tolist())
        near = labels.around(box, round(min(_SPOT_CLEARING / metres, view.height)))
        if (
            _RANGE[0] < place.length < _SPOT_RANGE
            and mask.shape[0] * metres < _SPOT_MAX_HEIGHT * SPOT_SIZE
            and near[Colour.WHITE] <= mask.sum() + 1
            and near[Colour.GREEN] > _SPOT_CARPET * (near.sum() - mask.sum())
        ):
            return place
    return None
