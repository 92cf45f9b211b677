"""The classic detector: blur, threshold each colour in HSV, and take the moments of its blobs.

The ball is the largest red blob, and a robot is a blob of its team's colour. Marks round that blob
give the robot's number and heading. Without marks, the blob's own shape gives the heading.
"""

import cmath
import math
from functools import partial

import cv2
import numpy as np

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.identity import Team
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.calibration.hand_colours import HandColours
from robosoccer_vision.calibration.samples import in_range, to_hsv
from robosoccer_vision.detection.patches import as_vec
from robosoccer_vision.detection.view import PitchView
from robosoccer_vision.detectors import DetectionMethod
from robosoccer_vision.detectors.threshold.blobs import Blob, find_blobs
from robosoccer_vision.detectors.threshold.design import Design, Reading

HSV_RANGES = {
    "ball": (170, 120, 90, 6, 255, 255),
    "blue": (80, 50, 90, 125, 255, 255),
    "yellow": (26, 70, 140, 40, 255, 255),
    "pink": (161, 60, 170, 172, 255, 255),
    "green": (45, 90, 170, 68, 255, 255),
}
"""The lowest H, S and V, then the highest, of each colour that is not set by hand."""

_BLUR = (5, 5)  # px


class ThresholdDetector(DetectionMethod):
    """Looks at each frame afresh, with fixed colours, so it fails when the light changes."""

    def __init__(self, settings: Settings, calibration: Calibration | None) -> None:
        super().__init__(settings, calibration)
        pattern = self.pattern
        self._hand_colours = HandColours(settings, calibration or Calibration())
        self._inks = [colour for colour in pattern.colours if colour in HSV_RANGES]
        self._designs = [Design(pattern, robot, self._inks) for robot in pattern.robots()]
        if not all(design.readable for design in self._designs):
            raise UserError(
                f"the threshold detector cannot read '{settings.plates.style}' plates, as it needs "
                "one patch of the team's colour that is lopsided or has pink or green marks round "
                "it; set detector.method to adaptive"
            )

    def set_camera(self, camera: CameraModel, *, guessed: bool) -> None:
        super().set_camera(camera, guessed=guessed)
        self._view = PitchView(
            camera, self.settings, self.settings.plates.height, bounded=not guessed
        )

    def detect(self, frame: Frame) -> Detections:
        masks = self._threshold(frame.image)
        to_metres = partial(self.camera.to_pitch, height=self.settings.plates.height)
        blobs = {colour: find_blobs(masks[colour], to_metres) for colour in self._inks}
        robots = tuple(robot for team in Team for robot in self._robots(team, blobs))
        return Detections(frame.stamp, frame.number, self._ball(masks["ball"], robots), robots)

    def _threshold(self, image: Image) -> dict[str, Image]:
        """Returns a mask for each colour."""
        blurred = np.asarray(cv2.GaussianBlur(image, _BLUR, 0), np.uint8)
        hsv, masks = to_hsv(blurred), self._hand_colours.masks(blurred)
        for colour in {"ball", *self._inks} - masks.keys():
            masks[colour] = in_range(hsv, HSV_RANGES[colour])
        return masks

    def _robots(self, team: Team, blobs: dict[str, list[Blob]]) -> list[RobotDetection]:
        """Returns the best reading of each blob of a team's colour, up to the size of a team."""
        designs = [design for design in self._designs if design.robot.team is team]
        robots = []
        for patch in blobs[team]:
            readings = [reading for design in designs for reading in design.readings(patch, blobs)]
            if readings:
                robots.append(self._robot(max(readings, key=lambda reading: reading.confidence)))
        robots = [robot for robot in robots if self._view.on_pitch(complex(*robot.pixel))]
        return sorted(robots, key=lambda robot: -robot.confidence)[: self.settings.rules.team_size]

    def _robot(self, reading: Reading) -> RobotDetection:
        robot, centre, heading, confidence = reading
        pixel = self._pixel(centre, self.settings.plates.height)
        on_screen = -cmath.phase(self._view.pose(pixel).step(cmath.rect(1, heading)))
        return RobotDetection(robot, as_vec(centre), heading, as_vec(pixel), on_screen, confidence)

    def _ball(self, mask: Image, robots: tuple[RobotDetection, ...]) -> BallDetection | None:
        """Returns the largest blob that could be the ball. One on a plate is a pink mark."""
        radius = self.settings.ball.radius
        area, reach = math.pi * radius**2, min(self.pattern.size) / 2
        plates = [self._view.pose(complex(*robot.pixel)) for robot in robots]
        for blob in find_blobs(mask, partial(self.camera.to_pitch, height=radius)):
            pixel = self._pixel(blob.centre, radius)
            on_plate = any(plate.is_within(reach, pixel) for plate in plates)
            if blob.is_about(area) and self._view.on_pitch(pixel) and not on_plate:
                return BallDetection(as_vec(blob.centre), as_vec(pixel), min(blob.area / area, 1.0))
        return None

    def _pixel(self, point: complex, height: float) -> complex:
        return complex(*self.camera.to_pixels(as_vec(point), height)[0])
