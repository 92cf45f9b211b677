"""`nxt`: messages in a LEGO NXT's mailboxes, over Bluetooth."""

import time

from robosoccer_comms.firmware.lego import NxtBrick
from robosoccer_comms.protocols import WireProtocol
from robosoccer_comms.protocols.nxt.codec import ASK_BATTERY, BATTERY_REPLY, NxtReader
from robosoccer_comms.protocols.nxt.driver import NxtDriver
from robosoccer_comms.transports import Transport
from robosoccer_core.commands import RobotStatus
from robosoccer_core.identity import RobotId
from robosoccer_core.link import Firmware


class Nxt(WireProtocol):
    driver, reader, addressed = NxtDriver, NxtReader, False
    firmware, board = Firmware.NXT, NxtBrick()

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
