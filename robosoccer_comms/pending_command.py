"""Holds the latest command until a robot that takes one message at a time can be sent it."""

import math

from robosoccer_core.commands import Command, Grabber

COMMAND_LIFE = 0.1  # s after which a command is not worth sending
KICK_LIFE = 0.3  # s, from the last command that asked for it


class PendingCommand:
    """A newer command replaces the motion, but not a kick or a grab that is still to be sent."""

    def __init__(self) -> None:
        self.command: Command | None = None
        self.commanded_at = -math.inf
        self.unsent = False
        self.grabbers = Grabber.KEEP  # where they are known to be, or KEEP
        self._kick_speed, self._kick_until = 0.0, -math.inf

    def add(self, command: Command, now: float) -> None:
        if command.kick and not (self.command and self.command.kick):
            self._kick_speed = command.kick
        if command.kick:
            self._kick_until = now + KICK_LIFE
        elif not command.grabber and self.command and now - self.commanded_at <= KICK_LIFE:
            command = command._replace(grabber=self.command.grabber)
        self.command, self.commanded_at, self.unsent = command, now, True

    def clear(self) -> None:
        """Forgets the command, and where the grabbers are: a stop may catch them halfway."""
        self.grabbers = Grabber.KEEP
        self.command, self.unsent, self._kick_speed = None, False, 0.0

    def fresh_command(self, now: float) -> Command | None:
        return self.command if now - self.commanded_at <= COMMAND_LIFE else None

    def kick_speed(self, now: float) -> float:
        """Returns the m/s of the kick that is waiting, or 0."""
        if now > self._kick_until:
            self._kick_speed = 0.0
        return self._kick_speed

    def kick_sent(self) -> None:
        self._kick_speed = 0.0

    def grabber_move(self, now: float) -> Grabber:
        """Returns where the grabbers should go, or KEEP if they are there."""
        command = self.command
        if command is None or command.kick or now - self.commanded_at > KICK_LIFE:
            return Grabber.KEEP
        return Grabber.KEEP if command.grabber == self.grabbers else command.grabber
