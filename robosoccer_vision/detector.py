"""Finds the robots and the ball in a camera's frames, with no settings to tune."""

import cmath
import math

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import Settings
from robosoccer_vision.detection.ball import Ball
from robosoccer_vision.detection.colour import RelativeColours
from robosoccer_vision.detection.patches import as_vec
from robosoccer_vision.detection.plates import Plate
from robosoccer_vision.detection.rejection import Rejected
from robosoccer_vision.detection.search import Search
from robosoccer_vision.detection.view import View

__all__ = ["Detector", "Rejected"]

_RETRY_EVERY = 60  # frames between attempts to find a pitch that was not found
_ASPECT_TOLERANCE = 0.01


class Detector:
    """Turns the frames of one camera into detections.

    Without a `camera`, it finds the pitch in the first frame. If it cannot, it detects with a
    guessed geometry, says why in `pitch_problem`, and tries again now and then. With `stills`,
    frames are taken to be unrelated in time, and each is searched in full.
    """

    def __init__(
        self, settings: Settings, camera: CameraModel | None = None, *, stills: bool = False
    ) -> None:
        self._settings, self._given, self._stills = settings, camera, stills
        size = (settings.camera.width, settings.camera.height)
        self.camera = camera or CameraModel.overhead(size, settings)
        self.pitch_problem: str | None = None
        self.rejected: tuple[Rejected, ...] = ()
        self._search: Search | None = None
        self._since_attempt = 0
        self._last_stamp = -math.inf

    def detect(self, frame: Frame) -> Detections:
        search = self._search_for(frame.image)
        if self._stills or frame.stamp < self._last_stamp:
            search.forget()
        self._last_stamp = frame.stamp
        plates, ball = search.look(frame.image)
        self.rejected = tuple(search.rejected)
        robots = tuple(_robot(plate, search.raised) for plate in plates)
        return Detections(
            frame.stamp, frame.number, _ball(ball, search.floor) if ball else None, robots
        )

    def _search_for(self, image: Image) -> Search:
        """The search that suits this picture, calibrating first if need be."""
        size = (image.shape[1], image.shape[0])
        self._since_attempt += 1
        retry = self.pitch_problem and (self._stills or self._since_attempt >= _RETRY_EVERY)
        if self._search is None or size != self.camera.size or retry:
            self.camera = _resized(self._given, size) if self._given else self._calibrate(image)
            colours = RelativeColours(self._settings.plates.style)
            bounded = not self.pitch_problem
            self._search = Search(self._settings, self.camera, colours, bounded=bounded)
        return self._search

    def _calibrate(self, image: Image) -> CameraModel:
        # Imported late: it is slow to load, and not needed when a camera model is given.
        from robosoccer_vision.calibration.automatic import PitchNotFoundError, find_pitch

        self._since_attempt, self.pitch_problem = 0, None
        try:
            return find_pitch(image, self._settings)
        except PitchNotFoundError as error:
            self.pitch_problem = str(error)
            return CameraModel.overhead((image.shape[1], image.shape[0]), self._settings)


def _ball(ball: Ball, view: View) -> BallDetection:
    return BallDetection(view.position(ball.pixel), as_vec(ball.pixel), ball.confidence)


def _robot(plate: Plate, view: View) -> RobotDetection:
    pose = plate.pose
    return RobotDetection(
        id=plate.id,
        position=view.position(pose.pixel),
        heading=cmath.phase(pose.turn),
        pixel=as_vec(pose.pixel),
        image_heading=-cmath.phase(pose.step(1)),
        confidence=plate.confidence,
    )


def _resized(camera: CameraModel, size: tuple[int, int]) -> CameraModel:
    if size == camera.size:
        return camera
    width, height = camera.size
    if not math.isclose(size[0] / size[1], width / height, rel_tol=_ASPECT_TOLERANCE):
        raise UserError(
            f"The calibration is for {width}x{height} frames, but this one is "
            f"{size[0]}x{size[1]}. Set the camera to {width}x{height}, or calibrate again."
        )
    return camera.scaled(size)
