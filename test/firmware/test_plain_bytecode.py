"""The 2016 protocol: packets, acknowledgements, bytecode and the queue."""

import math

import pytest
from support.vectors import VECTORS

from robosoccer_comms.driver import Step
from robosoccer_comms.protocols.bytecode import encode_program
from robosoccer_comms.protocols.framing import MAX_PAYLOAD, Acknowledgement, Deframer, Packet
from robosoccer_comms.protocols.framing import checksum as checksum_of


def run(bench, *steps):
    packet = Packet("1", "c", encode_program(steps, MAX_PAYLOAD))
    assert bench.exchange(packet.encode()) == Acknowledgement.of(packet).encode()


def checksummed(text):
    return text + checksum_of(text) + b"\r\n"


@pytest.mark.parametrize(("packet", "answer"), [vector[2:] for vector in VECTORS])
def test_the_original_robots_packets_get_its_answers(bench, packet, answer):
    assert bench.exchange(packet) == answer
    assert not bench.idle


def test_a_packet_may_arrive_a_byte_at_a_time(bench):
    assert b"".join(bench.exchange(bytes([byte])) for byte in b"1cBg08\r\n") == b"c$08\r\n"


def test_the_acknowledgement_goes_to_the_sender(bench):
    packet = checksummed(b"12Bg")
    assert bench.exchange(packet) == b"2$" + packet[-4:]


@pytest.mark.parametrize(
    "line",
    [
        b"1cBg09\r\n",
        b"1cBg08\n",
        b"1cBg==08\r\n",
        b"1$08\r\n",
        b"\r\n",
        b"x" * 300 + b"1cBg08\r\n",
        checksummed(b"2cBg"),
        checksummed(b"1cBgYGB"),
    ],
)
def test_other_lines_are_ignored_and_spoil_nothing(bench, line):
    assert bench.exchange(line) == b""
    assert bench.idle
    assert bench.exchange(b"1cBg08\r\n") == b"c$08\r\n"


def test_43_bytes_pass_and_44_are_dropped(bench):
    assert bench.exchange(checksummed(b"1c" + b"A" * 56 + b"Cf8")) == b""  # 14 waits, a speed
    run(bench, *[Step("wait")] * 14, Step("open"))
    assert bench.motors.grabber < 0


@pytest.mark.parametrize("payload", ["04 c8 00 05", "04 c8 00 02 01", "04 c8 00" + " 07" * 16])
def test_a_bad_program_is_reported_and_none_of_it_runs(bench, payload):
    packet = Packet("1", "c", bytes.fromhex(payload))
    answers = Deframer().feed(bench.exchange(packet.encode()))
    assert answers == [Packet("e", "1", b"cannot run program"), Acknowledgement.of(packet)]
    assert bench.idle


def test_the_longest_program_that_the_host_allows_runs(bench):
    run(bench, *[Step("close")] * 16)
    assert bench.motors.grabber > 0


def test_a_start_is_announced(bench):
    bench.mcu.restart()
    bench.wait(200)
    assert Deframer().feed(bench.mcu.read()) == [Packet("d", "1", b"started")]


@pytest.mark.parametrize("kind", ["three_wheel", "four_wheel"])
@pytest.mark.parametrize("metres", [0.5, -0.03])
def test_it_moves_right_by_the_distance(new_bench, kind, metres):
    bench = new_bench(kind=kind)
    run(bench, Step("right", metres))
    bench.wait(2000)
    assert bench.position.y == pytest.approx(-metres, abs=0.005)
    assert abs(bench.position.x) < 0.001 + 0.02 * abs(metres)  # the motors are unequal
    assert bench.idle


@pytest.mark.parametrize("kind", ["two_wheel", "three_wheel", "four_wheel"])
@pytest.mark.parametrize("degrees", [90, -540])
def test_it_spins_by_the_angle(new_bench, kind, degrees):
    bench = new_bench(kind=kind)
    run(bench, Step("spin", math.radians(degrees)))
    bench.wait(2500)
    assert math.degrees(bench.heading) == pytest.approx(degrees, abs=2)
    assert bench.idle


def test_two_wheels_refuse_to_move_sideways(new_bench):
    bench = new_bench(kind="two_wheel")
    assert bench.exchange(b"1cAvQBly\r\n").startswith(b"e1")
    assert bench.idle


def test_the_speed_modifier_outlasts_its_program(bench):
    run(bench, Step("speed", 64))
    run(bench, Step("right", 1.0))
    bench.wait(600)
    assert bench.motion[0].y == pytest.approx(-0.2, abs=0.015)


def test_stuck_wheels_end_the_program(bench):
    bench.strengths = (0, 0, 0)
    run(bench, Step("right", 0.5), Step("kick", 0.1))
    bench.wait(1200)
    assert Deframer().feed(bench.mcu.read()) == [Packet("e", "1", b"wheels stuck")]
    assert bench.idle
    assert not bench.pulses


@pytest.mark.parametrize("pause", ["wait", "brake"])
def test_steps_run_one_after_another(bench, pause):
    run(bench, Step(pause, 0.3), Step("kick", 0.2), Step("close"))
    bench.wait(1000)
    assert bench.pulses == [pytest.approx([310, 200], abs=15)]
    assert bench.closed == 1


def test_grabbers_close_slowly_and_then_quickly(bench):
    run(bench, Step("close"))
    slowly = bench.motors.grabber
    bench.wait(140)
    assert 0 < slowly < bench.motors.grabber


def test_a_new_program_replaces_a_move(bench):
    run(bench, Step("right", 2.0), Step("kick", 0.1))
    bench.wait(300)
    run(bench, Step("brake", 0.1))
    bench.wait(150)
    assert bench.idle
    assert bench.motion[0].length < 0.05
    assert not bench.pulses


def test_a_new_program_waits_for_a_kick_but_discards_the_next(bench):
    run(bench, Step("kick", 0.3), Step("kick", 0.3))
    run(bench, Step("right", 0.2))
    bench.wait(200)
    assert not any(bench.motors.wheels)
    bench.wait(1500)
    assert [length for _, length in bench.pulses] == [pytest.approx(300, abs=10)]
    assert bench.position.y == pytest.approx(-0.2, abs=0.005)


def test_two_kicks_in_a_program_are_two_pulses(bench):
    run(bench, Step("kick", 0.1), Step("kick", 0.1))
    bench.wait(500)
    assert len(bench.pulses) == 2
