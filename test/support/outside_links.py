"""Chassis, protocols and transports that only an entry point makes known."""

import os

import pytest
from support.entry_points import install_entry_points

from robosoccer_comms.protocols import WireProtocol
from robosoccer_comms.protocols.rf import Rf
from robosoccer_comms.protocols.text import TextProtocol
from robosoccer_comms.transports import Transport
from robosoccer_core.chassis import ChassisLayout
from robosoccer_core.commands import Command, Grabber
from robosoccer_core.geometry import Vec


class Tee(ChassisLayout):
    """Three unevenly spaced wheels under a square body."""

    wheel_bearings = (80, 180, 280)

    def outline(self, radius, front):
        return [(front, front), (-front, front), (-front, -front), (front, -front)]


class Skid(ChassisLayout):
    wheel_bearings = (90, 90, 270, 270)


class Hexagon(ChassisLayout):
    wheel_bearings = (30, 90, 150, 210, 270, 330)


class Bicycle(ChassisLayout):
    wheel_bearings = (0, 180)


class Words(TextProtocol):
    def encode(self, command):
        numbers = (*command.velocity, command.spin, command.kick, command.grabber)
        return " ".join(f"{number:.3f}" for number in numbers)

    def decode(self, line, robot):
        x, y, spin, kick, grabber = map(float, line.split())
        return Command(robot, Vec(x, y), spin, kick, Grabber(grabber))


class Bare(WireProtocol):
    """The least that a protocol must have."""

    driver, reader = Rf.driver, Rf.reader


class Tty(Transport):
    def __init__(self, port, baud):
        self._descriptor = os.open(port.partition("://")[2], os.O_RDWR | os.O_NOCTTY)

    def fileno(self):
        return self._descriptor

    def close(self):
        os.close(self._descriptor)


ENTRY_POINTS = f"""\
[robosoccer.chassis]
square_tee = {__name__}:Tee
skid = {__name__}:Skid
hexagon = {__name__}:Hexagon
bicycle = {__name__}:Bicycle
[robosoccer.protocols]
words = {__name__}:Words
bare = {__name__}:Bare
[robosoccer.transports]
raw+tty = {__name__}:Tty
"""


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    install_entry_points(monkeypatch, tmp_path / "site", ENTRY_POINTS)
