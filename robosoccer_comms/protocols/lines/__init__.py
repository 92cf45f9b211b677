"""`lines`: motor powers as lines of text, as the Venus paper's robot takes them."""

from collections.abc import Sequence

from robosoccer_comms.driver import Step
from robosoccer_comms.firmware.arduino import Uno
from robosoccer_comms.protocols import WireProtocol
from robosoccer_comms.protocols.lines.driver import LinesDriver, LinesReader
from robosoccer_comms.protocols.lines.steps import actions_for
from robosoccer_core.link import Firmware
from robosoccer_core.settings.robots import Chassis


class Lines(WireProtocol):
    driver, reader, addressed = LinesDriver, LinesReader, False
    firmware, board = Firmware.LINES, Uno()
    usual_chassis = "four_wheel"

    def program_seconds(self, steps: Sequence[Step], chassis: Chassis) -> float:
        return sum(action.seconds for action in actions_for(steps, chassis))
