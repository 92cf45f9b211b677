"""The figures of a simulated run, from the ground truth and the robots' estimates."""

from collections.abc import Iterable
from typing import Any

from robosoccer_core.identity import RobotId
from robosoccer_swarm.messages import Location
from robosoccer_swarm.truth import Truth

TIME_LIMIT = 600.0
"""Seconds that a simulated swarm is given, unless a person is watching."""

_LOST = 0.2  # m past the tape's inner edge, where all of a robot is beyond it
_MOVED = 0.1  # m that end a standstill


class Score:
    def __init__(self, truth: Truth) -> None:
        self.truth = truth
        self.lost: set[RobotId] = set()  # robots that have been outside the field
        self.standstill = 0.0  # the longest time in which no robot got anywhere, s
        self._at_last_move = truth
        self._errors, self._beliefs = 0.0, 0

    @property
    def drift(self) -> float:
        """The mean distance between estimated and true positions, in m."""
        return self._errors / max(self._beliefs, 1)

    def update(self, truth: Truth, beliefs: Iterable[Location]) -> None:
        self.truth = truth
        for name, pose in truth.robots.items():
            if max(map(abs, pose.position)) > truth.size / 2 + _LOST:
                self.lost.add(name)
            if pose.position.distance(self._at_last_move.robots[name].position) > _MOVED:
                self._at_last_move = truth
        self.standstill = max(self.standstill, truth.seconds - self._at_last_move.seconds)
        for belief in beliefs:
            if belief.robot in truth.robots:
                self._errors += belief.pose.position.distance(truth.robots[belief.robot].position)
                self._beliefs += 1

    def summary(self) -> dict[str, Any]:
        truth = self.truth
        return {
            "objects": len(truth.objects),
            "cleared": len(truth.cleared),
            "heavy": sum(item.heavy for item in truth.objects),
            "heavy_cleared": sum(item.heavy for item in truth.cleared),
            "seconds": round(truth.seconds, 1),
            "robots": len(truth.robots),
            "robots_lost": len(self.lost),
            "drift_m": round(self.drift, 3),
            "longest_standstill_s": round(self.standstill, 1),
        }
