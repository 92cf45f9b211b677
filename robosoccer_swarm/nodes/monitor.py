"""Monitors a run for the command's status line and summary."""

from functools import partial
from typing import Any

from robosoccer_core.identity import RobotId
from robosoccer_core.ros import topics as common
from robosoccer_core.ros.node import SettingsNode
from robosoccer_swarm.messages import Location
from robosoccer_swarm.nodes import topics
from robosoccer_swarm.score import Score
from robosoccer_swarm.truth import Truth


class MonitorNode(SettingsNode):
    """Reads its topics only on `poll`."""

    def __init__(self) -> None:
        super().__init__("monitor", [])
        self.running = self.stopped = False
        self._score: Score | None = None
        self._beliefs: dict[RobotId, Location] = {}
        self.subscribe_polled(topics.RUNNING, partial(setattr, self, "running"))
        self.subscribe_polled(common.EMERGENCY_STOPPED, partial(setattr, self, "stopped"))
        self.subscribe_polled(topics.LOCATIONS, lambda new: self._beliefs.update({new.robot: new}))
        self.subscribe_polled(topics.TRUTH, self._on_truth)

    @property
    def finished(self) -> bool:
        return self._score is not None and self._score.truth.finished

    def status(self) -> str:
        parts = [f"{name}: {belief.state}" for name, belief in sorted(self._beliefs.items())]
        if self._score:
            parts.insert(0, "{cleared} of {objects} cleared".format(**self._score.summary()))
        if self.stopped or not self.running:
            parts.insert(0, "EMERGENCY STOP" if self.stopped else "waiting to start")
        return "  ".join(parts)

    def summary(self, seconds: float) -> dict[str, Any]:
        """Returns the run's figures. On a real field the counts of objects are None."""
        unknown = dict.fromkeys(("objects", "cleared", "heavy", "heavy_cleared"))
        counted = self._score.summary() if self._score else unknown
        return counted | {"seconds": round(seconds, 1), "nodes": sorted(set(self.get_node_names()))}

    def _on_truth(self, truth: Truth) -> None:
        if self._score and self.running:
            self._score.update(truth, self._beliefs.values())
        elif not self._score:
            self._score = Score(truth)
