"""Where to look in each frame: at the predictions, then round them, and only then everywhere."""

import math

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.frame import Image
from robosoccer_core.identity import Team
from robosoccer_core.settings import Settings
from robosoccer_vision.detection.ball import Ball, BallFinder
from robosoccer_vision.detection.colour import BallColour, Colours
from robosoccer_vision.detection.dot_plates import dot_plates
from robosoccer_vision.detection.patches import Pose
from robosoccer_vision.detection.plates import SURE, Plate, PlateFinder
from robosoccer_vision.detection.rejection import Rejected
from robosoccer_vision.detection.t_plates import t_plates
from robosoccer_vision.detection.track import BallTrack, PlateTrack
from robosoccer_vision.detection.view import View, Window

_STYLES = {"dots": dot_plates, "t": t_plates}

_ABSENT_EVERY = 3  # frames between searches for something that is not there
_THOROUGH_EVERY = 15  # frames between those that also try the slower ways of finding it
_REVIEW_EVERY = 150  # frames between searches for something better than what is followed
_BALL_CHANGED_AFTER = 45  # frames without the ball, before one of another colour will do
_LIGHT_EVERY = 5  # frames between looks at the floor
_NEARBY = 0.3  # m


class Search:
    """Follows the plates and the ball through the frames of one camera."""

    def __init__(
        self, settings: Settings, camera: CameraModel, colours: Colours, *, bounded: bool
    ) -> None:
        style = _STYLES[settings.plates.style](colours)
        team_size = settings.rules.team_size
        self.rejected: list[Rejected] = []
        self._colours = colours
        self.raised = View(camera, settings, settings.plates.height, bounded=bounded)
        self.floor = View(camera, settings, settings.ball.radius, bounded=bounded)
        self._plate_finder = PlateFinder(style, self.raised, team_size, self.rejected)
        self._ball_finder = BallFinder(
            colours, self.floor, settings.ball.radius, style, self.rejected
        )
        self._expected = len(Team) * team_size
        self._whole: Window | None = None
        self.forget()

    def forget(self) -> None:
        """Treat the next frame as unrelated to the last."""
        self._count = 0
        self._plates: list[PlateTrack] = []
        self._ball: BallTrack | None = None
        self._last_ball: Ball | None = None
        self._ball_last_sure = -math.inf  # the count of that frame
        self._before: Image | None = None

    def look(self, image: Image) -> tuple[list[Plate], Ball | None]:
        self.rejected.clear()
        if self._count % _LIGHT_EVERY == 0:
            self._colours.adapt(self.floor.floor(image))
        self._whole = None
        plates = self._find_plates(image)
        if self.rejected:
            self._plate_finder.withdraw_rejections(plates)
        ball = self._find_ball(image, [plate.pose for plate in plates])
        earlier, _ = self._pair(plates)
        self._plates = [
            (track or PlateTrack(plate)).then(plate)
            for plate, track in zip(plates, earlier, strict=True)
        ]
        self._ball = (self._ball or BallTrack(ball.pixel)).then(ball.pixel) if ball else None
        self._before = image
        self._count += 1
        return plates, ball

    def _find_plates(self, image: Image) -> list[Plate]:
        finder, plates = self._plate_finder, self._follow_plates(image)
        review = self._count % _REVIEW_EVERY == 0
        sure = sum(plate.confidence > SURE for plate in plates)
        absent = sure < self._expected and self._count % _ABSENT_EVERY == 0
        missing = len(plates) < len(self._plates)
        if review or absent or missing:
            thorough = missing or self._count % _THOROUGH_EVERY == 0
            whole = [self._everywhere(image)]
            known = [] if review else plates  # a fit may have settled beside its plate
            found = finder.search(image, whole, known, self._expected, thorough=thorough)
            plates = finder.distinct(found + plates) if review else found
        return plates

    def _follow_plates(self, image: Image) -> list[Plate]:
        """At the predictions, and then round any that gave no plate, or another robot's."""
        finder, view = self._plate_finder, self.raised
        predicted = [
            (view.pose(track.next_pixel, track.plate.pose.turn * track.spin), track.plate)
            for track in self._plates
        ]
        plates = finder.distinct(finder.follow(image, predicted))
        tracks, lost = self._pair(plates)
        if lost:
            trusted = [plate for plate, track in zip(plates, tracks, strict=True) if track]
            windows = [view.window(image, track.plate.pose.pixel, _NEARBY) for track in lost]
            found = finder.search(image, windows, trusted, len(predicted), thorough=False)
            plates = finder.distinct(found + plates)
        return plates

    def _everywhere(self, image: Image) -> Window:
        """The whole pitch, shrunk once in a frame for the plates and the ball alike."""
        self._whole = self._whole or self.raised.window(image)
        return self._whole

    def _pair(self, plates: list[Plate]) -> tuple[list[PlateTrack | None], list[PlateTrack]]:
        """Each plate's track, and the tracks left over. Nearness parts plates that look alike."""
        ids = [plate.id for plate in plates]
        if ids == [track.plate.id for track in self._plates] and len(set(ids)) == len(ids):
            return list(self._plates), []
        pairs = [
            (abs(track.next_pixel - plate.pose.pixel), p, t)
            for p, plate in enumerate(plates)
            for t, track in enumerate(self._plates)
            if track.plate.id == plate.id
        ]
        tracks: list[PlateTrack | None] = [None] * len(plates)
        spare = dict(enumerate(self._plates))
        for _, p, t in sorted(pairs):
            if tracks[p] is None:
                tracks[p] = spare.pop(t, None)
        return tracks, list(spare.values())

    def _find_ball(self, image: Image, plates: list[Pose]) -> Ball | None:
        """A hidden ball is sought in every frame, since it usually comes back with a kick."""
        finder, track, last, before = self._ball_finder, self._ball, self._last_ball, self._before
        ball = None
        if track and last:
            ball = finder.follow(image, track.pixel + track.shift, last.colour, plates)
        sure = ball is not None and not finder.doubts(ball)
        due = self._count % (_REVIEW_EVERY if sure else _ABSENT_EVERY) == 0
        if ball and last and (due or not ball.resembles(last)):
            ball = ball if finder.confirms(image, before, ball, plates) else None
        if due or not ball:
            window = self._everywhere(image)
            ball = finder.search(image, before, window, plates, self._colours_to_try()) or ball
            sure = ball is not None and not finder.doubts(ball)
        self._last_ball = ball or last
        if sure:
            self._ball_last_sure = self._count
        return ball

    def _colours_to_try(self) -> list[BallColour]:
        """The ball's last colour, or every colour now and then once it has long been away."""
        away = self._count - self._ball_last_sure > _BALL_CHANGED_AFTER
        if away and self._count % _THOROUGH_EVERY == 0:
            return list(BallColour)
        return [self._last_ball.colour if self._last_ball else BallColour.RED]
