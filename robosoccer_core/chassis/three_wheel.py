"""Three omni wheels, one of them at the back."""

from robosoccer_core.chassis import ChassisLayout


class ThreeWheel(ChassisLayout):
    wheel_bearings = (60, 180, 300)
