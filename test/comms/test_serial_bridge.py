"""The bridge on a real pty, with the firmware on its other end."""

import contextlib
import os
import queue
import select
import socket
import termios
import time
import tty
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from support.radio import ROBOTS, robot_settings
from support.robot_bench import Bench

from robosoccer_comms.driver import Severity
from robosoccer_comms.protocols.framing import Deframer
from robosoccer_comms.protocols.rf import codec as rf
from robosoccer_comms.serial_bridge import SerialBridge
from robosoccer_comms.transports.devices import UsbDevices
from robosoccer_core.commands import Command
from robosoccer_core.geometry import Vec
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.mcu import HostMcu

FORWARD = Command(ROBOTS[0], Vec(0.4, 0))
TIMEOUT = 10


class Rig:
    """The robot's clock moves only when it hears something, so a slow machine changes nothing."""

    def __init__(self, path, cleanup):
        self.path, self.cleanup = path, cleanup
        self.robot = Bench(HostMcu(RobotSettings()), RobotSettings())
        self.logs = queue.Queue()

    def plug(self):
        self.far_end, self.near_end = os.openpty()
        tty.setraw(self.near_end)
        self.path.symlink_to(os.ttyname(self.near_end))
        self.cleanup.callback(self.unplug)

    def unplug(self):
        if self.path.is_symlink():
            self.path.unlink()
            os.close(self.far_end)
            os.close(self.near_end)

    def start(self, port=None, grace=0.0, devices=None):
        robots = robot_settings(1, port=port or str(self.path))
        self.bridge = SerialBridge(robots, self.logs.put, grace, devices)
        self.cleanup.callback(self.bridge.close, stop=False)
        return self.bridge

    def serve_until(self, condition):
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            assert time.monotonic() < deadline
            if select.select([self.far_end], [], [], 0.01)[0]:
                os.write(self.far_end, self.robot.exchange(os.read(self.far_end, 4096)))

    def connect(self):
        self.serve_until(lambda: self.bridge.statuses()[0].battery)

    def serve_during(self, call, *arguments):
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(call, *arguments)
            self.serve_until(future.done)
        return future.result()

    def next_log(self):
        return self.logs.get(timeout=TIMEOUT)


@pytest.fixture
def rig(tmp_path):
    with contextlib.ExitStack() as cleanup:
        yield Rig(tmp_path / "my radio", cleanup)


@pytest.fixture
def bridge(rig):
    rig.plug()
    rig.start()
    rig.connect()
    return rig.bridge


def test_a_command_is_on_the_wire_when_the_call_returns(rig, bridge):
    assert bridge.command([FORWARD, FORWARD._replace(id=ROBOTS[3])])
    rig.serve_until(lambda: any(rig.robot.motors.wheels))
    assert not bridge.command([FORWARD._replace(id=ROBOTS[3])])


def test_a_lost_packet_is_resent_in_the_background(rig, bridge):
    bridge.stop()
    deframer, stops, deadline = Deframer(), 0, time.monotonic() + TIMEOUT
    while stops < 2:
        assert time.monotonic() < deadline
        assert select.select([rig.far_end], [], [], TIMEOUT)[0]
        packets = deframer.feed(os.read(rig.far_end, 4096))
        stops += sum(rf.velocity(Vec(), 0) in packet.payload for packet in packets)


@pytest.mark.parametrize("stop", [True, False])
def test_closing_stops_the_robot_unless_told_not_to(rig, bridge, stop):
    assert bridge.command([FORWARD])
    rig.serve_until(lambda: any(rig.robot.motors.wheels))
    rig.serve_during(bridge.close, stop)
    rig.serve_until(lambda: not select.select([rig.far_end], [], [], 0)[0])
    rig.robot.wait(100)
    assert rig.robot.idle == stop
    assert not bridge.command([FORWARD])


def test_a_port_that_comes_a_little_late_is_not_reported(rig):
    assert not rig.start(grace=TIMEOUT).command([FORWARD])
    rig.plug()
    rig.connect()
    assert rig.logs.empty()


def test_a_port_that_is_missing_or_goes_is_reported_once_and_reopened(rig):
    rig.start()
    for remedy in ("plug the radio in, or", "plug the radio in again"):
        assert remedy in rig.next_log().text
        assert not rig.bridge.statuses()[0].connected
        assert not rig.bridge.command([FORWARD])
        with pytest.raises(queue.Empty):
            rig.logs.get(timeout=0.3)
        rig.plug()
        rig.connect()
        assert rig.next_log().severity == Severity.INFO
        rig.unplug()


def test_a_stuck_port_holds_up_nobody(rig, bridge):
    termios.tcflow(rig.near_end, termios.TCOOFF)
    assert not any(bridge.command([FORWARD]) for _ in range(1000))
    assert "takes no more data" in rig.next_log().text
    assert rig.logs.empty()
    termios.tcflow(rig.near_end, termios.TCOON)
    rig.serve_until(lambda: not rig.logs.empty())
    assert rig.next_log().severity == Severity.INFO


def test_a_second_bridge_is_told_that_the_port_is_taken(rig, bridge):
    rig.start()
    assert "another program" in rig.next_log().text


@pytest.mark.parametrize(
    ("port", "remedy"),
    [
        ("loop://", "give a device"),
        ("nonsense://", "check the robot's port"),
        ("/dev/null", "check"),
    ],
)
def test_a_port_that_can_never_work_is_explained(rig, port, remedy):
    rig.start(port)
    assert remedy in rig.next_log().text


def test_a_socket_url_works_like_a_device(rig):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(TIMEOUT)
        rig.start(f"socket://127.0.0.1:{server.getsockname()[1]}")
        with server.accept()[0] as connection:
            rig.far_end = connection.fileno()
            rig.connect()
            assert rig.bridge.command([FORWARD])


def test_a_password_in_a_port_is_not_logged(rig):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        rig.start(f"socket://club:hunter2@127.0.0.1:{deaf.getsockname()[1]}")
        log = rig.next_log()
    assert "club:***@" in log.source
    assert "cannot open" in log.text
    assert "hunter2" not in str(log)


def test_a_radio_that_returns_under_another_name_is_found(rig):
    radio = SimpleNamespace(vid=9, pid=1, serial_number="A", location="1-1:1.0")
    radio.device = first_name = str(rig.path.with_name("ttyACM0"))
    devices = UsbDevices(lambda: [radio])
    rig.start(first_name, devices=devices)
    assert "not there" in rig.next_log().text
    rig.plug()
    radio.device = str(rig.path)
    rig.connect()
    assert rig.bridge.command([FORWARD])
