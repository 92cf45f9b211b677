"""The interface of a chassis plug-in: where its wheels are, and the shape of its body."""

import math
from abc import ABC, abstractmethod
from functools import cache

from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.plugins import CHASSIS

_OUTLINE_CORNERS = 20


class ChassisLayout(ABC):
    """What `chassis.kind` names. The sizes and speeds are the other `chassis` settings.

    Each wheel is `wheel_distance` from the centre, and rolls at right angles to the line from it.
    """

    def __init__(self) -> None:
        bearings = {bearing % 360 for bearing in self.wheel_bearings}
        self.holonomic = len(bearings) >= 3
        """Whether it can move sideways, as omni wheels at three or more bearings can."""
        self.rolling_directions = tuple(
            Vec.polar(math.radians(bearing)).left() for bearing in self.wheel_bearings
        )
        """The unit vector along which each wheel drives the robot at a positive speed."""
        if not self.holonomic and bearings != {90, 270}:
            raise UserError(
                f"the chassis {type(self).__name__} cannot be steered; give it wheel_bearings of "
                "90 and 270, or three or more different ones"
            )

    @property
    @abstractmethod
    def wheel_bearings(self) -> tuple[float, ...]:
        """Degrees counter-clockwise from the front, in the order of the motors.

        A wheel at a positive speed turns the robot counter-clockwise.
        """

    def outline(self, radius: float, front: float) -> list[tuple[float, float]]:
        """Returns the convex outline in m, x forward. By default round, with a flat front."""
        first = math.acos(min(front / radius, 1.0))
        last = math.tau - first
        step = (last - first) / (_OUTLINE_CORNERS - 1)
        angles = [*(first + corner * step for corner in range(_OUTLINE_CORNERS - 1)), last]
        return [Vec.polar(angle, radius) for angle in angles]


@cache
def load_chassis(kind: str) -> ChassisLayout:
    return CHASSIS.load(kind, ChassisLayout)()
