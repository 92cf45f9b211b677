"""Delivery over `rf`: the handshake, resending, and what a robot reports."""

import math
from collections.abc import Callable, Sequence
from random import Random

from robosoccer_comms.driver import Log, Receipt, Severity, Step
from robosoccer_comms.link_monitor import WARN_AFTER, LinkQuality
from robosoccer_comms.protocols.bytecode import encode_program
from robosoccer_comms.protocols.framing import HOST, Acknowledgement, Packet, robot_log
from robosoccer_comms.protocols.rf import codec
from robosoccer_comms.protocols.rf.orders import PendingOrders
from robosoccer_core.commands import Command, RobotStatus
from robosoccer_core.identity import RobotId
from robosoccer_core.settings.robots import RobotSettings

RESEND_INTERVAL = 0.04  # s; over a frame at 30 Hz, whose own command is the better resend
IDLE_INTERVAL = 0.1  # s between hellos, or between empty orders that fetch a report
SESSION_TIMEOUT = 1.0
"""Seconds without an answer that end a session. A robot ignores plain bytecode for longer than
this after each packet and each restart, so damaged orders never find it willing to run them."""


class RfDriver:
    def __init__(
        self, robot: RobotId, settings: RobotSettings, random: Random, log: Callable[[Log], None]
    ) -> None:
        self.due = 0.0
        self.fallback: str | None = None
        """The older protocol that the robot has turned out to speak instead."""
        self._robot, self._settings, self._random, self._on_log = robot, settings, random, log
        self._orders = PendingOrders(settings.chassis)
        self._quality = LinkQuality()
        self._nonce = codec.new_nonce(settings.address, random)
        self._session: int | None = None
        self._packets = 0  # sent so far; the low bits are the sequence number
        self._report: codec.Report | None = None
        self._heard_at = -math.inf
        self._unanswered_since: float | None = None  # the first hello that is still unanswered
        self._warned = False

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
        receipt = self._orders.run(encode_program(steps, codec.MAX_PROGRAM))
        self._send_soon(now)
        return receipt

    def stop(self, now: float) -> None:
        self._orders.stop()
        self.due = min(self.due, now)  # with no session this sends a hello, which also stops it

    def reset(self, now: float) -> None:
        self._session = self._report = self._unanswered_since = None
        self._nonce = codec.new_nonce(self._settings.address, self._random)
        self._orders.session_ended()
        self.due = min(self.due, now)

    def transmit(self, now: float) -> bytes:
        if self._session is not None and now - self._heard_at > SESSION_TIMEOUT:
            self.reset(now)
        self._packets += 1
        self._quality.sent(self._packets, now)
        if self._session is None:
            return self._hello(now)
        instructions = self._orders.instructions(self._packets, now)
        self.due = now + RESEND_INTERVAL
        sequence = self._packets % codec.SEQUENCES
        return codec.orders(self._settings.address, self._session, sequence, instructions).encode()

    def receive(self, message: Packet | Acknowledgement, now: float) -> None:
        if isinstance(message, Acknowledgement):
            self._on_acknowledgement(message)
        elif message.target == HOST:
            reply = codec.decode_reply(message)
            if isinstance(reply, codec.Report):
                self._on_report(reply, now)
            elif reply:
                self._on_welcome(reply, now)
        elif log := robot_log(message):
            self._log(*log)

    def status(self, now: float) -> RobotStatus:
        quality, report = self._quality, self._report
        loss = round(quality.loss, 3)
        if self._session is None or now - self._heard_at > SESSION_TIMEOUT:
            return RobotStatus(self._robot, loss=loss)
        has_ball, battery = (report.has_ball, report.battery) if report else (None, None)
        return RobotStatus(self._robot, True, has_ball, battery, quality.round_trip, loss)

    def _send_soon(self, now: float) -> None:
        if self._session is not None:
            self.due = min(self.due, now)

    def _hello(self, now: float) -> bytes:
        settings = self._settings
        if self._unanswered_since is None:
            self._unanswered_since = now
        elif now - self._unanswered_since > WARN_AFTER and not self._warned:
            self._warned = True
            self._log(
                Severity.WARNING,
                f"no answer on {settings.port}; check that the robot is on, has the address "
                f"{settings.address} and shares the radio's channel",
            )
        self.due = now + IDLE_INTERVAL
        return codec.hello(settings.address, self._nonce).encode()

    def _on_acknowledgement(self, acknowledgement: Acknowledgement) -> None:
        """Detects the 2016 firmware, which acknowledges a hello and never says welcome."""
        hello = codec.hello(self._settings.address, self._nonce)
        if self._session is not None or acknowledgement != Acknowledgement.of(hello):
            return
        if not self.fallback:
            self.fallback, self._warned = "rf-2016", True
            remedy = "run `robosoccer flash`, or set its protocol to rf-2016"
            self._log(Severity.WARNING, f"its firmware speaks only rf-2016; {remedy}")

    def _on_welcome(self, welcome: codec.Welcome, now: float) -> None:
        if self._session is not None or welcome.nonce != self._nonce:
            return
        if self._warned:
            self._log(Severity.INFO, "answering now")
        self._session, self._heard_at, self._warned = welcome.session, now, False
        self.fallback = None
        self._quality.answered(self._packets, now)
        self.due = now

    def _on_report(self, report: codec.Report, now: float) -> None:
        if report.session != self._session:
            return
        packet = self._packets - (self._packets - report.sequence) % codec.SEQUENCES
        sent_at = self._quality.answered(packet, now)
        if sent_at is None:
            return
        if report.outcome == codec.Outcome.NO_SESSION:
            self._log(Severity.WARNING, "it has restarted, or another program is driving it")
            self.reset(now)
            return
        self._report, self._heard_at = report, sent_at
        self._orders.answered(packet, report.outcome)
        if packet == self._packets and not self._orders:
            self.due = sent_at + IDLE_INTERVAL

    def _log(self, severity: Severity, text: str) -> None:
        self._on_log(Log(severity, str(self._robot), text))
