"""What a bag, a video or a folder of frames gives the player."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from robosoccer_core.commands import CommandsSent, RobotStatuses
from robosoccer_core.decision import Decision
from robosoccer_core.detections import Detections
from robosoccer_core.frame import Frame
from robosoccer_core.game import GameState
from robosoccer_core.world import World


@dataclass
class ReplayStep:
    """One frame, and what the stages after it knew by then."""

    position: float  # s from the start of the recording
    input: Frame | Detections | World
    game: GameState | None = None
    sent: Sequence[CommandsSent] = ()
    statuses: RobotStatuses | None = None
    decisions: Sequence[Decision] = ()  # the answers that it got when it was recorded
    picture: Any = None  # a CompressedImage to look at, where the input is not one
