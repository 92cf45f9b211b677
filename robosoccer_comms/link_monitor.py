"""Measures a link: whether the robot answers, its round trip and its loss."""

import math
from collections import deque
from collections.abc import Callable

from robosoccer_comms.driver import Log, Severity
from robosoccer_core.commands import RobotStatus
from robosoccer_core.identity import RobotId

CONNECTION_TIMEOUT = 1.0  # s without an answer, after which a robot is no longer connected
WARN_AFTER = 3.0  # s of unanswered packets before the user is told
_ANSWER_TIMEOUT = 1.0  # s, after which a packet counts as lost
_WEIGHT = 0.05  # of the newest packet, in the running means


class LinkQuality:
    """Running means of the round trip and the loss of numbered packets."""

    def __init__(self) -> None:
        self.round_trip: float | None = None  # s
        self.loss = 0.0
        self._waiting: deque[tuple[int, float]] = deque()

    def sent(self, number: int, now: float) -> None:
        """Notes a packet. Numbers must not fall."""
        while self._waiting and self._waiting[0][1] < now - _ANSWER_TIMEOUT:
            self._lose_oldest()
        self._waiting.append((number, now))

    def answered(self, number: int, now: float) -> float | None:
        """Returns when that packet was sent, or None if the answer is repeated or late."""
        waiting = self._waiting
        if not waiting or not waiting[0][0] <= number <= waiting[-1][0]:
            return None
        while waiting[0][0] < number:
            self._lose_oldest()
        sent_at = waiting.popleft()[1]
        mean = now - sent_at if self.round_trip is None else self.round_trip
        self.round_trip = mean + _WEIGHT * (now - sent_at - mean)
        self.loss -= _WEIGHT * self.loss
        return sent_at

    def _lose_oldest(self) -> None:
        self._waiting.popleft()
        self.loss += _WEIGHT * (1 - self.loss)


class LinkMonitor:
    """Follows a robot whose answers are not numbered. Each counts for the latest packet."""

    def __init__(self, robot: RobotId, port: str, log: Callable[[Log], None]) -> None:
        self._robot, self._port, self._on_log = robot, port, log
        self._quality = LinkQuality()
        self._packets = 0
        self._heard_at = -math.inf
        self._unanswered_since = math.inf
        self._warned = False

    def connected(self, now: float) -> bool:
        return now - self._heard_at <= CONNECTION_TIMEOUT

    def sent(self, now: float) -> None:
        self._packets += 1
        self._quality.sent(self._packets, now)
        self._unanswered_since = min(self._unanswered_since, now)
        if now - self._unanswered_since > WARN_AFTER and not self._warned:
            self._warned = True
            remedy = "check that the robot is on, and its protocol, address and radio channel"
            self.log(Severity.WARNING, f"no answer on {self._port}; {remedy}")

    def answered(self, now: float) -> None:
        self._quality.answered(self._packets, now)
        if self._warned:
            self.log(Severity.INFO, "answering now")
        self._heard_at, self._unanswered_since, self._warned = now, math.inf, False

    def reset(self) -> None:
        self._heard_at, self._unanswered_since = -math.inf, math.inf

    def status(self, now: float) -> RobotStatus:
        connected, quality = self.connected(now), self._quality
        round_trip = quality.round_trip if connected else None
        return RobotStatus(self._robot, connected, None, None, round_trip, round(quality.loss, 3))

    def log(self, severity: Severity, text: str) -> None:
        self._on_log(Log(severity, str(self._robot), text))
