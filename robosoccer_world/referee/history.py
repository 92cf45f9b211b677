"""Recovers positions and speeds at capture time from worlds, which are all predictions."""

from collections import deque

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.world import Ball, Robot, World

_APPROACH_TIME = 0.09  # s before a collision, over which speeds are measured
_WORLDS_KEPT = 128


def as_captured(thing: Ball | Robot, lead: float) -> Vec:
    """Returns its position without the world's prediction, which may never come true."""
    (x, y), (vx, vy) = thing.position, thing.velocity
    return Vec(x - vx * lead, y - vy * lead)


class WorldHistory:
    """Estimates from the latest world wound back, and from an older world's prediction.

    The first errs when a robot is told to brake, and the second when one brakes untold. So each
    answer is whichever is less likely to call a foul.
    """

    def __init__(self) -> None:
        self._worlds: deque[World] = deque(maxlen=_WORLDS_KEPT)

    def add(self, world: World) -> None:
        self._worlds.append(world)

    def distance(self, one: Robot, other: Robot) -> float:
        """Returns the metres between two robots when the latest frame was captured."""
        now, lead = self._worlds[-1].stamp, self._worlds[-1].lead
        distance = as_captured(one, lead).distance(as_captured(other, lead))
        older = self._predicting(now)
        first, second = older.robot(one.id), older.robot(other.id)
        if first is None or second is None:
            return distance
        excess = older.stamp + older.lead - now
        return max(distance, as_captured(first, excess).distance(as_captured(second, excess)))

    def approach_speed(self, robot: RobotId, direction: Vec) -> float:
        """Returns its speed in `direction` just before the latest frame, m/s."""
        now = self._worlds[-1].stamp
        speed = self._mean_velocity(robot, now).dot(direction)
        predicted = self._predicting(now - _APPROACH_TIME).robot(robot)
        return min(speed, predicted.velocity.dot(direction), key=abs) if predicted else speed

    def _predicting(self, time: float) -> World:
        """Returns the oldest world whose prediction reaches `time`."""
        found = self._worlds[-1]
        for world in reversed(self._worlds):
            if world.stamp + world.lead < time:
                break
            found = world
        return found

    def _mean_velocity(self, robot: RobotId, before: float) -> Vec:
        trail = []
        for world in reversed(self._worlds):
            if world.stamp < before and (then := world.robot(robot)):
                trail.append((world.stamp, as_captured(then, world.lead)))
                seconds = trail[0][0] - world.stamp
                if seconds >= _APPROACH_TIME:
                    return (trail[0][1] - trail[-1][1]) / seconds
        return ZERO
