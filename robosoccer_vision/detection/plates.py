"""Finds the plates of a fitted pattern: seeds, a rough match, a fit, and a verdict."""

import math
import pkgutil
from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple, Protocol

import cv2

from robosoccer_core.frame import Image
from robosoccer_core.identity import RobotId, Team
from robosoccer_vision.detection.fitting import Fit, PatternFitter
from robosoccer_vision.detection.patches import Floats, Pose
from robosoccer_vision.detection.templates import Match
from robosoccer_vision.detection.view import SearchContext, SearchWindow

_LARGEST = 1.5  # of the size that the camera model expects
_MORE_SEEDS = (3, 10)  # tried in turn if the likeliest do not account for every robot
CONFIDENT = 0.5  # confidence in a plate that needs no second opinion
_CONFIDENT_OF_EXTRA = 0.65  # confidence in a plate that the game has no robot for
_CONVERGED_FRESH = 0.002  # m
_CONVERGED_FOLLOWED = 0.02  # m; the next frame carries the fit on
_SAME_COLOURS = 0.15  # of the brightest, by which no part of a plate has changed
_CLOSEST_SEED = 1.5
_CLOSEST = 1.8  # half-widths of a plate between the centres of two


class Plate(NamedTuple):
    id: RobotId
    pose: Pose
    confidence: float
    reader: int = 0  # which of the pattern's readers recognised it
    colours: Floats | None = None  # of its fit, if any fit with such colours reads the same


class PlateReader(Protocol):
    """One way of recognising a plate."""

    fitter: PatternFitter
    least_match: float  # correlation with a template
    least_explained: float  # by the fit
    least_size: float  # of a plate's, below which a fit is of something else

    def seeds(self, window: SearchWindow) -> list[complex]:
        """Returns pixels near which a plate may be, likeliest first."""

    def match(self, image: Image, seeds: Sequence[Pose]) -> list[Match]:
        """Returns the likeliest pose of a plate near each seed."""

    def read(self, fits: Sequence[Fit]) -> list[Plate | str]:
        """Returns for each fit the plate, or why it is none."""


