"""What the detector saw in one frame."""

from typing import Literal, NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId


class BallDetection(NamedTuple):
    position: Vec  # m, on the pitch
    pixel: Vec  # where it appears in the frame, from the top left
    confidence: float  # 0 to 1


class RobotDetection(NamedTuple):
    id: RobotId
    position: Vec  # m, the point of the pitch under the plate
    heading: float  # rad, on the pitch
    pixel: Vec
    image_heading: float  # rad, counter-clockwise from +x as seen on screen
    confidence: float


class Rejected(NamedTuple):
    """Something that looked like a plate or a ball, and why it was not reported."""

    pixel: Vec
    kind: Literal["plate", "ball"]
    reason: str


class Detections(NamedTuple):
    stamp: float  # s, when the frame was captured
    frame: int  # counts captured frames, so a gap is a dropped one
    ball: BallDetection | None
    robots: tuple[RobotDetection, ...]
