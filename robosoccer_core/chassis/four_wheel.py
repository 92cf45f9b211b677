"""Four omni wheels, one at each corner."""

from robosoccer_core.chassis import ChassisLayout


class FourWheel(ChassisLayout):
    wheel_bearings = (45, 135, 225, 315)
