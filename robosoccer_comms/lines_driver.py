"""Delivery over `lines`. Answers carry no number, so one line is on its way at a time."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random

from robosoccer_comms import lines_steps
from robosoccer_comms.driver import Log, Receipt, Severity
from robosoccer_comms.presence import Presence
from robosoccer_comms.protocols import lines
from robosoccer_comms.protocols.bytecode import Step
from robosoccer_comms.protocols.lines import Line
from robosoccer_comms.wishes import Wishes
from robosoccer_core.commands import Command, Grabber, RobotStatus
from robosoccer_core.identity import RobotId
from robosoccer_core.settings.robots import RobotSettings

ANSWER_WAIT = 0.05  # s, beyond the time that the bytes take
PROGRAM_RESEND = 0.3  # s
IDLE_INTERVAL = 0.1  # s between handshakes that only show that the robot is there
KICK_RESENDS_FOR = 0.3  # s; less than RS_LINES_KICK_GUARD_MS in rs_lines.h

_QUIET = 0.03  # s without a D before a program goes on, so that an echo answers nothing
_ENOUGH = lines.DONE_REPEATS // 2 + 1  # Ds in a row; what is left of an answer is then too few
_GREETINGS = 7  # of which the last is a stop
_BITS_PER_BYTE = 10


class LinesReader:
    def feed(self, data: bytes) -> list[tuple[str | None, bytes]]:
        """Replies have no framing and no sender."""
        return [(None, data)]


@dataclass
class _Sent:
    """A line that is not yet acknowledged. Resent with the same number, it runs once."""

    data: bytes
    on_answer: Callable[[float], None] = lambda now: None
    resend_until: float = -math.inf
    dones: int = 0


class LinesDriver:
    def __init__(
        self, robot: RobotId, settings: RobotSettings, random: Random, log: Callable[[Log], None]
    ) -> None:
        self.due = 0.0
        self._chassis, self._baud = settings.chassis, settings.baud
        self._presence = Presence(robot, settings.port, log)
        self._wishes = Wishes(settings.chassis)
        self._actions: deque[lines_steps.Action] = deque()
        self._receipt = Receipt(closed=True)
        self._sent: _Sent | None = None
        self._sequence = self._greetings = 0
        self._greeted = self._must_stop = False
        self._action_at = self._kick_at = self._grab_at = self._probe_at = -math.inf
        self._refusals: list[int] = []  # of the line on its way

    @property
    def settled(self) -> bool:
        waiting = self._must_stop or self._wishes.unsent or not self._receipt.closed
        return not (self._greeted and waiting)

    @property
    def unsent(self) -> bool:
        return self._wishes.unsent

    def command(self, command: Command, now: float) -> None:
        self._end_program()
        self._must_stop = False
        self._wishes.add(command, now)
        self._send_soon(now)

    def run(self, steps: Sequence[Step], now: float) -> Receipt:
        actions = lines_steps.actions_for(steps, self._chassis)
        self._end_program()
        self._wishes.clear()
        self._wishes.grabbers = Grabber.KEEP
        self._actions, self._action_at, self._receipt = deque(actions), now, Receipt()
        self._send_soon(now)
        return self._receipt

    def stop(self, now: float) -> None:
        self._end_program()
        self._wishes.clear()
        self._wishes.grabbers = Grabber.KEEP  # a stop may catch them halfway
        self._must_stop, self._sent, self.due = True, None, min(self.due, now)

    def reset(self, now: float) -> None:
        if self._greeted:
            self._end_program()
        self._greeted, self._sent, self.due = False, None, min(self.due, now)
        self._wishes.grabbers = Grabber.KEEP
        self._presence.forget()

    def transmit(self, now: float) -> bytes:
        if not (self._sent and now <= self._sent.resend_until):
            self._sent = self._choose(now)
            self._refusals.clear()
        if self._sent is None:
            self.due = self._next_work(now)
            return b""
        data = self._sent.data
        on_the_wire = (len(data) + lines.DONE_REPEATS) * _BITS_PER_BYTE / self._baud
        wait = ANSWER_WAIT if self._receipt.closed else PROGRAM_RESEND
        self.due = now + wait + on_the_wire
        self._probe_at = now + IDLE_INTERVAL
        self._presence.sent(now)
        return data

    def receive(self, message: bytes, now: float) -> None:
        for letter in message:
            if letter == lines.DONE:
                self._action_at = max(self._action_at, now + _QUIET)
            if self._sent:
                self._hear(self._sent, letter, now)

    def status(self, now: float) -> RobotStatus:
        return self._presence.status(now)

    def _hear(self, sent: _Sent, letter: int, now: float) -> None:
        sent.dones = sent.dones + 1 if letter == lines.DONE else 0
        if sent.dones >= _ENOUGH:
            self._sent, self.due = None, now
            self._presence.answered(now)
            sent.on_answer(now)
        elif letter in lines.REFUSALS and not self._receipt.closed:
            self._refusals.append(letter)
            if self._refusals.count(letter) == 3:  # one alone may be noise
                line, reason = sent.data.decode().strip(), lines.REFUSALS[letter]
                self._presence.say(Severity.WARNING, f"to `{line}` it reports {reason}")

    def _choose(self, now: float) -> _Sent | None:
        if not self._greeted:
            return _Sent(self._greeting(), self._on_greeted)
        if self._must_stop:
            return _Sent(self._numbered(lines.STOP), self._on_stopped)
        if not self._receipt.closed:
            return self._next_action(now)
        if order := self._tool_order(now):
            return order
        wishes = self._wishes
        command = wishes.fresh(now) if wishes.unsent or self._sent else None
        wishes.unsent = False
        if command:
            return _Sent(self._numbered(lines_steps.drive(command, self._chassis)))
        return _Sent(lines.HANDSHAKE) if now >= self._probe_at else None

    def _greeting(self) -> bytes:
        """Not every firmware answers a handshake. Obeyed or skipped, a stop that is answered
        also leaves the robot with a last number that differs from our next."""
        self._greetings += 1
        if self._greetings % _GREETINGS:
            return lines.HANDSHAKE
        return lines.STOP.encode(self._sequence - 1)

    def _tool_order(self, now: float) -> _Sent | None:
        wishes, chassis = self._wishes, self._chassis
        pulse = wishes.pulse(now)
        if pulse and wishes.grabbers != Grabber.OPEN and pulse < chassis.grabber_time:
            # The ball leaves as the pulse ends, and the grabbers must be clear by then.
            self._kick_at = now + chassis.grabber_time - pulse
            return self._grab(Grabber.OPEN)
        if pulse and now >= self._kick_at:
            wishes.kicked()
            wishes.grabbers = Grabber.KEEP
            self._grab_at = now + pulse
            line = lines.timed(pulse, {lines.KICKER: 1, lines.GRABBER: -1})
            return _Sent(self._numbered(line), resend_until=now + KICK_RESENDS_FOR)
        wanted = wishes.grab(now)
        return self._grab(wanted) if wanted and not pulse and now >= self._grab_at else None

    def _grab(self, wanted: Grabber) -> _Sent:
        def moved(now: float) -> None:
            self._wishes.grabbers = wanted

        self._wishes.grabbers = Grabber.KEEP
        return _Sent(self._numbered(lines_steps.grab(wanted, self._chassis)), moved)

    def _next_action(self, now: float) -> _Sent | None:
        while self._actions and now >= self._action_at:
            if line := self._actions[0].line:
                return _Sent(self._numbered(line), self._on_action, math.inf)
            self._on_action(now)
        if not self._actions and not self._receipt.closed:
            self._receipt.closed = self._receipt.accepted = True
        return None

    def _on_action(self, now: float) -> None:
        self._action_at = now + max(self._actions.popleft().seconds, _QUIET)

    def _on_greeted(self, now: float) -> None:
        self._greeted = True

    def _on_stopped(self, now: float) -> None:
        self._must_stop = False

    def _numbered(self, line: Line) -> bytes:
        self._sequence += 1
        return line.encode(self._sequence - 1)

    def _next_work(self, now: float) -> float:
        if not self._receipt.closed:
            return self._action_at
        times = (self._probe_at, self._kick_at, self._grab_at)
        return min((when for when in times if when > now), default=now + IDLE_INTERVAL)

    def _send_soon(self, now: float) -> None:
        if self._sent is None:
            self.due = min(self.due, now)

    def _end_program(self) -> None:
        if not self._receipt.closed:
            self._receipt.closed, self._sent = True, None
        self._actions.clear()
