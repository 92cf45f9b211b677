"""`lines`: motor powers as lines of text, as the Venus paper's robot takes them."""

from robosoccer_comms.firmware.arduino import Uno
from robosoccer_comms.protocols import WireProtocol
from robosoccer_comms.protocols.lines.driver import LinesDriver, LinesReader
from robosoccer_core.link import Firmware


class Lines(WireProtocol):
    driver, reader, addressed = LinesDriver, LinesReader, False
    firmware, board = Firmware.LINES, Uno()
    usual_chassis = "four_wheel"
