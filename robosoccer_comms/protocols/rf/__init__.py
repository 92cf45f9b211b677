"""`rf`: velocities in numbered, acknowledged packets, to robots that share a radio."""

from robosoccer_comms.firmware.arduino import Uno
from robosoccer_comms.protocols import MotorProbe, WireProtocol
from robosoccer_comms.protocols.framing import PacketReader
from robosoccer_comms.protocols.rf.driver import RfDriver
from robosoccer_comms.protocols.rf.probe import RfProbe
from robosoccer_core.identity import RobotId
from robosoccer_core.link import Firmware
from robosoccer_core.settings.robots import RobotSettings


class Rf(WireProtocol):
    driver, reader = RfDriver, PacketReader
    firmware, board = Firmware.RF, Uno()
    motor_boost = 3.0  # 1 + BOOST in rs_drive.c

    def motor_probe(self, robot: RobotId, settings: RobotSettings) -> MotorProbe:
        return RfProbe(robot, settings.address)
