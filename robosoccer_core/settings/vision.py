"""The camera, the plates and the detector."""

from typing import Annotated, Literal

from pydantic import field_validator

from robosoccer_core.plugins import DETECTORS, PLATES
from robosoccer_core.settings.section import Section, setting

SIMULATED = "sim"
"""The camera source that stands for the simulator."""


class Plates(Section):
    style: Annotated[str, PLATES] = setting("dots", "The pattern on top of the robots")
    height: float = setting(0.19, "Floor to plate, m", 0.0, 0.6)


class CameraControls(Section):
    """What a V4L2 device is told when it is opened. Each default leaves the device as it is."""

    exposure: float = setting(0.0, "Fixed exposure time, s; 0 leaves it", 0.0, 1.0)
    white_balance: int = setting(0, "Fixed white balance, K; 0 leaves it", 0, 20000)
    gain: int = setting(-1, "Fixed gain, in the driver's units; -1 leaves it", -1, 2**31 - 1)
    input: int = setting(-1, "A capture card's input, from 0; -1 leaves it", -1, 255)
    standard: Literal["keep", "pal", "ntsc"] = setting("keep", "A capture card's video standard")


class Camera(Section):
    source: str = setting(SIMULATED, "sim, a V4L2 device, a URL, a video or a folder of frames")
    width: int = setting(640, "Frame width to ask for, px", 320, 4096)
    height: int = setting(480, "Frame height to ask for, px", 240, 3072)
    fps: float = setting(30.0, "Frames a second to ask for, or to play a folder at", 1.0, 120.0)
    mount_height: float = setting(2.52, "Floor to lens, m", 1.0, 10.0)
    mirrored: bool = setting(False, "The camera mirrors its picture, left to right")
    controls: CameraControls = CameraControls()


_HSV_TOPS = (179, 255, 255) * 2
_RANGE = "lowest H, S, V, then highest; empty leaves it to the calibration or the detector"


class HsvRanges(Section):
    """Colours set by hand. Hue is 0 to 179, and wraps through red if its lowest is the greater."""

    plate: tuple[int, ...] = setting((), f"A plate's green base: {_RANGE}", live=True)
    green: tuple[int, ...] = setting((), f"Green dots: {_RANGE}", live=True)
    yellow: tuple[int, ...] = setting((), f"The yellow team: {_RANGE}", live=True)
    blue: tuple[int, ...] = setting((), f"The blue team: {_RANGE}", live=True)
    pink: tuple[int, ...] = setting((), f"Pink dots: {_RANGE}", live=True)
    ball: tuple[int, ...] = setting((), f"The ball: {_RANGE}", live=True)

    @field_validator("*")
    @classmethod
    def _is_a_range(cls, ends: tuple[int, ...]) -> tuple[int, ...]:
        if not ends:
            return ends
        if len(ends) != len(_HSV_TOPS):
            raise ValueError("give six numbers: the lowest H, S and V, then the highest")
        if not all(0 <= end <= top for end, top in zip(ends, _HSV_TOPS, strict=True)):
            raise ValueError("hue runs from 0 to 179, and saturation and value from 0 to 255")
        if ends[1] > ends[4] or ends[2] > ends[5]:
            raise ValueError("give the lowest H, S and V first, then the highest")
        return ends


class Detector(Section):
    method: Annotated[str, DETECTORS] = setting("adaptive", "How the ball and plates are found")
    calibration: str = setting(
        "", "A calibration file; empty to calibrate from the first frame", live=True
    )
    hsv: HsvRanges = HsvRanges()
