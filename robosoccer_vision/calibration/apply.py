"""Puts a calibration to work: on the camera, in the detector, and in a preview."""

from pathlib import Path

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import BallDetection, Detections
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import Settings
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.calibration._repainting import HandColours, Masks, cropped, greyed, painted
from robosoccer_vision.calibration.file import Calibration, load_calibration
from robosoccer_vision.calibration.steps import size_of
from robosoccer_vision.detector import Detector, Rejected

_PREVIEW_GREY = 45
_BALL_REACH = 1 / 160  # of the frame's height, from a ball's centre to a pixel of its colour


def make_detector(
    settings: Settings,
    *,
    stills: bool = False,
    calibration: Calibration | None = None,
    moved_to: CameraModel | None = None,
) -> Detector:
    """A detector that heeds `detector.hsv`, and `calibration` or else the settings' file.

    `moved_to` replaces the calibration's camera model, if the camera is known to have moved.
    """
    calibration = calibration or calibration_of(settings)
    try:
        camera = calibration.camera_model(settings)
    except UserError as error:
        raise UserError(f"{settings.detector.calibration}: {error}".removeprefix(": ")) from None
    colours = HandColours(settings, calibration)
    camera, provisional = moved_to or camera, calibration.corners is None
    if colours.names or calibration.crop or calibration.lens:
        return _HandTunedDetector(settings, camera, calibration, colours, stills=stills)
    return Detector(settings, camera, stills=stills, provisional=provisional)


def calibrated_camera(settings: Settings, calibration: Calibration | None = None) -> Camera:
    """The camera's settings, with the calibration's controls wherever they set none."""
    stored = (calibration or calibration_of(settings)).controls
    controls = stored.model_copy(update=settings.camera.controls.model_dump(exclude_defaults=True))
    return settings.camera.model_copy(update={"controls": controls})


def colour_ranges(settings: Settings, calibration: Calibration) -> dict[str, tuple[int, ...]]:
    """The HSV ranges in force, whether typed or spanned by samples."""
    return HandColours(settings, calibration).ranges


def mask_preview(image: Image, settings: Settings, calibration: Calibration | None = None) -> Image:
    """The picture dimmed, each colour that is set by hand lit up, and black beyond the crop."""
    calibration = (calibration or calibration_of(settings)).for_size(size_of(image))
    masks = HandColours(settings, calibration).masks(image)
    return cropped(painted(greyed(image, _PREVIEW_GREY), masks), calibration.crop, (0, 0, 0))


def calibration_of(settings: Settings) -> Calibration:
    path = settings.detector.calibration
    return load_calibration(Path(path)) if path else Calibration()


class _HandTunedDetector(Detector):
    """Crops and repaints each frame before it is searched."""

    def __init__(
        self,
        settings: Settings,
        camera: CameraModel | None,
        calibration: Calibration,
        colours: HandColours,
        *,
        stills: bool,
    ) -> None:
        super().__init__(settings, camera, stills=stills, provisional=calibration.corners is None)
        self._as_stored = self._sized = calibration
        self._hand_colours = colours

    def detect(self, frame: Frame) -> Detections:
        if self._sized.size != size_of(frame.image):
            self._sized = self._as_stored.for_size(size_of(frame.image))
        return super().detect(frame)

    def _look(self, frame: Frame) -> Detections:
        image = cropped(frame.image, self._sized.crop)
        if masks := self._hand_colours.masks(image):
            image = self._hand_colours.repainted(image, masks)
        seen = super()._look(frame._replace(image=image))
        if seen.ball and not _has_ball_colour(seen.ball, masks):
            self.rejected += (Rejected(seen.ball.pixel, "ball", "not the colour set by hand"),)
            if self._search:
                self._search.forget()  # or it would follow this thing past the real ball
            return seen._replace(ball=None)
        return seen

    def _find_pitch(self, image: Image) -> CameraModel:
        """The pitch is sought in its true colours, and then seen through the measured lens."""
        camera = super()._find_pitch(cropped(image, self._sized.crop, (0, 0, 0)))
        found = self._sized.changed(camera=camera, corners=None, pitch=None)
        return found.camera_model(self._settings) or camera


def _has_ball_colour(ball: BallDetection, masks: Masks) -> bool:
    if "ball" not in masks:
        return True
    reach = max(1, round(_BALL_REACH * len(masks["ball"])))
    left, top = (max(0, round(value) - reach) for value in ball.pixel)
    return bool(masks["ball"][top : top + 2 * reach + 1, left : left + 2 * reach + 1].any())
