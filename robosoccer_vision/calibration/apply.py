"""Puts a calibration to work."""

from robosoccer_core.settings import Settings
from robosoccer_vision.detector import Detector


def make_detector(settings: Settings, *, stills: bool = False) -> Detector:
    return Detector(settings, stills=stills)
