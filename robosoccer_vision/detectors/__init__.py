"""The interface of a detection method, which `detector.method` names."""

from abc import ABC, abstractmethod

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import Detections, Rejected
from robosoccer_core.frame import Frame
from robosoccer_core.plates import load_plates
from robosoccer_core.plugins import DETECTORS
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.file import Calibration


class DetectionMethod(ABC):
    """Finds the ball and the robots in the frames of a camera that `Detector` keeps calibrated."""

    def __init__(self, settings: Settings, calibration: Calibration | None) -> None:
        """Raises a UserError if it cannot work. `calibration` may hold colours set by hand."""
        self.settings = settings
        self.pattern = load_plates(settings.plates.style)
        self.rejected: list[Rejected] = []  # the last frame's candidates that were turned down

    def set_camera(self, camera: CameraModel, *, guessed: bool) -> None:
        """Takes the camera model, before the first frame and after each calibration.

        The camera is `guessed` if the pitch has not been found, and so may be anywhere in view.
        """
        self.camera, self.guessed = camera, guessed

    def reset(self) -> None:  # noqa: B027 - a method that remembers nothing needs none
        """Forgets earlier frames, before one that is unrelated to them."""

    @abstractmethod
    def detect(self, frame: Frame) -> Detections:
        """Returns the ball and the robots in a frame."""


def load_method(name: str) -> type[DetectionMethod]:
    """Returns the class that `detector.method` names."""
    return DETECTORS.load(name, DetectionMethod)
