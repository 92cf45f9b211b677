"""Where to look in each frame: at the predictions, then round them, and only then everywhere."""

import cmath
import math
from typing import NamedTuple

from robosoccer_vision.detection.ball import Ball, BallFinder
from robosoccer_vision.detection.colour import BallColour
from robosoccer_vision.detection.plates import CONFIDENT, Plate, PlateFinder
from robosoccer_vision.detection.view import Scene

_ABSENT_EVERY = 3  # frames between searches for something that is not there
_THOROUGH_EVERY = 15  # frames between those that also try the slower ways of finding it
_REVIEW_EVERY = 150  # frames between searches for something better than what is followed
_BALL_CHANGED_AFTER = 45  # frames without the ball, before one of another colour will do
_NEARBY = 0.3  # m
_GAIN = 0.5  # share of the latest shift in the next one expected, as frames come unevenly


def _smoothed(shift: complex, latest: complex) -> complex:
    return shift + _GAIN * (latest - shift)


class _PlateTrack(NamedTuple):
    plate: Plate  # as last seen
    shift: complex = 0  # px, how far it has lately moved in a frame
    spin: complex = 1  # and turned

    @property
    def next_pixel(self) -> complex:
        return self.plate.pose.pixel + self.shift

    def updated(self, plate: Plate) -> "_PlateTrack":
        earlier, shift, spin = self
        shift = _smoothed(shift, plate.pose.pixel - earlier.pose.pixel)
        turned = plate.pose.turn / earlier.pose.turn
        return _PlateTrack(plate, shift, cmath.sqrt(spin * turned / abs(turned)))


class PlateTracker:
    def __init__(self, finder: PlateFinder) -> None:
        self._finder = finder
        self._tracks: list[_PlateTrack] = []

    def update(self, scene: Scene) -> list[Plate]:
        finder, count, plates = self._finder, scene.count, self._follow(scene)
        review = count % _REVIEW_EVERY == 0
        sure = sum(plate.confidence > CONFIDENT for plate in plates)
        absent = sure < finder.expected and count % _ABSENT_EVERY == 0
        missing = len(plates) < len(self._tracks)
        if review or absent or missing:
            thorough = missing or count % _THOROUGH_EVERY == 0
            known = [] if review else plates  # a fit may have settled beside its plate
            windows = [scene.whole_pitch]
            found = finder.search(scene.image, windows, known, finder.expected, thorough=thorough)
            plates = finder.distinct(found + plates) if review else found
        finder.withdraw_rejections(plates)
        self._tracks = [
            (track or _PlateTrack(plate)).updated(plate)
            for plate, track in zip(plates, self._associate(plates)[0], strict=True)
        ]
        return plates

    def _follow(self, scene: Scene) -> list[Plate]:
        """Looks at the predictions, and then round any that gave no plate, or another robot's."""
        finder, view, image = self._finder, scene.view, scene.image
        predicted = [
            (view.pose(track.next_pixel, track.plate.pose.turn * track.spin), track.plate)
            for track in self._tracks
        ]
        plates = finder.distinct(finder.follow(image, predicted))
        tracks, lost = self._associate(plates)
        if lost:
            trusted = [plate for plate, track in zip(plates, tracks, strict=True) if track]
            windows = [view.window(image, track.plate.pose.pixel, _NEARBY) for track in lost]
            found = finder.search(image, windows, trusted, len(predicted), thorough=False)
            plates = finder.distinct(found + plates)
        return plates

    def _associate(self, plates: list[Plate]) -> tuple[list[_PlateTrack | None], list[_PlateTrack]]:
        """Returns each plate's track, and the tracks left over. Like plates go by nearness."""
        ids = [plate.id for plate in plates]
        if ids == [track.plate.id for track in self._tracks] and len(set(ids)) == len(ids):
            return list(self._tracks), []
        pairs = [
            (abs(track.next_pixel - plate.pose.pixel), p, t)
            for p, plate in enumerate(plates)
            for t, track in enumerate(self._tracks)
            if track.plate.id == plate.id
        ]
        tracks: list[_PlateTrack | None] = [None] * len(plates)
        spare = dict(enumerate(self._tracks))
        for _, p, t in sorted(pairs):
            if tracks[p] is None:
                tracks[p] = spare.pop(t, None)
        return tracks, list(spare.values())


class BallTracker:
    def __init__(self, finder: BallFinder) -> None:
        self._finder = finder
        self._last: Ball | None = None
        self._shift: complex | None = None  # px a frame; None while the ball is out of sight
        self._last_sure = -math.inf  # the count of that frame

    def update(self, scene: Scene) -> Ball | None:
        """Returns the ball. A hidden one is sought in every frame, as a kick brings it back."""
        finder, shift, last, count = self._finder, self._shift, self._last, scene.count
        ball = self._shift = None
        if last and shift is not None:
            ball = finder.follow(scene, last.pixel + shift, last.colour)
        sure = ball is not None and not finder.doubts(ball)
        due = count % (_REVIEW_EVERY if sure else _ABSENT_EVERY) == 0
        if ball and last and (due or not ball.resembles(last)):
            ball = ball if finder.confirms(scene, ball) else None
        if due or not ball:
            ball = finder.search(scene, self._colours(count)) or ball
            sure = ball is not None and not finder.doubts(ball)
        if ball:
            self._shift = (
                0 if shift is None or not last else _smoothed(shift, ball.pixel - last.pixel)
            )
        if sure:
            self._last_sure = count
        self._last = ball or last
        return ball

    def _colours(self, count: int) -> list[BallColour]:
        """Returns the ball's last colour, or now and then all once it has long been away."""
        if count - self._last_sure > _BALL_CHANGED_AFTER and count % _THOROUGH_EVERY == 0:
            return list(BallColour)
        return [self._last.colour if self._last else BallColour.RED]
