"""The football console: which desks stand behind the page."""

from robosoccer_console.channels import setup_channel
from robosoccer_console.nodes._calibration_desk import CalibrationDesk
from robosoccer_console.nodes._control_desks import DriveDesk, RefereeDesk, TeamsDesk
from robosoccer_console.nodes._play_desks import FieldDesk, LinkDesk, PlayDesk
from robosoccer_console.nodes._time_desks import ReplayDesk, SimulatorDesk
from robosoccer_console.nodes._watching import SECTIONS
from robosoccer_console.nodes.general_desks import HealthDesk, LogDesk, PictureDesk, StopDesk
from robosoccer_console.nodes.markers import MarkersNode
from robosoccer_console.nodes.page import Desk, PageNode
from robosoccer_core.ros import images
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.sides import follow_sides
from robosoccer_core.settings import Settings

_PICTURES = {"camera": images.CAMERA, "overlay": images.OVERLAY, "masks": images.MASKS}


class ConsoleNode(PageNode):
    def __init__(self) -> None:
        super().__init__(SECTIONS)
        self.reconfigure(self.settings)
        follow_sides(self)
        play = PlayDesk(self)
        kinds = (StopDesk, LogDesk, HealthDesk, LinkDesk, FieldDesk, RefereeDesk, TeamsDesk)
        desks: list[Desk] = [
            kind(self) for kind in (*kinds, DriveDesk, ReplayDesk, CalibrationDesk)
        ]
        desks += [play, SimulatorDesk(self, play.match), PictureDesk(self, _PICTURES)]
        self.serve("index.html", desks)

    def reconfigure(self, before: Settings) -> None:
        self.board.post(setup=setup_channel(self.settings))


def console_with_markers() -> list[SettingsNode]:
    """Idle markers cost a timer here, and would cost a whole process on their own."""
    return [MarkersNode(), ConsoleNode()]
