"""Finds the robots and the ball in a camera's frames, with no settings to tune."""

import cmath
import math

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.upkeep import Upkeep
from robosoccer_vision.detection.ball import Ball
from robosoccer_vision.detection.colour import RelativeColours
from robosoccer_vision.detection.patches import as_vec
from robosoccer_vision.detection.plates import Plate
from robosoccer_vision.detection.rejection import Rejected
from robosoccer_vision.detection.search import Search
from robosoccer_vision.detection.view import View

__all__ = ["Detector", "Rejected"]


class Detector:
    """Turns the frames of one camera into detections.

    Without a `camera`, it finds the pitch in the first frame. If it cannot, it detects with a
    guessed geometry, says why in `pitch_problem`, and tries again now and then. It says so too when
    the camera moves, until it has calibrated again. A `provisional` camera gives way at once if the
    first frame has the pitch elsewhere. With `stills`, frames are taken to be unrelated in time,
    so each is searched in full, and no move is looked for.
    """

    def __init__(
        self,
        settings: Settings,
        camera: CameraModel | None = None,
        *,
        stills: bool = False,
        provisional: bool = False,
    ) -> None:
        self._settings, self._stills = settings, stills
        self._upkeep = Upkeep(
            settings, self._find_pitch, camera, provisional=provisional, stills=stills
        )
        self.rejected: tuple[Rejected, ...] = ()
        self._search: Search | None = None
        self._searched_through: CameraModel | None = None
        self._last_stamp = -math.inf

    @property
    def camera(self) -> CameraModel:
        return self._upkeep.camera

    @property
    def pitch_problem(self) -> str | None:
        """Why the last frame's metres are not to be believed, if they are not."""
        return self._upkeep.problem

    @property
    def camera_moves(self) -> int:
        """How often it has calibrated again because the camera had moved."""
        return self._upkeep.moves

    def keep_calibration_of(self, other: "Detector") -> None:
        """Carry on from a detector of the same camera and pitch, with any move that it has seen."""
        self._upkeep = other._upkeep

    def detect(self, frame: Frame) -> Detections:
        lost = self.pitch_problem
        self._upkeep.update(frame)
        if lost and not self.pitch_problem:
            self._search = None  # its colours may be those of a covered lens
        return self._look(frame)

    def _look(self, frame: Frame) -> Detections:
        search = self._current_search()
        if self._stills or frame.stamp < self._last_stamp:
            search.forget()
        self._last_stamp = frame.stamp
        plates, ball = search.look(frame.image)
        self.rejected = tuple(search.rejected)
        robots = tuple(_robot(plate, search.raised) for plate in plates)
        return Detections(
            frame.stamp, frame.number, _ball(ball, search.floor) if ball else None, robots
        )

    def _current_search(self) -> Search:
        camera = self._upkeep.camera
        if self._search is None or camera is not self._searched_through:
            colours = RelativeColours(self._settings.plates.style)
            bounded = not self._upkeep.guessed
            self._search = Search(self._settings, camera, colours, bounded=bounded)
            self._searched_through = camera
        return self._search

    def _find_pitch(self, image: Image) -> CameraModel:
        # Imported late: it is slow to load, and not needed when a camera model is given.
        from robosoccer_vision.calibration.automatic import find_pitch

        return find_pitch(image, self._settings)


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
