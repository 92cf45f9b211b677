import pytest
from support.robot_bench import Bench
from support.tools import needs_simulated_uno

from robosoccer_core.settings.robots import Chassis, RobotSettings
from robosoccer_sim.mcu import HostMcu
from robosoccer_sim.mcu.avr import AvrMcu

MCUS = {"host": HostMcu, "avr": AvrMcu}
"""Every build of the firmware must pass the same tests."""


@pytest.fixture(params=MCUS)
def new_bench(request):
    if request.param == "avr":
        needs_simulated_uno()

    def build(**chassis):
        robot = RobotSettings(chassis=Chassis(**chassis))
        return Bench(MCUS[request.param](robot), robot)

    return build


@pytest.fixture
def bench(new_bench):
    return new_bench()
