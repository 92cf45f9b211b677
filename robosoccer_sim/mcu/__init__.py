"""A simulated robot's microcontroller: radio bytes and sensors in, motor powers out."""

from robosoccer_sim.mcu.base import Mcu, Motors
from robosoccer_sim.mcu.factory import mcu_for
from robosoccer_sim.mcu.host import WARM_UP_MS, HostMcu

__all__ = ["WARM_UP_MS", "HostMcu", "Mcu", "Motors", "mcu_for"]
