"""Packets that the original 2016 robot's receiver accepted, and its answers."""

import math

from robosoccer_comms.driver import Step

VECTORS = [
    (Step("open"), "06", b"1cBg08\r\n", b"c$08\r\n"),
    (Step("right", 0.5), "02 f4 01", b"1cAvQBly\r\n", b"c$ly\r\n"),
    (Step("spin", math.pi / 2), "03 e8 ea", b"1cA+jqWI\r\n", b"c$WI\r\n"),
    (Step("kick", 0.2), "04 c8 00", b"1cBMgAUQ\r\n", b"c$UQ\r\n"),
]
