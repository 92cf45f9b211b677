"""The simulated field as it really is. It is for people and for scoring: no robot sees it."""

from typing import NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_swarm.odometry import Pose


class Thing(NamedTuple):
    position: Vec
    heavy: bool

    @property
    def radius(self) -> float:
        return 0.07 if self.heavy else 0.04


class Truth(NamedTuple):
    seconds: float
    size: float  # m
    robots: dict[RobotId, Pose]
    things: tuple[Thing, ...]

    @property
    def cleared(self) -> list[Thing]:
        """Those whose centre is past the tape's inner edge."""
        return [thing for thing in self.things if max(map(abs, thing.position)) > self.size / 2]

    @property
    def finished(self) -> bool:
        return len(self.cleared) == len(self.things)
