"""Finds the robots and the ball in a camera's frames, and keeps the camera calibrated."""

import math

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import Detections, Rejected
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.calibration.hand_colours import cropped
from robosoccer_vision.calibration.monitor import CalibrationMonitor
from robosoccer_vision.calibration.steps import size_of
from robosoccer_vision.detectors import load_method

__all__ = ["Detector", "Rejected"]


class Detector:
    """Turns the frames of one camera into detections, by the method `detector.method`.

    Without a `camera`, it finds the pitch in the first frame. If it cannot, or the camera moves,
    `pitch_problem` says so until it has calibrated again. A `provisional` camera is replaced if the
    first frame has the pitch elsewhere. `stills` are unrelated in time, so each is searched in
    full. `make_detector` passes a `calibration`, for its crop, lens and colours.
    """

    def __init__(
        self,
        settings: Settings,
        camera: CameraModel | None = None,
        *,
        stills: bool = False,
        provisional: bool = False,
        calibration: Calibration | None = None,
    ) -> None:
        self._settings, self._stills = settings, stills
        self._stored = self._calibration = calibration  # the second is at the frames' size
        self._monitor = CalibrationMonitor(
            settings, self._find_pitch, camera, provisional=provisional, stills=stills
        )
        self.rejected: tuple[Rejected, ...] = ()
        """The last frame's candidates that were turned down, each with its reason."""
        self._method = load_method(settings.detector.method)(settings, calibration)
        self._method_camera: CameraModel | None = None
        self._last_stamp = -math.inf

    @property
    def camera(self) -> CameraModel:
        """The camera model in use, which maps pixels to metres and back."""
        return self._monitor.camera

    @property
    def pitch_problem(self) -> str | None:
        """Why the last frame's metres are not to be believed, if they are not."""
        return self._monitor.problem

    @property
    def camera_moves(self) -> int:
        """How often it has calibrated again because the camera had moved."""
        return self._monitor.moves

    def keep_calibration_of(self, other: "Detector") -> None:
        """Takes over the camera model of a detector of the same camera and pitch."""
        self._monitor = other._monitor

    def detect(self, frame: Frame) -> Detections:
        """Returns the ball and every plate, in pixels and in metres."""
        if self._stored and self._calibration and self._calibration.size != size_of(frame.image):
            self._calibration = self._stored.for_size(size_of(frame.image))
        lost = self.pitch_problem
        self._monitor.update(frame)
        # After a recovery, the method's colours may be those of a covered lens.
        if self.camera is not self._method_camera or (lost and not self.pitch_problem):
            self._method_camera = self.camera
            self._method.set_camera(self.camera, guessed=self._monitor.guessed)
        if self._stills or frame.stamp < self._last_stamp:
            self._method.reset()
        self._last_stamp = frame.stamp
        if self._calibration:
            frame = frame._replace(image=cropped(frame.image, self._calibration.crop))
        seen = self._method.detect(frame)
        self.rejected = tuple(self._method.rejected)
        return seen

    def _find_pitch(self, image: Image) -> CameraModel:
        # Imported late: it is slow to load, and not needed when a camera model is given.
        from robosoccer_vision.calibration.automatic import find_pitch

        if self._calibration is None:
            return find_pitch(image, self._settings)
        camera = find_pitch(cropped(image, self._calibration.crop, (0, 0, 0)), self._settings)
        through_lens = self._calibration.changed(camera=camera, corners=None, pitch=None)
        return through_lens.camera_model(self._settings) or camera
