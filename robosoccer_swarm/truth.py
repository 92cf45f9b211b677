"""The ground truth of the simulated field, for the console and scoring. No robot sees it."""

from typing import NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.pose import Pose2D

_LIGHT_RADIUS, _HEAVY_RADIUS = 0.04, 0.07  # m


class FieldObject(NamedTuple):
    position: Vec
    heavy: bool

    @property
    def radius(self) -> float:
        return _HEAVY_RADIUS if self.heavy else _LIGHT_RADIUS


class Truth(NamedTuple):
    seconds: float
    size: float  # m
    robots: dict[RobotId, Pose2D]
    objects: tuple[FieldObject, ...]

    @property
    def cleared(self) -> list[FieldObject]:
        """The objects whose centre is past the tape's inner edge."""
        return [item for item in self.objects if max(map(abs, item.position)) > self.size / 2]

    @property
    def finished(self) -> bool:
        return len(self.cleared) == len(self.objects)
