"""The default detection method, which follows what it has found and needs no colours set."""

import cmath

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import BallDetection, Detections, Rejected, RobotDetection
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.calibration.hand_colours import HandColours, Masks
from robosoccer_vision.detection.ball import BallFinder
from robosoccer_vision.detection.colour import Colours
from robosoccer_vision.detection.patches import as_vec
from robosoccer_vision.detection.plates import Plate, PlateFinder
from robosoccer_vision.detection.tracking import BallTracker, PlateTracker
from robosoccer_vision.detection.view import PitchView, Scene, SearchContext
from robosoccer_vision.detectors import DetectionMethod
from robosoccer_vision.plates.fitted import FittedPattern

_LIGHT_EVERY = 5  # frames between looks at the floor
_BALL_REACH = 1 / 160  # of the frame's height, from a ball's centre to a pixel of its colour


class AdaptiveDetector(DetectionMethod):
    """Judges colours against the floor's. Those set by hand are first painted into the frame."""

    def __init__(self, settings: Settings, calibration: Calibration | None) -> None:
        super().__init__(settings, calibration)
        self._hand_colours = HandColours(settings, calibration) if calibration else None

    def set_camera(self, camera: CameraModel, *, guessed: bool) -> None:
        super().set_camera(camera, guessed=guessed)
        settings, pattern, radius = self.settings, self.pattern, self.settings.ball.radius
        colours = Colours(green_floor=pattern.expects_green_floor(settings))
        self._top = PitchView(camera, settings, settings.plates.height, bounded=not guessed)
        self._floor = PitchView(camera, settings, radius, bounded=not guessed)
        self._context = context = SearchContext(pattern, colours, self._top, self.rejected)
        self._ball_finder = BallFinder(context._replace(view=self._floor), radius)
        self._plate_finder: PlateFinder | None = None
        if isinstance(pattern, FittedPattern):
            self._plate_finder = PlateFinder(context, pattern.readers, settings.rules.team_size)
        self.reset()

    def reset(self) -> None:
        self._count = 0
        self._before: Image | None = None
        self._ball = BallTracker(self._ball_finder)
        self._plates = self._plate_finder and PlateTracker(self._plate_finder)

    def detect(self, frame: Frame) -> Detections:
        if not (self._hand_colours and self._hand_colours.names):
            return self._detect(frame)
        masks = self._hand_colours.masks(frame.image)
        seen = self._detect(frame._replace(image=self._hand_colours.repainted(frame.image, masks)))
        if seen.ball and not _has_ball_colour(seen.ball, masks):
            self.rejected.append(Rejected(seen.ball.pixel, "ball", "not the colour set by hand"))
            self.reset()  # or it would follow this thing past the real ball
            return seen._replace(ball=None)
        return seen

    def _detect(self, frame: Frame) -> Detections:
        image = frame.image
        scene = Scene(image, self._before, self._count, self._top)
        self._before, self._count = image, self._count + 1
        self.rejected.clear()
        if scene.count % _LIGHT_EVERY == 0:
            self._context.colours.adapt(self._floor.floor(image))
        plates = self._plates.update(scene) if self._plates else self._find(image)
        scene.plates = [plate.pose for plate in plates]
        ball = None
        if found := self._ball.update(scene):
            position = self._floor.position(found.pixel)
            ball = BallDetection(position, as_vec(found.pixel), found.confidence)
        return Detections(frame.stamp, frame.number, ball, tuple(map(self._robot, plates)))

    def _find(self, image: Image) -> list[Plate]:
        """Returns the plates on the pitch, of a pattern that finds its own."""
        plates = []
        sightings = self.pattern.find(image, self.camera, self.settings)
        for robot, centre, front, confidence in sightings:
            if self._top.on_pitch(pixel := complex(*centre)):
                heading = cmath.phase(self._top.pose(pixel).offset_of(complex(*front)))
                pose = self._top.pose(pixel, cmath.rect(1, heading))
                plates.append(Plate(robot, pose, float(confidence)))
            else:
                self._context.reject(pixel, "plate", "off the pitch")
        return sorted(plates, key=lambda plate: plate.id)

    def _robot(self, plate: Plate) -> RobotDetection:
        pose = plate.pose
        return RobotDetection(
            id=plate.id,
            position=self._top.position(pose.pixel),
            heading=cmath.phase(pose.turn),
            pixel=as_vec(pose.pixel),
            image_heading=-cmath.phase(pose.step(1)),
            confidence=plate.confidence,
        )


def _has_ball_colour(ball: BallDetection, masks: Masks) -> bool:
    if "ball" not in masks:
        return True
    reach = max(1, round(_BALL_REACH * len(masks["ball"])))
    left, top = (max(0, round(value) - reach) for value in ball.pixel)
    return bool(masks["ball"][top : top + 2 * reach + 1, left : left + 2 * reach + 1].any())
