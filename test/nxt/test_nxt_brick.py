import ctypes
import math
import os
import select
import subprocess
import threading
import tty
from random import Random

import nxt.locator
import pytest
from hypothesis import given
from hypothesis import strategies as st

from robosoccer_comms.bridge import Bridge
from robosoccer_comms.firmware.lego import build_rcx, build_rxe
from robosoccer_comms.protocols.bytecode import Step
from robosoccer_comms.protocols.nxt import Message, NxtReader
from robosoccer_core.commands import Command
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.kinematics import wheel_speeds
from robosoccer_core.resources import share_directory
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.native import c_compiler
from robosoccer_sim.nxt import NxtMcu, _library

ROBOT = RobotId(next(iter(Team)), 0)
KICKERS = [{}, {"kicker": "rcx"}, {"kicker": "rcx", "pulse_code": "paper"}]


class Rig:
    def __init__(self, channel=lambda data: [data], **settings):
        self.robot = RobotSettings(protocol="nxt", **settings)
        self.brick, self.bridge = NxtMcu(self.robot), Bridge({ROBOT: self.robot}, seed=0)
        self.channel, self.now, self.kicks, self.kicking = channel, 0.0, 0, False

    def run(self, seconds, **orders):
        for _ in range(round(seconds * 100)):
            self.now += 0.01
            if orders:
                self.bridge.command([Command(ROBOT, **orders)], self.now)
            for part in self.channel(self.bridge.poll(self.now).get("sim", b"")):
                self.brick.write(part)
            self.motors = self.brick.step(10, (), False)
            self.kicks += self.motors.kicker > 0 and not self.kicking
            self.kicking = self.motors.kicker > 0
            for part in self.channel(self.brick.read()):
                self.bridge.receive("sim", part, self.now)


@pytest.mark.parametrize("kicker", KICKERS)
def test_programs_compile_and_a_held_kick_happens_once(kicker):
    rig = Rig(nxt=kicker)
    assert build_rxe(rig.robot).read_bytes().startswith(b"MindstormsNXT")
    assert build_rcx(rig.robot).read_bytes().startswith(b"RCXI")
    rig.run(1)
    rig.run(2, kick=2.5)
    assert rig.kicks == 1


@pytest.mark.parametrize("kind", ["two_wheel", "three_wheel"])
def test_it_starts_the_program_drives_and_stops_by_itself(kind):
    rig = Rig(chassis={"kind": kind})
    rig.brick.restart()
    rig.run(1.5, velocity=Vec(0.3, 0.1), spin=0.5)
    wanted = wheel_speeds(rig.robot.chassis, Vec(0.3, 0.1), 0.5)
    assert all(a * b > 0 for a, b in zip(wanted, rig.motors.wheels, strict=True))
    assert rig.bridge.statuses(rig.now)[0].battery == 7.4
    rig.channel = lambda data: []
    rig.run(0.3)
    assert not any(rig.motors.wheels)


@pytest.mark.parametrize("sensor", range(5))
def test_a_touch_is_logged_and_backed_away_from(sensor):
    rig = Rig()
    rig.brick.touches = 1 << sensor
    rig.run(0.1)
    assert any(rig.motors.wheels)
    rig.run(0.5)
    assert not any(rig.motors.wheels)
    assert f"({sensor})" in rig.bridge.take_logs()[0].text


def test_steps_run_and_bad_ones_are_refused():
    rig = Rig()
    for bad in Step("spin", math.nan), Step("speed", 256), Step("open"):
        with pytest.raises(UserError):
            rig.bridge.run(ROBOT, [bad], 0)
    receipt = rig.bridge.run(ROBOT, [Step("right", 0.2), Step("spin", 1), Step("kick", 0.1)], 0)
    rig.run(3)
    assert (receipt.accepted, rig.kicks, any(rig.motors.wheels)) == (True, 1, False)


