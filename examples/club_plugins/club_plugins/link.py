"""`protocol: speeds` and `port: unix:///PATH`: lines of text over a Unix socket."""

import socket

from robosoccer_comms.protocols.text import TextProtocol
from robosoccer_comms.transports import Transport
from robosoccer_core.commands import Command, Grabber
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId


class Speeds(TextProtocol):
    """Forward and left in m/s, spin in rad/s, kick in m/s, and the grabbers' state."""

    def encode(self, command: Command) -> str:
        numbers = (*command.velocity, command.spin, command.kick)
        return " ".join([*(f"{number:.2f}" for number in numbers), command.grabber.name])

    def decode(self, line: str, robot: RobotId) -> Command | None:
        try:
            *numbers, grabber = line.split()
            forward, left, spin, kick = map(float, numbers)
            return Command(robot, Vec(forward, left), spin, kick, Grabber[grabber])
        except (ValueError, KeyError):
            return None


class UnixSocket(Transport):
    """Reaches a program on this computer, such as the driver of a radio of your own."""

    def __init__(self, port: str, baud: int) -> None:
        self._socket = socket.socket(socket.AF_UNIX)
        try:
            self._socket.connect(port.partition("://")[2])
        except OSError:
            self._socket.close()
            raise

    def fileno(self) -> int:
        return self._socket.fileno()

    def close(self) -> None:
        self._socket.close()
