"""`rf-2016`: step programs, as the Group 12 paper's robots take them."""

from robosoccer_comms.firmware.arduino import Uno
from robosoccer_comms.protocols import WireProtocol
from robosoccer_comms.protocols.framing import PacketReader
from robosoccer_comms.protocols.rf_2016.driver import Rf2016Driver
from robosoccer_core.link import Firmware


class Rf2016(WireProtocol):
    driver, reader = Rf2016Driver, PacketReader
    firmware, board = Firmware.RF, Uno()
    repeats_programs = True
