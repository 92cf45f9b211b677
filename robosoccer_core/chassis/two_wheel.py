"""Differential drive: a wheel on each side."""

from robosoccer_core.chassis import ChassisLayout


class TwoWheel(ChassisLayout):
    wheel_bearings = (90, 270)
