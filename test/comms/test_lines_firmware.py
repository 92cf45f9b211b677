"""The `lines` codec, and the firmware that reads it."""

import subprocess
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.robot_bench import Bench
from support.tools import needs_simulated_uno

from robosoccer_comms.protocols.lines import codec as lines
from robosoccer_comms.protocols.lines.codec import Line
from robosoccer_core.errors import UserError
from robosoccer_core.resources import share_directory
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.mcu import HostMcu
from robosoccer_sim.mcu.avr import AvrMcu
from robosoccer_sim.mcu.native import c_compiler

DONE = b"D" * 10
ROBOT = RobotSettings(protocol="lines", chassis={"kind": "four_wheel"})


def host_bench():
    return Bench(HostMcu(ROBOT), ROBOT)


@pytest.fixture(params=["host", "avr"])
def bench(request):
    if request.param == "host":
        return host_bench()
    needs_simulated_uno()
    return Bench(AvrMcu(ROBOT), ROBOT)


def percents(bench):
    motors = bench.motors
    return [round(100 * power) for power in (*motors.wheels, motors.kicker, motors.grabber)]


@pytest.mark.parametrize(
    ("line", "sequence", "text", "powers"),
    [
        (Line("V", (0, 100, 1, -100)), 0, b"V 0 201 0 100 1 -100\r", [100, -100, 0, 0, 0, 0]),
        (lines.timed(0.5, {4: -0.8}), 3, b"M 3 584 500 4 -80\r", [0, 0, 0, 0, -80, 0]),
        (lines.STOP, 19, b"S 9 0\r", [0] * 6),
    ],
)
def test_the_reference_lines(bench, line, sequence, text, powers):
    assert line.encode(sequence) == text
    assert bench.exchange(text) == DONE
    assert percents(bench) == powers


@settings(derandomize=True, deadline=None)
@given(
    st.integers(0, 99),
    st.integers(30, 30000),
    st.dictionaries(st.integers(0, 5), st.integers(-100, 100), min_size=1, max_size=5),
)
def test_the_firmware_reads_what_the_codec_writes(sequence, ms, powers):
    bench, line = host_bench(), lines.timed(ms / 1000, {m: p / 100 for m, p in powers.items()})
    assert bench.exchange(line.encode(sequence)) == DONE
    assert percents(bench) == [powers.get(motor, 0) for motor in range(6)]


@pytest.mark.parametrize("parameters", [(32700, 4, 100), (0,) * 16, (-1000,) * 8])
def test_a_line_that_does_not_fit_is_refused(parameters):
    with pytest.raises(UserError, match="in parts"):
        Line("M", parameters).encode(0)


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        (b"V 0 99 0 100", b"C"),
        (b"V 0 100  0 100", b"C"),
        (b"V 10 100 0 100", b"C"),
        (b"M 0 100 65536 0 100", b"C"),
        (b"V 0 100 0 " + b"0" * 37 + b"100", b"C"),
        (b"V 0 100 0 100" + b" 0" * 14, b"C"),
        (b"V", b"C"),
        (b"Q 0 0", b"U"),
        (b"V 0 101 0 101", b"N"),
        (b"V 0 206 0 100 6 100", b"N"),
        (b"V 0 101 0 100 1", b"N"),
        (b"M 0 200 -100 0 100", b"N"),
        (b"R 0 205 100 5 100", b"N"),
        (b"", b""),
    ],
)
def test_a_bad_line_moves_nothing_and_does_not_use_its_number(bench, text, answer):
    assert bench.exchange(text + b"\r") == answer
    assert bench.idle
    assert bench.exchange(b"V 0 100 0 100\r\n") == DONE
    assert not bench.idle


def test_a_repeated_number_is_skipped_until_a_handshake(bench):
    for text in (b"M 3 224 120 4 100\r", b"M 3 224 120 4 100\r", b"H\r", b"M 3 154 50 4 100\r"):
        assert bench.exchange(text) == DONE
        bench.wait(500)
    assert [length for _, length in bench.pulses] == [120, 50]


def test_the_kicker_is_busy_after_a_kick_and_after_a_restart(bench):
    assert bench.exchange(b"M 3 124 20 4 100\r") == DONE
    bench.wait(300)
    assert bench.exchange(b"M 7 124 20 4 100\r") == b"X"
    bench.wait(500)
    bench.mcu.restart()
    bench.wait(300)
    assert bench.exchange(b"M 3 124 20 4 100\r") == b"X"
    assert len(bench.pulses) == 1


@pytest.mark.parametrize(
    ("text", "strength", "lasts"),
    [
        (b"V 0 100 0 100\r", 1, 200),
        (b"M 0 800 700 0 100\r", 1, 700),
        (b"R 0 1700 1600 0 -100\r", 1, 1000),  # 0.8 m at 0.8 m/s
        (b"R 0 1700 1600 0 -100\r", 0, 500),
    ],
)
def test_every_move_ends_by_itself(bench, text, strength, lasts):
    bench.strengths = [strength] * 4
    bench.exchange(text)
    while not bench.idle and bench.ms < 2000:
        bench.step()
    assert bench.ms == pytest.approx(lasts + 10, abs=10)


def test_what_one_damaged_byte_can_slip_past_the_checksum():
    text, slipped = b"M 3 386 200 0 -80 1 0 5 100\r", set()
    reference = host_bench()
    assert reference.exchange(text) == DONE

    def course(bench):
        return [bench.step() or percents(bench) for _ in range(30)]

    expected = course(reference)
    for at in range(len(text) - 1):
        for byte in (b"", *(bytes([each]) for each in b"0123456789 -HMRSVx\r\n")):
            bench, damaged = host_bench(), text[:at] + byte + text[at + 1 :]
            bench.exchange(damaged)
            if not bench.idle and course(bench) != expected:
                slipped.add(text[at : at + 1])
    assert slipped == {b"-", b"M"}


def test_fuzzing_finds_no_bad_access_or_overflow(tmp_path):
    core, program = share_directory() / "firmware" / "core", tmp_path / "fuzz"
    strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", f"-I{core}", "-O1"]
    sanitizers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    sources = [core / "rs_lines.c", Path(__file__).with_name("fuzz_lines.c")]
    subprocess.run([*c_compiler(), *strict, *sanitizers, *sources, "-o", program], check=True)
    assert int(subprocess.check_output([program], timeout=120)) > 10
