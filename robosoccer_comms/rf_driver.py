"""Delivery over `rf`: the handshake, resending, and what a robot reports."""

import math
from collections.abc import Callable, Sequence
from random import Random

from robosoccer_comms.driver import Log, Receipt, Severity
from robosoccer_comms.link_quality import LinkQuality
from robosoccer_comms.protocols import rf
from robosoccer_comms.protocols.bytecode import Step, encode_program
from robosoccer_comms.protocols.framing import DEBUG, ERROR, HOST, Acknowledgement, Deframer, Packet
from robosoccer_comms.rf_orders import Orders
from robosoccer_core.commands import Command, RobotStatus
from robosoccer_core.identity import RobotId
from robosoccer_core.settings.robots import RobotSettings

RESEND_INTERVAL = 0.04  # s; over a frame at 30 Hz, whose own command is the better resend
IDLE_INTERVAL = 0.1  # s between hellos, or between empty orders that fetch a report
PATIENCE = 3.0  # s of unanswered hellos before the user is told
SILENCE = 1.0
"""Seconds without an answer that end a session. A robot ignores plain bytecode for longer than
this after each packet and each restart, so damaged orders never find it willing to run them."""

_SEQUENCES = 1 << 16
_SEVERITIES = {DEBUG: Severity.DEBUG, ERROR: Severity.ERROR}


class RfReader:
    def __init__(self) -> None:
        self._deframer = Deframer()

    def feed(self, data: bytes) -> list[tuple[str | None, Packet | Acknowledgement]]:
        """An acknowledgement does not name the robot that sent it."""
        found = self._deframer.feed(data)
        return [(each.source if isinstance(each, Packet) else None, each) for each in found]


def robot_log(packet: Packet) -> tuple[Severity, str] | None:
    """The debug or error message in a packet, if that is what it holds."""
    if packet.target not in _SEVERITIES:
        return None
    text = packet.payload.decode(errors="replace")
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return _SEVERITIES[packet.target], printable.strip()


class RfDriver:
    def __init__(
        self, robot: RobotId, settings: RobotSettings, random: Random, log: Callable[[Log], None]
    ) -> None:
        self.due = 0.0
        self.has_old_firmware = False
        self._robot = robot
        self._settings = settings
        self._random = random
        self._log = log
        self._orders = Orders(settings.chassis)
        self._quality = LinkQuality()
        self._nonce = rf.new_nonce(settings.address, random)
        self._session: int | None = None
        self._packets = 0  # sent so far; the low bits are the sequence number
        self._report: rf.Report | None = None
        self._heard_at = -math.inf
        self._calling_since: float | None = None  # the first hello that is still unanswered
        self._complained = False

    @property
    def settled(self) -> bool:
        return self._session is None or not self._orders

    @property
    def unsent(self) -> bool:
        return self._orders.unsent

    def command(self, command: Command, now: float) -> None:
        self._orders.command(command, now)
        self._send_soon(now)

    def run(self, steps: Sequence[Step], now: float) -> Receipt:
        receipt = self._orders.run(encode_program(steps, rf.MAX_PROGRAM))
        self._send_soon(now)
        return receipt

    def stop(self, now: float) -> None:
        self._orders.stop()
        self.due = min(self.due, now)  # with no session this sends a hello, which also stops it

    def reset(self, now: float) -> None:
        self._session = self._report = self._calling_since = None
        self._nonce = rf.new_nonce(self._settings.address, self._random)
        self._orders.session_ended()
        self.due = min(self.due, now)

    def transmit(self, now: float) -> bytes:
        if self._session is not None and now - self._heard_at > SILENCE:
            self.reset(now)
        self._packets += 1
        self._quality.sent(self._packets, now)
        if self._session is None:
            return self._hello(now)
        instructions = self._orders.instructions(self._packets, now)
        self.due = now + RESEND_INTERVAL
        sequence = self._packets % _SEQUENCES
        return rf.orders(self._settings.address, self._session, sequence, instructions).encode()

    def receive(self, message: Packet | Acknowledgement, now: float) -> None:
        if isinstance(message, Acknowledgement):
            self._on_acknowledgement(message)
        elif message.target == HOST:
            reply = rf.decode_reply(message)
            if isinstance(reply, rf.Report):
                self._on_report(reply, now)
            elif reply:
                self._on_welcome(reply, now)
        elif log := robot_log(message):
            self._say(*log)

    def status(self, now: float) -> RobotStatus:
        quality, report = self._quality, self._report
        loss = round(quality.loss, 3)
        if self._session is None or now - self._heard_at > SILENCE:
            return RobotStatus(self._robot, loss=loss)
        has_ball, battery = (report.has_ball, report.battery) if report else (None, None)
        return RobotStatus(self._robot, True, has_ball, battery, quality.round_trip, loss)

    def _send_soon(self, now: float) -> None:
        if self._session is not None:
            self.due = min(self.due, now)

    def _hello(self, now: float) -> bytes:
        settings = self._settings
        if self._calling_since is None:
            self._calling_since = now
        elif now - self._calling_since > PATIENCE and not self._complained:
            self._complained = True
            self._say(
                Severity.WARNING,
                f"no answer on {settings.port}; check that the robot is on, has the address "
                f"{settings.address} and shares the radio's channel",
            )
        self.due = now + IDLE_INTERVAL
        return rf.hello(settings.address, self._nonce).encode()

    def _on_acknowledgement(self, acknowledgement: Acknowledgement) -> None:
        """The 2016 firmware acknowledges a hello like any packet, and never says welcome."""
        hello = rf.hello(self._settings.address, self._nonce)
        if self._session is not None or acknowledgement != Acknowledgement.of(hello):
            return
        if not self.has_old_firmware:
            self.has_old_firmware = self._complained = True
            remedy = "run `robosoccer flash`, or set its protocol to rf-2016"
            self._say(Severity.WARNING, f"its firmware speaks only rf-2016; {remedy}")

    def _on_welcome(self, welcome: rf.Welcome, now: float) -> None:
        if self._session is not None or welcome.nonce != self._nonce:
            return
        if self._complained:
            self._say(Severity.INFO, "answering now")
        self._session, self._heard_at, self._complained = welcome.session, now, False
        self.has_old_firmware = False
        self._quality.answered(self._packets, now)
        self.due = now

    def _on_report(self, report: rf.Report, now: float) -> None:
        if report.session != self._session:
            return
        packet = self._packets - (self._packets - report.sequence) % _SEQUENCES
        sent_at = self._quality.answered(packet, now)
        if sent_at is None:
            return
        if report.outcome == rf.Outcome.NO_SESSION:
            self._say(Severity.WARNING, "it has restarted, or another program is driving it")
            self.reset(now)
            return
        self._report, self._heard_at = report, sent_at
        self._orders.answered(packet, report.outcome)
        if packet == self._packets and not self._orders:
            self.due = sent_at + IDLE_INTERVAL

    def _say(self, severity: Severity, text: str) -> None:
        self._log(Log(severity, str(self._robot), text))
