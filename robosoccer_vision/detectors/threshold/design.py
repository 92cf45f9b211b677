"""Reads a plate by comparing the blobs in a picture with those of its printed design."""

import cmath
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from robosoccer_core.identity import RobotId
from robosoccer_core.plates import PlatePattern
from robosoccer_vision.detection.fitting import paint
from robosoccer_vision.detection.patches import Grid, as_vec
from robosoccer_vision.detectors.threshold.blobs import Blob, find_blobs

_RESOLUTION = 0.002  # m, at which a design is painted
_TOLERANCE = 0.022  # m between a mark and its place on the plate
_LEAST_SKEW = 0.02  # of a shape that points somewhere; a T has 0.07


class Reading(NamedTuple):
    robot: RobotId
    centre: complex  # m
    heading: float  # rad
    confidence: float  # share of the design's marks, or of its skew, that is seen


class Design:
    """One robot's plate: a patch of its team's colour, and marks of the other `colours`."""

    def __init__(self, pattern: PlatePattern, robot: RobotId, colours: Sequence[str]) -> None:
        grid = Grid(*pattern.size, _RESOLUTION)
        painted = paint(pattern.shapes(robot), grid.points, edge=_RESOLUTION / 10)
        blobs = [
            (colour, blob)
            for colour in colours
            if colour in painted
            for blob in find_blobs(
                painted[colour].round().astype(np.uint8).reshape(grid.shape),
                lambda cells: cells * _RESOLUTION + as_vec(grid.points[0]),
            )
        ]
        self.robot = robot
        self._patches = [blob for colour, blob in blobs if colour == robot.team]
        self._marks = [(colour, blob) for colour, blob in blobs if colour != robot.team]

    @property
    def readable(self) -> bool:
        """A lopsided patch shows a heading, but only marks can also show a number."""
        if len(self._patches) != 1:
            return False
        lopsided = abs(self._patches[0].skew) > _LEAST_SKEW
        return bool(self._marks) or (lopsided and self.robot.number == 0)

    def readings(self, patch: Blob, seen: Mapping[str, list[Blob]]) -> Iterator[Reading]:
        """Yields each way in which the plate could lie, if `patch` is its team's colour."""
        (printed,) = self._patches
        if not patch.is_about(printed.area):
            return
        if self._marks:
            yield from self._by_marks(patch, seen)
        else:
            turn = patch.skew / printed.skew
            yield self._reading(patch, turn, min(abs(turn), 1.0))

    def _by_marks(self, patch: Blob, seen: Mapping[str, list[Blob]]) -> Iterator[Reading]:
        """Takes each blob for each mark in turn, and counts the marks that then fall in place."""
        pairs = []  # offsets from the patch: of a mark, and of a blob that could be it
        for colour, mark in self._marks:
            printed = mark.centre - self._patches[0].centre
            for blob in seen[colour]:
                found = blob.centre - patch.centre
                if blob.is_about(mark.area) and abs(abs(found) - abs(printed)) < _TOLERANCE:
                    pairs.append((printed, found))
        for printed, found in pairs:
            guess = cmath.rect(1, cmath.phase(found) - cmath.phase(printed))
            turns = {p: f * p.conjugate() for p, f in pairs if abs(f - p * guess) < _TOLERANCE}
            yield self._reading(patch, sum(turns.values()), len(turns) / len(self._marks))

    def _reading(self, patch: Blob, turn: complex, confidence: float) -> Reading:
        heading = cmath.phase(turn)
        centre = patch.centre - self._patches[0].centre * cmath.rect(1, heading)
        return Reading(self.robot, centre, heading, confidence)
