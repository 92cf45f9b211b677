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
        self._world = self.advertise(topics.WORLD)
        self.subscribe_polled(
            topics.COMMANDS_SENT, lambda sent: self._tracker.commanded(sent.commands)
        )
        self.subscribe_polled(
            topics.ROBOT_STATUS, lambda report: self._tracker.reported(report.robots)
        )
        follow_sides(self)
        self.subscribe_fast(topics.DETECTIONS, self._track)

    def reconfigure(self, before: Settings) -> None:
        self._tracker.configure(self.settings)

    def _track(self, detections: Detections) -> None:
        self.poll()
        self._world.publish(self._tracker.update(detections))
