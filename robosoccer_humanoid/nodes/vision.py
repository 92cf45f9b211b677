"""A robot's vision node: two pictures and their poses in, the player's senses out."""

from functools import partial
from pathlib import Path
from typing import Any

from robosoccer_core.frame import Frame
from robosoccer_core.ros.images import ImagePublisher
from robosoccer_core.ros.node import SettingsNode
from robosoccer_humanoid.description import CAMERAS
from robosoccer_humanoid.nodes import camera_topics, team_topics
from robosoccer_humanoid.vision.colours import read_table
from robosoccer_humanoid.vision.overlay import overlay
from robosoccer_humanoid.vision.pipeline import CameraFrame, perceive
from robosoccer_humanoid.vision.synchroniser import TimeSynchroniser


class VisionNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("humanoid_vision", [])
        player = self.option("player", "blue_2", "Whose cameras these are")
        colours = self.option("colours", "", "A colour table; empty for the simulated field's")
        self._table = read_table(Path(colours) if colours else None)
        self._senses = self.advertise(team_topics.senses(player))
        panes = team_topics.pictures(player)
        self._labels = {c.name: ImagePublisher(self, panes[f"{c.name}_labels"]) for c in CAMERAS}
        parts: dict[Any, Any] = {}
        for camera in self._labels:
            parts[camera, "picture"] = camera_topics.picture(player, camera)
            parts[camera, "pose"] = camera_topics.pose(player, camera)
        self._synchroniser = TimeSynchroniser([*parts, "body"])
        for part, topic in parts.items():
            self.subscribe(topic, partial(self._add, part))
        self.subscribe(camera_topics.body_senses(player), lambda s: self._add("body", (s.time, s)))

    def _add(self, part: Any, stamped: tuple[float, Any]) -> None:
        if not (group := self._synchroniser.add(part, *stamped)):
            return
        shots = {c: CameraFrame(group[c, "picture"], group[c, "pose"]) for c in self._labels}
        result = perceive(shots, self._table)
        self._senses.publish(group["body"]._replace(percepts=result.percepts))
        for camera, publisher in self._labels.items():
            if publisher.has_subscribers:
                publisher.publish(Frame(overlay(result, camera), stamped[0], 0))
