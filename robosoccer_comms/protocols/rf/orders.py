"""What an `rf` robot has been told to do and has not yet acknowledged."""

import math
from dataclasses import dataclass

from robosoccer_comms.driver import Receipt
from robosoccer_comms.pending_command import COMMAND_LIFE, KICK_LIFE
from robosoccer_comms.protocols.rf import codec
from robosoccer_core.commands import Command
from robosoccer_core.geometry import ZERO
from robosoccer_core.settings.robots import Chassis

GRAB_LIFE = 0.5  # s

# In the order that they take in a packet.
_VELOCITY, _KICK, _GRAB, _PROGRAM = _SLOTS = range(4)
_ONCE_ONLY = (_KICK, _PROGRAM)
_ONCE_NUMBERS = 256


@dataclass(slots=True)
class _Order:
    instruction: bytes
    expires: float
    receipt: Receipt | None = None
    first_packet: float = math.inf  # every packet from this one on carries it


class PendingOrders:
    """Each kind of order has a slot of its own, so a velocity never displaces a kick."""

    def __init__(self, chassis: Chassis) -> None:
        self._chassis = chassis
        self._slots: list[_Order | None] = [None for _ in _SLOTS]
        self._once_number = 0
        self._kicking = False

    def __bool__(self) -> bool:
        return any(self._slots)

    @property
    def unsent(self) -> bool:
        velocity = self._slots[_VELOCITY]
        return velocity is not None and velocity.first_packet == math.inf

    def command(self, command: Command, now: float) -> None:
        slots = self._slots
        self._close(_PROGRAM)
        slots[_VELOCITY] = _Order(
            codec.velocity(command.velocity, command.spin), now + COMMAND_LIFE
        )
        if command.kick:
            self._kick(command.kick, now)
        elif command.grabber:
            slots[_GRAB] = _Order(codec.grab(command.grabber), now + GRAB_LIFE)
        self._kicking = bool(command.kick)

    def run(self, bytecode: bytes) -> Receipt:
        self._clear()
        receipt = Receipt()
        self._slots[_PROGRAM] = _Order(
            codec.program(self._next_once(), bytecode), math.inf, receipt
        )
        return receipt

    def stop(self) -> None:
        self._clear()
        self._slots[_VELOCITY] = _Order(codec.velocity(ZERO, 0.0), math.inf)

    def instructions(self, packet: int, now: float) -> bytes:
        """Returns everything that is still worth sending, for the packet with this number."""
        instructions = b""
        for slot, order in enumerate(self._slots):
            if order is None:
                continue
            if now > order.expires:
                self._close(slot)
            else:
                order.first_packet = min(order.first_packet, packet)
                instructions += order.instruction
        return instructions

    def answered(self, packet: int, outcome: int) -> None:
        for slot, order in enumerate(self._slots):
            if order is None or packet < order.first_packet:
                continue
            if outcome != codec.Outcome.BUSY or slot not in _ONCE_ONLY:
                self._close(slot, accepted=outcome == codec.Outcome.DONE)

    def session_ended(self) -> None:
        """Drops a kick or program that may have run, since a new session would repeat it."""
        for slot in _ONCE_ONLY:
            order = self._slots[slot]
            if order and order.first_packet != math.inf:
                self._close(slot)

    def _kick(self, speed: float, now: float) -> None:
        if not self._kicking:
            pulse = self._chassis.kick_pulse(speed)
            self._slots[_KICK] = _Order(codec.kick(self._next_once(), pulse), now + KICK_LIFE)
            self._slots[_GRAB] = None  # resent beside the kick, it would act after it
        elif unacknowledged := self._slots[_KICK]:
            unacknowledged.expires = now + KICK_LIFE

    def _next_once(self) -> int:
        self._once_number = (self._once_number + 1) % _ONCE_NUMBERS
        return self._once_number

    def _close(self, slot: int, accepted: bool = False) -> None:
        order, self._slots[slot] = self._slots[slot], None
        if order and order.receipt:
            order.receipt.closed, order.receipt.accepted = True, accepted

    def _clear(self) -> None:
        self._kicking = False
        for slot in _SLOTS:
            self._close(slot)
