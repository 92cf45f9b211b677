"""Finding plates of either style: seeds, a rough match, a fit, and a verdict."""

import math
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple, Protocol

from robosoccer_core.frame import Image
from robosoccer_core.identity import RobotId
from robosoccer_vision.detection.patches import Floats, Pose, as_vec
from robosoccer_vision.detection.pattern import Fit, Pattern, Templates
from robosoccer_vision.detection.rejection import Rejected
from robosoccer_vision.detection.view import View, Window

_SMALLEST, _LARGEST = 0.62, 1.5  # of the size that the camera model expects
_MORE_SEEDS = 12  # tried if the likeliest do not account for every robot
SURE = 0.5  # confidence in a plate that needs no second opinion
_SURE_OF_EXTRA = 0.65  # confidence in a plate that the game has no robot for
_SETTLED_FRESH = 0.002  # m
_SETTLED_FOLLOWED = 0.02  # m; the next frame carries the fit on
_CLOSEST_SEED = 1.5
_CLOSEST = 1.8  # half-widths of a plate between the centres of two


class Plate(NamedTuple):
    id: RobotId
    pose: Pose
    confidence: float


class PlateStyle(Protocol):
    """What differs between dot plates and T plates."""

    robots: int  # how many of a team the style can tell apart
    has_pink: bool  # which could pass for the ball
    size: tuple[float, float]  # m, length and width
    templates: Templates
    pattern: Pattern
    least_match: float  # correlation with a template
    least_explained: float  # by the fit

    def seeds(self, window: Window) -> list[complex]:
        """Pixels near which a plate may be, likeliest first."""

    def measures(self, pixels: Floats) -> Floats:
        """The measures of colour in which a plate may look like `templates`."""

    def read(self, fits: Sequence[Fit]) -> list[Plate | str]:
        """For each fit, the plate, or why it is none."""


class PlateFinder:
    """Finds plates, and adds whatever it turns down to `rejected`."""

    def __init__(
        self, style: PlateStyle, view: View, team_size: int, rejected: list[Rejected]
    ) -> None:
        self._style, self._view, self._rejected = style, view, rejected
        self._alike = math.ceil(team_size / style.robots)

    def follow(
        self, image: Image, poses: Sequence[Pose], settled: float = _SETTLED_FOLLOWED
    ) -> list[Plate]:
        """The plates that lie within a few centimetres of these poses."""
        fits, plates = [], []
        for fit in self._style.pattern.fit(image, poses, settled):
            if fault := self._fault(fit):
                self._reject(fit.pose.pixel, fault)
            else:
                fits.append(fit)
        for fit, verdict in zip(fits, self._style.read(fits) if fits else [], strict=True):
            if isinstance(verdict, Plate):
                plates.append(verdict)
            else:
                self._reject(fit.pose.pixel, verdict)
        return plates

    def search(
        self, image: Image, windows: Iterable[Window], known: list[Plate], wanted: int
    ) -> list[Plate]:
        """The `known` plates and those in the windows. It stops once sure of `wanted` in all."""
        ranked = zip_longest(*map(self._style.seeds, windows))
        seeds = [seed for rank in ranked for seed in rank if seed and self._view.on_pitch(seed)]
        for count in (wanted + 1, _MORE_SEEDS):
            seeds = [seed for seed in seeds if not self._covered(seed, known, _CLOSEST_SEED)]
            batch, seeds = [self._view.pose(seed) for seed in seeds[:count]], seeds[count:]
            if batch:
                known = self.distinct(
                    known + self.follow(image, self._matched(image, batch), _SETTLED_FRESH)
                )
            if sum(plate.confidence > SURE for plate in known) >= wanted:
                break
        return known

    def _matched(self, image: Image, seeds: list[Pose]) -> list[Pose]:
        templates = self._style.templates
        rough = []
        measures = self._style.measures(templates.grid.cut(image, seeds))
        for score, pose in templates.match(measures, seeds):
            if score >= self._style.least_match:
                rough.append(pose)
            else:
                self._reject(pose.pixel, f"not the shape of a plate (match {score:.2f})")
        return rough

    def distinct(self, plates: Iterable[Plate]) -> list[Plate]:
        """The best plate in each place, in order of robot. Several may look alike."""
        kept: list[Plate] = []
        for plate in sorted(plates, key=lambda plate: -plate.confidence):
            if self._covered(plate.pose.pixel, kept, _CLOSEST):
                continue
            if (
                plate.confidence > _SURE_OF_EXTRA
                or sum(other.id == plate.id for other in kept) < self._alike
            ):
                kept.append(plate)
            else:
                self._reject(plate.pose.pixel, f"one {plate.id} too many, and a poor one")
        return sorted(kept, key=lambda plate: plate.id)

    def _covered(self, pixel: complex, plates: Iterable[Plate], grown: float) -> bool:
        radius = grown * self._style.size[1] / 2
        return any(plate.pose.is_within(radius, pixel) for plate in plates)

    def _fault(self, fit: Fit) -> str | None:
        if fit.explained < self._style.least_explained:
            return f"the pattern fits poorly ({fit.explained:.2f})"
        if not _SMALLEST < abs(fit.pose.turn) < _LARGEST:
            return f"{abs(fit.pose.turn):.1f} times the size of a plate"
        return None if self._view.on_pitch(fit.pose.pixel) else "off the pitch"

    def _reject(self, pixel: complex, reason: str) -> None:
        self._rejected.append(Rejected(as_vec(pixel), "plate", reason))
