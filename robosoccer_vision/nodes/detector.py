"""Pictures in, the robots and the ball in them out."""

import itertools
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from robosoccer_core.detections import Detections
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.ros import images, topics
from robosoccer_core.ros.conversions import stamp_of
from robosoccer_core.ros.node import SettingsNode, health
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.apply import calibration_of, make_detector, mask_preview
from robosoccer_vision.image_encodings import decode_compressed, decode_image
from robosoccer_vision.overlay import draw_overlay


class DetectorNode(SettingsNode):
    """Listens to the camera's topics, unless it is `fed` frames by reference through `see`."""

    def __init__(self, fed: bool = False) -> None:
        super().__init__("detector", ["pitch", "ball.radius", "plates", "detector"])
        self.reconfigure(self.settings)
        self._numbers = itertools.count()
        self._last_stamp = 0.0
        self._detections = self.outlet(topics.DETECTIONS)
        self._overlay = images.PictureOutlet(self, images.OVERLAY)
        self._masks = images.PictureOutlet(self, images.MASKS)
        self.report_health(lambda: [health("detector", self._detector.pitch_problem)])
        if not fed:
            self.listen(images.raw(images.CAMERA), partial(self._receive, _from_raw))
            self.listen(images.compressed(images.CAMERA), partial(self._receive, _from_compressed))

    def vet(self, settings: Settings) -> None:
        make_detector(settings)

    def reconfigure(self, before: Settings) -> None:
        self._calibration = calibration_of(self.settings)
        self._detector = make_detector(self.settings, calibration=self._calibration)

    def see(self, frame: Frame) -> Detections:
        detector = self._detector
        found = detector.detect(frame)
        # Positions on a guessed pitch would steer robots into walls. A replay steers none.
        blind = detector.pitch_problem and not self.lockstep
        self._detections.publish(found._replace(ball=None, robots=()) if blind else found)
        if detector.pitch_problem:
            self.complain("the pitch was not found", detector.pitch_problem)
        if self._overlay.wanted:
            drawn = draw_overlay(
                frame.image, found, detector.camera, self.settings, detector.rejected
            )
            self._overlay.publish(frame._replace(image=drawn))
        if self._masks.wanted:
            masks = mask_preview(frame.image, self.settings, self._calibration)
            self._masks.publish(frame._replace(image=masks))
        return found

    def _receive(self, decode: Callable[[Any], Image], message: Any) -> None:
        stamp = stamp_of(message) or time.time()
        if stamp == self._last_stamp:  # a driver that publishes both raw and compressed
            return
        self._last_stamp = stamp
        try:
            self.see(Frame(decode(message), stamp, next(self._numbers)))
        except UserError as error:
            self.complain("ignoring a picture", str(error))


def _from_raw(message: Any) -> Image:
    return decode_image(message.encoding, message.width, message.height, message.step, message.data)


def _from_compressed(message: Any) -> Image:
    return decode_compressed(message.data)
