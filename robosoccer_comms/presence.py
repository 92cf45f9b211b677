"""Whether a robot is answering, for protocols whose answers say nothing else."""

import math
from collections.abc import Callable

from robosoccer_comms.driver import Log, Severity
from robosoccer_comms.link_quality import LinkQuality
from robosoccer_core.commands import RobotStatus
from robosoccer_core.identity import RobotId

_SILENCE = 1.0  # s without an answer, after which a robot is no longer connected
_PATIENCE = 3.0  # s of unanswered packets before the user is told


class Presence:
    """Answers are not numbered, so each is taken to be for the latest packet."""

    def __init__(self, robot: RobotId, port: str, log: Callable[[Log], None]) -> None:
        self._robot, self._port, self._log = robot, port, log
        self._quality = LinkQuality()
        self._packets = 0
        self._heard_at = -math.inf
        self._calling_since = math.inf
        self._complained = False

    def connected(self, now: float) -> bool:
        return now - self._heard_at <= _SILENCE

    def sent(self, now: float) -> None:
        self._packets += 1
        self._quality.sent(self._packets, now)
        self._calling_since = min(self._calling_since, now)
        if now - self._calling_since > _PATIENCE and not self._complained:
            self._complained = True
            remedy = "check that the robot is on, and its protocol, address and radio channel"
            self.say(Severity.WARNING, f"no answer on {self._port}; {remedy}")

    def answered(self, now: float) -> None:
        self._quality.answered(self._packets, now)
        if self._complained:
            self.say(Severity.INFO, "answering now")
        self._heard_at, self._calling_since, self._complained = now, math.inf, False

    def forget(self) -> None:
        self._heard_at, self._calling_since = -math.inf, math.inf

    def status(self, now: float) -> RobotStatus:
        connected, quality = self.connected(now), self._quality
        round_trip = quality.round_trip if connected else None
        return RobotStatus(self._robot, connected, None, None, round_trip, round(quality.loss, 3))

    def say(self, severity: Severity, text: str) -> None:
        self._log(Log(severity, str(self._robot), text))
