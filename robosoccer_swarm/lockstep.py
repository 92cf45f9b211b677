"""A whole run in one process, with no ROS and no clock: seeded, and faster than real time."""

import math
from collections.abc import Callable

from robosoccer_comms.bridge import Bridge
from robosoccer_comms.nxt_readings import Readings
from robosoccer_core.identity import RobotId
from robosoccer_core.settings import Settings
from robosoccer_swarm.exchanges import Exchange
from robosoccer_swarm.field import STEP, Field
from robosoccer_swarm.robot import SwarmRobot
from robosoccer_swarm.score import TIME_LIMIT, Score
from robosoccer_swarm.team import starts

_SCORE_EVERY = 16  # steps
_NUDGE = 1e-9  # s a step, so that rounding never makes the bridge's timers a whole step late


class LockstepSwarm:
    """The robots' logic, the bridge, the NXT's bytes and its firmware are the real ones.

    `settings` come from `with_swarm`. Add a robot to `cut` to kill its Bluetooth link.
    """

    def __init__(self, settings: Settings) -> None:
        self.field = Field(settings)
        self.robots = {
            name: SwarmRobot(name, pose, settings) for name, pose in starts(settings).items()
        }
        self.cut: set[RobotId] = set()
        self.readings: dict[RobotId, Readings] = {}
        self.said: list[Exchange] = []  # in the last step
        self.score = Score(self.field.truth())
        self._bridge = Bridge(settings.driven(), settings.simulator.seed)
        self._owners = {link.port: name for name, link in settings.driven().items()}
        self._steps = 0

    @property
    def time(self) -> float:
        return self._steps * STEP

    def step(self) -> None:
        bridge, now = self._bridge, self._steps * (STEP + _NUDGE)
        for port, data in self.field.read().items():
            if self._owners[port] not in self.cut:
                bridge.receive(port, data, now)
        heard, self.said = self.said, []
        for name, robot in self.robots.items():
            for exchange in heard:
                robot.hear(exchange)
            readings = bridge.readings(name)
            if readings and readings is not self.readings.get(name):
                self.readings[name] = readings
                bridge.command([robot.step(readings)], now)
                self.said += robot.take_exchanges()
        for port, data in bridge.poll(now).items():
            if self._owners[port] not in self.cut:
                self.field.write(port, data)
        self.field.step()
        self._steps += 1
        if self._steps % _SCORE_EVERY == 0:
            self.score.watch(self.field.truth(), [each.location for each in self.robots.values()])

    def run(
        self, seconds: float = TIME_LIMIT, until: Callable[["LockstepSwarm"], object] | None = None
    ) -> Score:
        """Until the field is clear, or for `seconds`, or until `until(swarm)` after a step."""
        for _ in range(math.ceil(seconds / STEP)):
            self.step()
            if self.score.truth.finished or (until and until(self)):
                break
        return self.score
