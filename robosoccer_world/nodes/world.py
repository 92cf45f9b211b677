"""Detections in, the tracked world out."""

from robosoccer_core.detections import Detections
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.sides import follow_sides
from robosoccer_core.settings import Settings
from robosoccer_world.tracker import Tracker


class WorldNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("world", ["pitch", "ball", "tracking"])
        self._tracker = Tracker(self.settings)
        self._world = self.outlet(topics.WORLD)
        self.mailbox(topics.COMMANDS_SENT, lambda sent: self._tracker.commanded(sent.commands))
        self.mailbox(topics.ROBOT_STATUS, lambda report: self._tracker.reported(report.robots))
        follow_sides(self)
        self.listen_promptly(topics.DETECTIONS, self._track)

    def reconfigure(self, before: Settings) -> None:
        self._tracker.configure(self.settings)

    def _track(self, detections: Detections) -> None:
        self.empty_mailboxes()
        self._world.publish(self._tracker.update(detections))