def test_ten_thousand_commands_over_a_bad_link_with_restarts():
    random = Random(1)

    def channel(data):
        if not data or random.random() < 0.3:
            return []
        data = bytearray(data)
        if random.random() < 0.1:
            data[random.randrange(len(data))] ^= 1 << random.randrange(8)
        cut = random.randrange(len(data))
        return [bytes(data[:cut]), bytes(data[cut:])] * (1 + (random.random() < 0.1))

    rig = Rig(channel)
    for turn in range(200):
        before = rig.kicks
        for tick in range(100):
            rig.run(0.01, kick=2.5 * (tick == 0))
            assert not any(rig.motors.wheels)
            if tick == 8 and turn % 20 == 5:
                rig.brick.restart()
            if tick == 8 and turn % 20 == 15:
                rig.bridge = Bridge({ROBOT: rig.robot}, seed=turn)
        assert rig.kicks - before <= 1
    assert rig.kicks > 140


@pytest.fixture
def brick():
    mcu, done = NxtMcu(RobotSettings()), threading.Event()
    master, slave = os.openpty()
    tty.setraw(slave)

    def serve():
        while not done.is_set():
            if select.select([master], [], [], 0.05)[0]:
                mcu.write(os.read(master, 256))
                for _ in range(10):
                    mcu.step(10, (), False)
                os.write(master, mcu.read())

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    with nxt.locator.find(backends=["devfile"], filename=os.ttyname(slave), config=None) as client:
        yield client
    done.set()
    thread.join()
    os.close(master)
    os.close(slave)


def test_nxt_python_talks_to_the_brick(brick):
    brick.stop_program()
    brick.start_program("robosoccer.rxe")
    assert brick.get_battery_level() == 7400
    brick.message_read(10, 0, True)
    brick.message_write(0, bytes.fromhex("00000003 00000000"))
    assert brick.message_read(10, 0, True)[1][:8] == bytes(8)


@given(st.lists(st.integers(-(2**31), 2**31 - 1), max_size=11), st.binary(), st.integers(0, 66))
def test_messages_survive_the_wire_and_noise_does_no_harm(arguments, noise, cut):
    message = Message.sealed(0x525312, *arguments)
    data = message.encode() + b"\0"
    frame = bytes((64, 0, 2, 0x13, 0, 0, len(data))) + data.ljust(59, b"\0")
    reader = NxtReader()
    reader.feed(noise + bytes(66))
    [(_, reply)] = reader.feed(frame[:cut]) + reader.feed(frame[cut:])
    assert reply.message == message
    assert reply.message.intact


@pytest.mark.parametrize(
    ("short", "pulses", "kicks"),
    [
        (1, [50], 1),
        (1, [100], 0),
        (0, [50, 100, 50], 1),
        (0, [50], 0),
        (0, [50, 50, 50], 0),
        (0, [50, 100, 250], 0),  # another light overlaps the last pulse
        (0, [100, 50, 100, 100, 50, 50, 100, 100, 100, 100, 50], 0),  # the paper's example
    ],
)
def test_pulse_codes_with_jitter(short, pulses, kicks):
    library, random = _library(), Random(0)
    kick = ctypes.c_int.in_dll(library, "pulse_kick")
    ctypes.c_int.in_dll(library, "pulse_short_form").value = short
    for _ in range(50):
        for index, length in enumerate([300, *pulses, 300]):
            if index == 1:
                kick.value = 0
            for _ in range(length + random.randint(-20, 20)):
                library.pulse_hear(index % 2, 1)
        assert kick.value == kicks


def test_the_logic_survives_fuzzing_under_sanitizers(tmp_path):
    firmware = share_directory() / "firmware"
    includes = [f"-I{firmware / name}" for name in ("nxt", "rcx", "nxt_host")]
    flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", *includes]
    source = __file__.replace("test_nxt_brick.py", "fuzz.c")
    subprocess.run([*c_compiler(), *flags, source, "-o", tmp_path / "fuzz"], check=True)
    assert subprocess.run([tmp_path / "fuzz"], timeout=60).returncode == 0
