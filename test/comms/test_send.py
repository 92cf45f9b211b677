"""`robosoccer send` on a pty, against robots that are modelled apart from our codecs."""

import base64
import os
import select
import sys
import threading
import tty

import pytest
from support.robot_bench import Bench
from support.vectors import VECTORS

from robosoccer_cli import main as cli
from robosoccer_comms.protocols.lines import driver as lines_driver
from robosoccer_comms.protocols.rf_2016 import driver as rf2016_driver
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.mcu import HostMcu
from robosoccer_sim.mcu.nxt import NxtMcu


class TextRobot:
    """Misses its first lines, and puts noise before each answer."""

    def __init__(self, answer, end, misses=0):
        self.heard, self._answer, self._end, self._misses, self._rest = [], answer, end, misses, b""

    def __call__(self, data):
        *lines, self._rest = (self._rest + data).split(self._end)
        answers = b""
        for line in lines:
            self.heard.append(line + self._end)
            if len(self.heard) > self._misses:
                answers += b"\xffD\r\nc$AA\r\n" + b"\0x" * 40 + self._answer(line)
        return answers


def robot_of_2016(misses=0, deaf_to=None):
    def answer(line):
        return b"" if line == deaf_to else b"c$" + line[-2:] + b"\r\n"

    return TextRobot(answer, b"\r\n", misses)


@pytest.fixture
def send(monkeypatch, capsys):
    monkeypatch.setattr(lines_driver, "PROGRAM_RESEND", 0.1)
    monkeypatch.setattr(rf2016_driver, "PROGRAM_RESEND", 0.1)
    far_end, near_end = os.openpty()
    tty.setraw(near_end)

    def run(robot, words):
        done = threading.Event()

        def serve():
            while (ready := select.select([far_end], [], [], 0.005)[0]) or not done.is_set():
                os.write(far_end, robot(os.read(far_end, 4096) if ready else b""))

        thread = threading.Thread(target=serve)
        arguments = ["send", "--port", os.ttyname(near_end), "--timeout", "20", *words.split()]
        monkeypatch.setattr(sys, "argv", ["robosoccer", *arguments])
        thread.start()
        try:
            with pytest.raises(SystemExit) as ended:
                cli.main()
        finally:
            done.set()
            thread.join()
        return ended.value.code, capsys.readouterr().err

    yield run
    os.close(far_end)
    os.close(near_end)


@pytest.mark.parametrize(
    ("word", "vector"),
    list(zip(["open", "right=500", "spin=90", "kick=200"], VECTORS, strict=True)),
)
def test_rf_2016_resends_exactly_the_reference_packet(send, word, vector):
    robot = robot_of_2016(misses=1)
    code, errors = send(robot, f"--protocol rf-2016 --robot 1 {word}")
    assert code == 0
    assert len(robot.heard) >= 2
    assert set(robot.heard) == {vector[2]}
    assert ("more than once" in errors) == word.startswith("kick")


def test_every_step_goes_in_one_packet(send):
    robot, steps = robot_of_2016(), "speed=9 right=-2 spin=-1 wait=3 brake=4 close stop"
    assert send(robot, f"--protocol rf-2016 --robot 2 {steps}")[0] == 0
    (packet,) = set(robot.heard)
    assert packet[:2] == b"2c"
    assert base64.b64decode(packet[2:-4] + b"==") == bytes.fromhex(
        "0909 02feff 033c00 000300 010400 07 010000"
    )


def test_rf_reaches_a_robot_with_the_firmware_of_2016(send):
    robot = robot_of_2016(misses=2)
    code, errors = send(robot, "--protocol rf --robot 1 right=500")
    assert (code, robot.heard[-1]) == (0, b"1cAvQBly\r\n")
    assert "speaks only rf-2016" in errors