class PlateFinder:
    def __init__(self, context: SearchContext, readers: Sequence[str], team_size: int) -> None:
        pattern, colours, self._view, self._rejected = context
        self.expected, self._reject = len(Team) * team_size, context.reject
        self._readers: list[PlateReader] = [pkgutil.resolve_name(each)(colours) for each in readers]
        self._width = pattern.size[1]
        self._alike = math.ceil(team_size / pattern.identities)

    def follow(self, image: Image, expected: Sequence[tuple[Pose, Plate]]) -> list[Plate]:
        """Returns the plates within a few cm of these poses, each given with its last sighting."""
        first = self._readers[0]
        fits = first.fitter.fit(image, [pose for pose, _ in expected], _CONVERGED_FOLLOWED)
        plates, changed = [], []
        for fit, (_, last) in zip(fits, expected, strict=True):
            if _reads_as(fit, last) and not self._problem(fit, first):
                plates.append(Plate(last.id, fit.pose, fit.explained, 0, last.colours))
            else:
                changed.append(fit)
        plates += self._read(changed, 0)
        for pose, last in expected:
            if last.reader and not self._covered(pose.pixel, plates, _CLOSEST_SEED):
                fitter = self._readers[last.reader].fitter
                plates += self._read(fitter.fit(image, [pose], _CONVERGED_FOLLOWED), last.reader)
        return plates

    def search(
        self,
        image: Image,
        windows: Sequence[SearchWindow],
        known: list[Plate],
        wanted: int,
        *,
        thorough: bool,
    ) -> list[Plate]:
        """Returns the `known` plates and those in the windows, until `wanted` are certain.

        Only a `thorough` search goes on to the pattern's later readers, and to spare plates.
        """
        for index, reader in enumerate(self._readers[: None if thorough else 1]):
            ranked = zip_longest(*map(reader.seeds, windows))
            seeds = (seed for rank in ranked for seed in rank if seed and self._view.on_pitch(seed))
            for count in (max(1, wanted - len(known) + thorough), *_MORE_SEEDS):
                taken = [plate for plate in known if plate.confidence > CONFIDENT or not index]
                free = (seed for seed in seeds if not self._covered(seed, taken, _CLOSEST_SEED))
                batch = [self._view.pose(seed) for seed in islice(free, count)]
                rough = self._matched(image, batch, reader) if batch else []
                fits = reader.fitter.fit(image, rough, _CONVERGED_FRESH)
                known = self.distinct(known + self._read(fits, index))
                sure = sum(plate.confidence > CONFIDENT for plate in known)
                more_spares = thorough and len(known) >= len(taken) + count
                if sure >= wanted and not more_spares:
                    return known
        return known

    def _matched(self, image: Image, seeds: list[Pose], reader: PlateReader) -> list[Pose]:
        rough = []
        for score, pose in reader.match(image, seeds):
            if score >= reader.least_match:
                rough.append(pose)
            elif reader is self._readers[0]:  # the others would only clutter the debug view
                self._reject(pose.pixel, "plate", f"not the shape of a plate (match {score:.2f})")
        return rough

    def _read(self, fits: Sequence[Fit], index: int) -> list[Plate]:
        """Returns the plates that one of the pattern's readers sees in its fits."""
        reader = self._readers[index]
        sound, plates = [], []
        for fit in fits:
            if not (fault := self._problem(fit, reader)):
                sound.append(fit)
            elif not index:
                self._reject(fit.pose.pixel, "plate", fault)
        for fit, verdict in zip(sound, reader.read(sound) if sound else [], strict=True):
            if isinstance(verdict, Plate):
                plates.append(verdict._replace(reader=index) if index else verdict)
            else:
                self._reject(fit.pose.pixel, "plate", verdict)
        return plates

    def withdraw_rejections(self, plates: Sequence[Plate]) -> None:
        """Drops the rejections on these plates, as one reader may find what another refused."""
        if not self._rejected:
            return
        self._rejected[:] = [
            each
            for each in self._rejected
            if not self._covered(complex(*each.pixel), plates, _CLOSEST)
        ]

    def distinct(self, plates: Iterable[Plate]) -> list[Plate]:
        """Returns the best plate in each place, in order of robot. Several may look alike."""
        kept: list[Plate] = []
        for plate in sorted(plates, key=lambda plate: -plate.confidence):
            if self._covered(plate.pose.pixel, kept, _CLOSEST):
                continue
            if (
                plate.confidence > _CONFIDENT_OF_EXTRA
                or sum(other.id == plate.id for other in kept) < self._alike
            ):
                kept.append(plate)
            else:
                self._reject(plate.pose.pixel, "plate", f"one {plate.id} too many, and a poor one")
        return sorted(kept, key=lambda plate: plate.id)

    def _covered(self, pixel: complex, plates: Iterable[Plate], grown: float) -> bool:
        radius = grown * self._width / 2
        for plate in plates:  # noqa: SIM110 - `any` takes twice as long, many times a frame
            if plate.pose.is_within(radius, pixel):
                return True
        return False

    def _problem(self, fit: Fit, reader: PlateReader) -> str | None:
        if fit.explained < reader.least_explained:
            return f"the pattern fits poorly ({fit.explained:.2f})"
        if not reader.least_size < abs(fit.pose.turn) < _LARGEST:
            return f"{abs(fit.pose.turn):.1f} times the size of a plate"
        return None if self._view.on_pitch(fit.pose.pixel) else "off the pitch"


def _reads_as(fit: Fit, last: Plate) -> bool:
    if last.colours is None:
        return False
    return cv2.norm(fit.colours, last.colours, cv2.NORM_INF | cv2.NORM_RELATIVE) < _SAME_COLOURS
