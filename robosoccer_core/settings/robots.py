"""Each robot's body and the link that reaches it."""

import re
from typing import Literal

from pydantic import field_validator

from robosoccer_core.settings.section import Section, setting

# One base64 digit. The computer has c, and robots send their logs to d and e.
_ADDRESS = re.compile(r"[0-9A-Zabf-z+/]")


class Chassis(Section):
    kind: Literal["two_wheel", "three_wheel", "four_wheel"] = setting(
        "three_wheel", "Two driven wheels, or three or four holonomic ones"
    )
    radius: float = setting(0.10, "Centre to the outside of the body, m", 0.05, 0.3)
    front: float = setting(0.075, "Centre to the kicker's face, m", 0.02, 0.3)
    wheel_distance: float = setting(0.08, "Centre to each wheel, m", 0.02, 0.3)
    wheel_speed: float = setting(0.8, "A wheel's rim speed at full power, m/s", 0.05, 4.0)
    ticks_per_metre: int = setting(2000, "Encoder ticks for a metre at the rim", 50, 20000)
    acceleration: float = setting(2.5, "The most that the planner asks for, m/s^2", 0.1, 20.0)
    kick_speed: float = setting(2.5, "The ball's speed after a full kick, m/s", 0.1, 10.0)
    kick_time: float = setting(0.12, "How long the kicker is driven for a full kick, s", 0.01, 1)
    motor_lag: float = setting(0.08, "Time for a wheel to reach 63% of a new speed, s", 0.01, 1.0)
    grabber_time: float = setting(0.1, "Time for the grabbers to open at full power, s", 0.01, 2.0)

    @property
    def holonomic(self) -> bool:
        return self.kind != "two_wheel"


class RobotSettings(Section):
    port: str = setting("sim", "Serial device or pyserial URL; robots on one radio share it")
    baud: int = setting(115200, "Speed of the port, bits a second", 1200, 2_000_000)
    protocol: Literal["rf", "rf-2016", "lines", "nxt"] = setting(
        "rf", "What the robot's firmware speaks"
    )
    address: str = setting("1", "The robot's id on the link, one character")
    chassis: Chassis = Chassis()

    @property
    def simulated(self) -> bool:
        """Its port is `sim`, or `sim:NAME` for a simulated link of its own."""
        return self.port.partition(":")[0] == "sim"

    @field_validator("address")
    @classmethod
    def _address_fits_a_packet(cls, address: str) -> str:
        if not _ADDRESS.fullmatch(address):
            raise ValueError(f"'{address}' is no address; use one digit or letter, not c, d or e")
        return address
