"""Applies a calibration: to the camera's settings, to a detector, and to a preview."""

from pathlib import Path

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_core.settings import Settings
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.calibration.file import Calibration, load_calibration
from robosoccer_vision.calibration.hand_colours import HandColours, cropped, greyed, painted
from robosoccer_vision.calibration.steps import size_of
from robosoccer_vision.detector import Detector

_PREVIEW_GREY = 45


def make_detector(
    settings: Settings,
    *,
    stills: bool = False,
    calibration: Calibration | None = None,
    moved_to: CameraModel | None = None,
) -> Detector:
    """Returns a detector that heeds `detector.hsv`, and `calibration` or else the settings' file.

    `moved_to` replaces the calibration's camera model, if the camera is known to have moved.
    """
    calibration = calibration or calibration_of(settings)
    try:
        camera = calibration.camera_model(settings)
    except UserError as error:
        raise UserError(f"{settings.detector.calibration}: {error}".removeprefix(": ")) from None
    camera, provisional = moved_to or camera, calibration.corners is None
    by_hand = HandColours(settings, calibration).names or calibration.crop or calibration.lens
    applied = calibration if by_hand else None
    return Detector(settings, camera, stills=stills, provisional=provisional, calibration=applied)


def calibrated_camera(settings: Settings, calibration: Calibration | None = None) -> Camera:
    """Returns the camera's settings, with the calibration's controls wherever they set none."""
    stored = (calibration or calibration_of(settings)).controls
    controls = stored.model_copy(update=settings.camera.controls.model_dump(exclude_defaults=True))
    return settings.camera.model_copy(update={"controls": controls})


def mask_preview(image: Image, settings: Settings, calibration: Calibration | None = None) -> Image:
    """Returns the picture dimmed, with colours set by hand lit, and black beyond the crop."""
    calibration = (calibration or calibration_of(settings)).for_size(size_of(image))
    masks = HandColours(settings, calibration).masks(image)
    return cropped(painted(greyed(image, _PREVIEW_GREY), masks), calibration.crop, (0, 0, 0))


def calibration_of(settings: Settings) -> Calibration:
    path = settings.detector.calibration
    return load_calibration(Path(path)) if path else Calibration()