def test_rf_never_sends_such_a_robot_a_kick_twice(send):
    robot = robot_of_2016(deaf_to=b"1cBMgAUQ")
    assert send(robot, "--protocol rf --timeout 0.7 kick=200")[0] == 1
    assert robot.heard.count(b"1cBMgAUQ\r\n") == 1


def test_lines_shakes_hands_and_numbers_each_step(send):
    robot = TextRobot(lambda line: b"D" * 10, b"\r", misses=1)
    assert send(robot, "--protocol lines --robot venus right=50 wait=10 kick=50 stop")[0] == 0
    assert list(dict.fromkeys(robot.heard)) == [
        b"H\r",
        b"R 0 477 71 0 -100 1 100 2 100 3 -100\r",
        b"M 1 154 50 4 100\r",
        b"S 2 0\r",
    ]


def test_lines_reaches_a_robot_that_does_not_answer_handshakes(send):
    robot = TextRobot(lambda line: b"" if line == b"H" else b"D" * 10, b"\r")
    assert send(robot, "--protocol lines kick=50")[0] == 0
    assert list(dict.fromkeys(robot.heard)) == [b"H\r", b"S 9 0\r", b"M 0 154 50 4 100\r"]


def test_lines_resends_a_refused_line_unchanged_and_says_why(send):
    robot = TextRobot(lambda line: b"N" if line.startswith(b"M") else b"D" * 10, b"\r")
    code, errors = send(robot, "--protocol lines --timeout 1 kick=50")
    assert code == 1
    assert robot.heard.count(b"M 0 154 50 4 100\r") >= 3
    assert robot.heard[-1] == b"S 1 0\r"
    assert "does not have" in errors


@pytest.mark.parametrize("protocol", ["rf", "rf-2016", "lines", "nxt"])
def test_our_firmware_turns_left_and_kicks(send, protocol, tmp_path):
    settings = RobotSettings(protocol=protocol)
    bench = Bench((NxtMcu if protocol == "nxt" else HostMcu)(settings), settings)
    config = tmp_path / "pitch.yaml"
    config.write_text(f"version: 1\nrobots:\n  blue_0: {{protocol: {protocol}}}\n")

    def robot(data):
        bench.mcu.write(data)
        bench.wait(30)
        return bench.mcu.read()

    assert send(robot, f"--config {config} --robot blue_0 speed=100 spin=90 kick=100")[0] == 0
    bench.wait(3000)
    assert bench.heading == pytest.approx(1.57, abs=0.3)
    assert bench.pulses


@pytest.mark.parametrize("protocol", ["rf", "rf-2016", "lines", "nxt"])
def test_silence_exits_with_1(send, protocol):
    code, errors = send(lambda data: b"", f"--protocol {protocol} --timeout 0.1 wait=60000 stop")
    assert code == 1
    assert "did not acknowledge" in errors


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("--protocol rf-2016 open right=32768", "-32768 to 32767"),
        ("--protocol rf-2016 spin=547", "-546 to 546"),
        ("--protocol rf-2016" + " wait=1" * 14 + " speed=1", "44 bytes"),
        ("--protocol rf" + " wait=1" * 11, "33 bytes"),
        ("--protocol lines stop kick=40000", "32767"),
        ("--protocol lines stop speed=256", "0 to 255"),
        ("--protocol nxt stop open", "no step"),
        ("kick=-1", "0 to 65535"),
        ("kick=nan", "needs a number"),
        ("kick", "needs a number"),
        ("jump=1", "not a step"),
        ("--protocol morse stop", "--protocol"),
        ("--robot c stop", "--robot"),
        ("--timeout 0 stop", "--timeout"),
        ("--port sim stop", "real port"),
        ("--port /nowhere/ttyACM0 stop", "/nowhere/ttyACM0"),
    ],
)
def test_a_mistake_exits_with_2_before_anything_is_sent(send, words, remedy):
    heard = bytearray()
    code, errors = send(lambda data: heard.extend(data) or b"", words)
    assert (code, heard) == (2, b"")
    assert remedy in errors
