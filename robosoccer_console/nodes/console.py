"""The football console: the list of panels behind its page."""

from robosoccer_console.channels import setup_channel
from robosoccer_console.nodes._calibration_panel import CalibrationPanel
from robosoccer_console.nodes._control_panels import DrivePanel, RefereePanel, TeamsPanel
from robosoccer_console.nodes._match_panels import LinkPanel, MatchPanel, PotentialFieldPanel
from robosoccer_console.nodes._match_subscriptions import SECTIONS
from robosoccer_console.nodes._simulator_panels import ReplayPanel, SimulatorPanel
from robosoccer_console.nodes.general_panels import HealthPanel, LogPanel, PicturePanel, StopPanel
from robosoccer_console.nodes.markers import MarkersNode
from robosoccer_console.nodes.page import PageNode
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
        match, pictures = MatchPanel(self), PicturePanel(self, _PICTURES)
        general = [StopPanel(self), LogPanel(self), HealthPanel(self), pictures]
        views = [match, LinkPanel(self), PotentialFieldPanel(self), ReplayPanel(self)]
        controls = [RefereePanel(self), TeamsPanel(self), DrivePanel(self), CalibrationPanel(self)]
        self.serve("index.html", [*general, *views, *controls, SimulatorPanel(self, match.match)])

    def reconfigure(self, before: Settings) -> None:
        self.board.post(setup=setup_channel(self.settings))


def console_with_markers() -> list[SettingsNode]:
    """Returns both nodes for one process, which saves starting another for idle markers."""
    return [MarkersNode(), ConsoleNode()]
