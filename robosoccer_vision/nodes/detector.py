"""The node that turns camera images into detections."""

import itertools
import time
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus
from pydantic import TypeAdapter

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import Detections
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.ros import images, topics
from robosoccer_core.ros.conversions import stamp_of
from robosoccer_core.ros.node import SettingsNode, health
from robosoccer_core.settings import Settings
from robosoccer_vision.calibrated import calibration_of, make_detector, mask_preview
from robosoccer_vision.detector import Detector
from robosoccer_vision.nodes.pictures import picture_of
from robosoccer_vision.overlay import draw_overlay

_CAMERA = TypeAdapter(CameraModel)
_GEOMETRY = {"camera", "corners", "crop", "lens"}  # the parts of a calibration that place the pitch


class DetectorNode(SettingsNode):
    """Listens to the camera's topics, unless it is `fed` frames by reference through `see`."""

    def __init__(self, fed: bool = False) -> None:
        super().__init__("detector", ["pitch", "ball.radius", "plates", "detector"])
        self._moved: dict[str, str] = self.recall("moved_camera") or {}
        self._set_up()
        self._numbers = itertools.count()
        self._last_stamp = 0.0
        self._skipped = self._moves = 0
        self._announced: tuple[CameraModel, str | None] | None = None
        self._detections = self.advertise(topics.DETECTIONS)
        self._camera_model = self.advertise(topics.CAMERA_MODEL)
        self._overlay = images.ImagePublisher(self, images.OVERLAY)
        self._masks = images.ImagePublisher(self, images.MASKS)
        self.report_health(lambda: [self._health()])
        if not fed:
            self.subscribe(images.raw(images.CAMERA), self._receive)
            self.subscribe(images.compressed(images.CAMERA), self._receive)

    def validate_settings(self, settings: Settings) -> None:
        make_detector(settings)

    def reconfigure(self, before: Settings) -> None:
        detector, geometry = self._detector, self._geometry
        self._set_up()
        if geometry == self._geometry:
            self._detector.keep_calibration_of(detector)

    def _set_up(self) -> None:
        self._calibration = calibration_of(self.settings)
        stored = self._calibration.model_dump_json(include=_GEOMETRY)
        self._geometry = f"{self.settings.pitch.model_dump_json()} {stored}"
        moved = self._moved.get(self._geometry)
        self._detector = make_detector(
            self.settings,
            calibration=self._calibration,
            moved_to=_CAMERA.validate_json(moved) if moved else None,
        )

    def see(self, frame: Frame) -> Detections:
        detector = self._detector
        moves_before = detector.camera_moves
        found = detector.detect(frame)
        # Positions on a guessed pitch would steer robots into walls. A replay steers none.
        blind = detector.pitch_problem and not self.lockstep
        self._detections.publish(found._replace(ball=None, robots=()) if blind else found)
        if detector.pitch_problem:
            self.log_throttled("the pitch was not found", detector.pitch_problem)
        if detector.camera_moves > moves_before:
            self._note_move(detector.camera)
        self._announce(detector)
        if self._overlay.has_subscribers:
            drawn = draw_overlay(
                frame.image, found, detector.camera, self.settings, detector.rejected
            )
            self._overlay.publish(frame._replace(image=drawn))
        if self._masks.has_subscribers:
            masks = mask_preview(frame.image, self.settings, self._calibration)
            self._masks.publish(frame._replace(image=masks))
        return found

    def _receive(self, message: Any) -> None:
        stamp = stamp_of(message) or time.time()
        if stamp == self._last_stamp:  # a driver that publishes both raw and compressed
            return
        try:
            self.see(Frame(picture_of(message), stamp, next(self._numbers)))
            self._last_stamp = stamp
        except UserError as error:
            self._skipped += 1
            self.log_throttled("ignoring a picture", str(error))

    def _announce(self, detector: Detector) -> None:
        state = detector.camera, detector.pitch_problem
        if state != self._announced:
            self._announced = state
            self._camera_model.publish("" if detector.pitch_problem else _as_json(detector.camera))

    def _note_move(self, camera: CameraModel) -> None:
        """Stores the new camera model, so that a restart does not bring back the old one."""
        self._moves += 1
        self._moved = {self._geometry: _as_json(camera)}
        self.remember("moved_camera", self._moved)
        file = self.settings.detector.calibration
        advice = f"; {file} is out of date, so run `robosoccer calibrate` again" if file else ""
        self.get_logger().warning(f"the camera has moved, and is calibrated again{advice}")

    def _health(self) -> DiagnosticStatus:
        problem = self._detector.pitch_problem
        return health("detector", problem, frames_skipped=self._skipped, camera_moves=self._moves)


def _as_json(camera: CameraModel) -> str:
    return _CAMERA.dump_json(camera).decode()
