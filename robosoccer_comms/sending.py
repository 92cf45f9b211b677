"""One step program to one robot, with nothing else on the wire."""

import contextlib
import select
import time
from collections.abc import Callable, Sequence

from robosoccer_comms import lines_steps, nxt_steps
from robosoccer_comms.bridge import Bridge
from robosoccer_comms.driver import Log, Receipt, Severity
from robosoccer_comms.protocols.bytecode import Step
from robosoccer_comms.serial_port import SerialPort
from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.settings.robots import RobotSettings

_ROBOT = RobotId(Team.BLUE, 0)  # the bridge wants a name
_STOP_TIMEOUT = 0.3  # s
_LONGEST_WAIT = 1.0  # s; select refuses very long ones


def send_program(
    robot: RobotSettings, steps: Sequence[Step], timeout: float, on_log: Callable[[Log], None]
) -> bool:
    """True once the robot has acknowledged it. A program that cannot be sent raises a UserError
    before the port is opened. Where the computer paces the steps, their time is not counted."""
    delivery = _Delivery(robot, steps, on_log)
    try:
        port = SerialPort(robot.port, robot.baud)
    except UserError as error:
        raise UserError(f"{robot.port}: {error}") from None
    with contextlib.closing(port):
        try:
            return delivery.deliver(port, timeout)
        except OSError:
            on_log(Log(Severity.ERROR, robot.port, "the port has gone; plug the radio in again"))
            return False


class _Delivery:
    def __init__(
        self, robot: RobotSettings, steps: Sequence[Step], on_log: Callable[[Log], None]
    ) -> None:
        self._robot, self._steps, self._on_log = robot, steps, on_log
        self._bridge = Bridge({_ROBOT: robot})
        self._receipt: Receipt = self._bridge.run(_ROBOT, steps, time.monotonic())
        self._kicks = any(step.name == "kick" for step in steps)
        self._writes = 0
        self._was_heard = False

    def deliver(self, port: SerialPort, timeout: float) -> bool:
        if self._robot.protocol in ("lines", "nxt"):
            return self._pace(port, timeout)
        deadline = time.monotonic() + timeout
        self._talk(port, deadline, lambda: self._receipt.closed or self._bridge.outdated(_ROBOT))
        if not self._receipt.closed and self._bridge.outdated(_ROBOT):
            return self._fall_back(port, deadline)
        if self._robot.protocol == "rf-2016" and self._kicks and self._writes > 1:
            self._warn(f"sent {self._writes} times, so with rf-2016 it may kick more than once")
        return self._receipt.accepted

    def _fall_back(self, port: SerialPort, deadline: float) -> bool:
        """`rf` promises that a kick runs once, so one that goes as `rf-2016` is never resent."""
        robot = self._robot.model_copy(update={"protocol": "rf-2016"})
        plain = _Delivery(robot, self._steps, self._on_log)
        if not self._kicks:
            return plain.deliver(port, deadline - time.monotonic())
        plain._talk(port, deadline, lambda: plain._receipt.closed, most_writes=1)
        if not plain._receipt.accepted:
            self._warn("the kick was sent once; --protocol rf-2016 resends it, and may repeat it")
        return plain._receipt.accepted

    def _pace(self, port: SerialPort, timeout: float) -> bool:
        translation = lines_steps if self._robot.protocol == "lines" else nxt_steps
        seconds = sum(
            each.seconds for each in translation.actions_for(self._steps, self._robot.chassis)
        )
        deadline = time.monotonic() + timeout
        try:
            self._talk(port, deadline, lambda: self._receipt.closed)
            if self._was_heard:
                self._talk(port, deadline + seconds, lambda: self._receipt.closed)
        finally:
            if self._was_heard and not self._receipt.accepted:  # it may be in the middle of a move
                self._bridge.stop(time.monotonic())
                self._talk(port, time.monotonic() + _STOP_TIMEOUT, lambda: self._bridge.settled)
        return self._receipt.accepted

    def _talk(
        self, port: SerialPort, deadline: float, done: Callable[[], bool], most_writes: int = -1
    ) -> None:
        bridge, name = self._bridge, self._robot.port
        while not done() and (now := time.monotonic()) < deadline:
            if (data := bridge.poll(now).get(name)) and self._writes != most_writes:
                self._writes += 1
                port.write(data)
            wait = min(bridge.next_deadline() or now, deadline, now + _LONGEST_WAIT) - now
            if not done() and select.select([port], [], [], max(wait, 0.0))[0]:
                bridge.receive(name, port.read(), time.monotonic())
            self._was_heard |= bridge.statuses(now)[0].connected
            for log in bridge.take_logs():
                self._on_log(log._replace(source=name))

    def _warn(self, text: str) -> None:
        self._on_log(Log(Severity.WARNING, self._robot.port, text))
