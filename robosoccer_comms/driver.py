"""What the bridge needs from each protocol."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from random import Random
from typing import Any, NamedTuple, Protocol

from robosoccer_comms.protocols.bytecode import Step
from robosoccer_core.commands import Command, RobotStatus
from robosoccer_core.identity import RobotId
from robosoccer_core.settings.robots import RobotSettings


class Severity(IntEnum):
    """The numbers are those of Python's logging and of ROS."""

    DEBUG = 10
    INFO = 20
    WARNING = 30
    ERROR = 40


class Log(NamedTuple):
    severity: Severity
    source: str  # a robot's name, or a port's
    text: str

    def __str__(self) -> str:
        return f"{self.source}: {self.text}"


@dataclass
class Receipt:
    """What became of a program. It is never sent again once it is `closed`."""

    closed: bool = False
    accepted: bool = False  # closed without this, it may or may not have run


class Driver(Protocol):
    """The conversation with one robot. Times are seconds on a clock that never steps back."""

    due: float
    """When it next wants to send. Whichever driver has waited longest gets the port."""

    @property
    def settled(self) -> bool:
        """Nothing waits to be sent to, or acknowledged by, a robot that is answering."""

    @property
    def unsent(self) -> bool:
        """The last command still waits for its turn on the port, or for a handshake."""

    def command(self, command: Command, now: float) -> None:
        """Supersede the last command. The values are finite and in range."""

    def run(self, steps: Sequence[Step], now: float) -> Receipt:
        """Send a step program, or raise a UserError if the protocol cannot carry it."""

    def stop(self, now: float) -> None: ...

    def reset(self, now: float) -> None:
        """The port was reopened, so the robot may have restarted."""

    def transmit(self, now: float) -> bytes:
        """The bytes to write, once `due`. They are made only now, so they are never stale."""

    def receive(self, message: Any, now: float) -> None:
        """One message from this robot, as the protocol's `Reader` found it."""

    def status(self, now: float) -> RobotStatus: ...


class Reader(Protocol):
    """Splits one port's bytes into messages."""

    def feed(self, data: bytes) -> Iterable[tuple[str | None, Any]]:
        """Each message with its sender's address, or with None if any robot may have sent it."""


class LinkProtocol(NamedTuple):
    driver: Callable[[RobotId, RobotSettings, Random, Callable[[Log], None]], Driver]
    reader: Callable[[], Reader]
    addressed: bool = True  # so that robots can share a port
