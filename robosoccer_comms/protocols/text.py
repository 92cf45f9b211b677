"""A base for protocols that send each command as one line of text."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from robosoccer_comms.base_driver import AckOnlyDriver
from robosoccer_comms.driver import UNNAMED_ROBOT, DriverFactory
from robosoccer_comms.protocols import WireProtocol
from robosoccer_core.commands import Command
from robosoccer_core.identity import RobotId
from robosoccer_core.link import Receiver
from robosoccer_core.settings.robots import RobotSettings

_IDLE_INTERVAL = 0.2  # s without a command, after which the robot is told to stand still
_MAX_LINE = 256  # bytes


class LineReader:
    """Splits bytes into lines, and each line into an address and its text."""

    _unfinished = b""

    def feed(self, data: bytes) -> list[tuple[str | None, str]]:
        *lines, rest = (self._unfinished + data).split(b"\n")
        self._unfinished = rest[-_MAX_LINE:]
        return [line.decode(errors="replace").strip().partition(" ")[::2] for line in lines]


class TextProtocol(WireProtocol):
    """Each line is the robot's address, a space, and what `encode` returns.

    The robot answers with any line that begins with its address. It must kick once for a run of
    lines that ask for a kick, and stop by itself after 200 ms without a line.
    """

    reader = LineReader

    @abstractmethod
    def encode(self, command: Command) -> str:
        """Returns the text for a command, with no address or line ending."""

    @abstractmethod
    def decode(self, line: str, robot: RobotId) -> Command | None:
        """Returns the command in that text, or None. The simulated robot obeys it."""

    @property
    def driver(self) -> DriverFactory:
        return partial(_TextDriver, _encode=self.encode)

    def receiver(self, robot: RobotSettings) -> Receiver:
        reader, answer = LineReader(), f"{robot.address} ok\n".encode()

        def receive(data: bytes) -> tuple[list[Command], bytes]:
            own = [line for address, line in reader.feed(data) if address == robot.address]
            commands = [command for line in own if (command := self.decode(line, UNNAMED_ROBOT))]
            return commands, answer * len(commands)

        return receive


@dataclass(eq=False)
class _TextDriver(AckOnlyDriver):
    _encode: Callable[[Command], str]

    @property
    def settled(self) -> bool:
        return not self.unsent

    def command(self, command: Command, now: float) -> None:
        self._pending.add(command, now)
        self.due = min(self.due, now)

    def stop(self, now: float) -> None:
        self._pending.clear()
        self.command(Command(self._robot), now)

    def transmit(self, now: float) -> bytes:
        pending = self._pending
        command = (pending.fresh_command(now) if pending.unsent else None) or Command(self._robot)
        command = command._replace(kick=command.kick or pending.kick_speed(now))
        pending.kick_sent()
        pending.unsent, self.due = False, now + _IDLE_INTERVAL
        self._count_packet(now)
        return f"{self._settings.address} {self._encode(command)}\n".encode()

    def receive(self, message: str, now: float) -> None:
        self._count_answer(now)
