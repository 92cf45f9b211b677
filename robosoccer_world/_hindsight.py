"""What really happened, from worlds that are all predictions."""

from collections import deque

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.world import Ball, Robot, World

_RUN_UP = 0.09  # s before a collision, over which speeds are measured
_WORLDS_KEPT = 128


def as_captured(thing: Ball | Robot, lead: float) -> Vec:
    """Its position without the world's prediction, which may never come true."""
    (x, y), (vx, vy) = thing.position, thing.velocity
    return Vec(x - vx * lead, y - vy * lead)


class Hindsight:
    """Two witnesses to where a robot is: this world wound back, and an older one's prediction.

    The first errs when a robot is told to brake, and the second when one brakes untold. Each
    answer takes the witness that is kinder to the robot.
    """

    def __init__(self) -> None:
        self._worlds: deque[World] = deque(maxlen=_WORLDS_KEPT)

    def add(self, world: World) -> None:
        self._worlds.append(world)

    def distance(self, one: Robot, other: Robot) -> float:
        """Between two robots of the latest world, when its frame was captured."""
        now, lead = self._worlds[-1].stamp, self._worlds[-1].lead
        distance = as_captured(one, lead).distance(as_captured(other, lead))
        older = self._predicting(now)
        first, second = older.robot(one.id), older.robot(other.id)
        if first is None or second is None:
            return distance
        excess = older.stamp + older.lead - now
        return max(distance, as_captured(first, excess).distance(as_captured(second, excess)))

    def run_up(self, robot: RobotId, direction: Vec) -> float:
        """Its speed in `direction` just before the latest frame."""
        now = self._worlds[-1].stamp
        speed = self._mean_velocity(robot, now).dot(direction)
        foreseen = self._predicting(now - _RUN_UP).robot(robot)
        return min(speed, foreseen.velocity.dot(direction), key=abs) if foreseen else speed

    def _predicting(self, time: float) -> World:
        """The oldest world that looks as far as `time`."""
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
                if seconds >= _RUN_UP:
                    return (trail[0][1] - trail[-1][1]) / seconds
        return ZERO
