"""The common part of drivers whose robots' answers say only that they have heard."""

from collections.abc import Callable, Sequence
from random import Random

from robosoccer_comms.driver import Log, Receipt, Step
from robosoccer_comms.link_monitor import LinkMonitor
from robosoccer_comms.pending_command import PendingCommand
from robosoccer_core.commands import Grabber, RobotStatus
from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId
from robosoccer_core.settings.robots import RobotSettings


class BaseDriver:
    def __init__(
        self, robot: RobotId, settings: RobotSettings, random: Random, log: Callable[[Log], None]
    ) -> None:
        self.due = 0.0
        self._settings, self._chassis = settings, settings.chassis
        self._monitor = LinkMonitor(robot, settings.port, log)
        self._pending = PendingCommand()

    @property
    def unsent(self) -> bool:
        return self._pending.unsent

    def run(self, steps: Sequence[Step], now: float) -> Receipt:
        raise UserError(
            f"{self._settings.protocol} carries no step programs; drive the robot from the console"
        )

    def reset(self, now: float) -> None:
        self._pending.grabbers = Grabber.KEEP
        self._monitor.reset()

    def status(self, now: float) -> RobotStatus:
        return self._monitor.status(now)
