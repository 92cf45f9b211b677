"""`nxt`: messages in a LEGO NXT's mailboxes, over Bluetooth."""

import time
from collections.abc import Sequence

from robosoccer_comms.driver import Step
from robosoccer_comms.firmware.lego import NxtBrick
from robosoccer_comms.protocols import WireProtocol
from robosoccer_comms.protocols.nxt.codec import ASK_BATTERY, BATTERY_REPLY, NxtReader
from robosoccer_comms.protocols.nxt.driver import NxtDriver
from robosoccer_comms.protocols.nxt.steps import actions_for
from robosoccer_comms.transports import Transport
from robosoccer_core.commands import RobotStatus
from robosoccer_core.identity import RobotId
from robosoccer_core.link import Firmware
from robosoccer_core.settings.robots import Chassis


class Nxt(WireProtocol):
    driver, reader, addressed = NxtDriver, NxtReader, False
    firmware, board = Firmware.NXT, NxtBrick()

    def program_seconds(self, steps: Sequence[Step], chassis: Chassis) -> float:
        return sum(action.seconds for action in actions_for(steps, chassis))

    def ping(self, port: Transport, robot: RobotId, timeout: float) -> RobotStatus:
        """Asks LEGO's firmware for the battery. Starting our program would arm its bumpers."""
        began, received = time.monotonic(), b""
        port.write(ASK_BATTERY)
        while (waited := time.monotonic() - began) < timeout:
            if len(millivolts := received.partition(BATTERY_REPLY)[2][:2]) == 2:
                volts = int.from_bytes(millivolts, "little") / 1000
                return RobotStatus(robot, True, None, volts, waited)
            received += port.read_within(timeout - waited)
        return RobotStatus(robot)
