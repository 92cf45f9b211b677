"""How a simulated run is going, from the truth and from what the robots believe."""

from collections.abc import Iterable
from typing import Any

from robosoccer_core.identity import RobotId
from robosoccer_swarm.exchanges import Location
from robosoccer_swarm.truth import Truth

TIME_LIMIT = 600.0
"""Seconds that a simulated swarm is given, unless a person is watching."""

_LOST = 0.2  # m past the tape's inner edge, where all of a robot is beyond it
_MOVED = 0.1  # m


class Score:
    def __init__(self, truth: Truth) -> None:
        self.truth = truth
        self.lost: set[RobotId] = set()  # robots that have been outside the field
        self.standstill = 0.0  # the longest time in which no robot got anywhere, s
        self._marked = truth
        self._errors, self._beliefs = 0.0, 0

    @property
    def drift(self) -> float:
        """The mean distance from where robots believe that they are to where they are, m."""
        return self._errors / max(self._beliefs, 1)

    def watch(self, truth: Truth, beliefs: Iterable[Location]) -> None:
        self.truth = truth
        for name, pose in truth.robots.items():
            if max(map(abs, pose.position)) > truth.size / 2 + _LOST:
                self.lost.add(name)
            if pose.position.distance(self._marked.robots[name].position) > _MOVED:
                self._marked = truth
        self.standstill = max(self.standstill, truth.seconds - self._marked.seconds)
        for belief in beliefs:
            if belief.robot in truth.robots:
                self._errors += belief.pose.position.distance(truth.robots[belief.robot].position)
                self._beliefs += 1

    def summary(self) -> dict[str, Any]:
        truth = self.truth
        return {
            "objects": len(truth.things),
            "cleared": len(truth.cleared),
            "heavy": sum(thing.heavy for thing in truth.things),
            "heavy_cleared": sum(thing.heavy for thing in truth.cleared),
            "seconds": round(truth.seconds, 1),
            "robots": len(truth.robots),
            "robots_lost": len(self.lost),
            "drift_m": round(self.drift, 3),
            "longest_standstill_s": round(self.standstill, 1),
        }
