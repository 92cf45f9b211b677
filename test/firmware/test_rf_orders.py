"""What `rf` adds: sessions, once-only orders, the stronger check and telemetry."""

import pytest

from robosoccer_comms.protocols.framing import Packet
from robosoccer_comms.protocols.rf import codec as rf
from robosoccer_core.commands import Grabber
from robosoccer_core.geometry import Vec
from robosoccer_sim.mcu.host import WARM_UP_MS

FORWARD = rf.velocity(Vec(0.4, 0), 0)
KICK = rf.kick(1, 0.12)
PLAIN_KICK = b"1cBMgAUQ\r\n"


@pytest.fixture
def bench(new_bench):
    return new_bench().shake_hands()


def test_reports_carry_the_ball_sensor_and_the_battery(bench):
    assert bench.order().has_ball is False
    bench.ball = True
    bench.wait(20)
    report = bench.order()
    assert report.has_ball is True
    assert 5 < report.battery < 15


@pytest.mark.parametrize("order", [KICK, rf.program(1, bytes.fromhex("04 78 00"))])
def test_a_kick_happens_once_however_often_it_is_sent(bench, order):
    for _ in range(40):
        assert bench.order(order).outcome == rf.Outcome.DONE
    assert [length for _, length in bench.pulses] == [pytest.approx(120, abs=10)]


def test_a_kick_waits_its_turn_at_the_host(bench):
    bench.order(KICK)
    assert bench.order(FORWARD + rf.kick(2, 0.12)).outcome == rf.Outcome.BUSY
    assert any(bench.motors.wheels)
    bench.wait(200)
    assert bench.order(rf.kick(2, 0.12)).outcome == rf.Outcome.DONE
    assert len(bench.pulses) == 2


@pytest.mark.parametrize("restart", [False, True])
def test_a_recording_of_a_session_moves_nothing(bench, restart):
    kick = bench.orders(KICK)
    bench.ask(kick)
    bench.wait(300)
    if restart:
        bench.mcu.restart()
        bench.wait(200)
    bench.shake_hands()
    assert bench.ask(kick).outcome == rf.Outcome.NO_SESSION
    assert len(bench.pulses) == 1


def test_a_repeated_hello_gets_the_same_session(bench):
    first = bench.session
    assert bench.shake_hands().session == first


def test_a_hello_stops_the_robot(bench):
    bench.order(FORWARD)
    bench.shake_hands(nonce=7)
    bench.wait(80)
    assert bench.idle


def test_orders_that_were_held_up_for_long_are_not_obeyed(bench):
    bench.wait(WARM_UP_MS)
    assert bench.order(KICK).outcome == rf.Outcome.NO_SESSION
    assert bench.idle


def test_overtaken_orders_are_ignored_even_where_the_sequence_wraps(bench):
    assert bench.ask(rf.orders("1", bench.session, 65534))
    assert bench.ask(rf.orders("1", bench.session, 0))
    for old in (65535, 0):
        assert bench.ask(rf.orders("1", bench.session, old, FORWARD)) is None
    assert bench.idle


def test_any_flipped_bit_is_caught_even_with_a_right_outer_checksum(bench):
    payload = bench.orders(FORWARD + KICK).payload
    for bit in range(8 * len(payload)):
        damaged = (int.from_bytes(payload, "big") ^ 1 << bit).to_bytes(len(payload), "big")
        bench.order()
        assert bench.exchange(Packet("1", "c", damaged).encode()) == b""
    assert bench.idle


def test_another_robots_orders_cannot_be_readdressed(bench):
    stray = rf.orders("2", bench.session, 1, FORWARD)._replace(target="1")
    assert bench.ask(stray) is None
    assert bench.idle


@pytest.mark.parametrize("rest", [b"\x7f", KICK[:-1], b"\x22\x03", KICK + b"\x23\x02\x06", FORWARD])
def test_malformed_orders_are_refused_whole(bench, rest):
    assert bench.order(FORWARD + rest).outcome == rf.Outcome.REFUSED
    assert bench.idle


@pytest.mark.parametrize("restart", [False, True])
def test_plain_bytecode_is_ignored_while_orders_may_be_about(bench, restart):
    if restart:
        bench.wait(WARM_UP_MS)
        bench.mcu.restart()
    bench.wait(WARM_UP_MS - 200)
    assert bench.exchange(PLAIN_KICK) == b""
    assert not bench.pulses
    bench.wait(400)
    assert bench.exchange(PLAIN_KICK) == b"c$UQ\r\n"


def test_grabbers_travel_once_and_then_rest(bench):
    for grabber, closed in ((Grabber.OPEN, 0), (Grabber.CLOSE, 1)):
        for _ in range(10):
            bench.order(rf.grab(grabber))
        assert bench.closed == closed
        assert bench.idle


@pytest.mark.parametrize(("pulse", "ends_after"), [(0.12, 120), (0.03, 100)])
def test_a_kick_ends_as_soon_as_the_grabbers_are_clear(bench, pulse, ends_after):
    sent_at = bench.ms
    bench.order(rf.kick(1, pulse))
    while not bench.pulses or bench.motors.kicker:
        bench.step()
        assert bench.ms < 1000
    assert bench.closed == pytest.approx(0, abs=1e-9)
    assert bench.ms - sent_at == pytest.approx(ends_after + 10, abs=10)


def test_grabbers_close_only_after_the_kick(bench):
    bench.order(KICK + rf.grab(Grabber.CLOSE))
    bench.wait(110)
    assert bench.closed == 0
    bench.wait(300)
    assert bench.closed == 1


def test_tools_do_not_disturb_driving(new_bench):
    quiet, busy = new_bench().shake_hands(), new_bench().shake_hands()
    for _ in range(20):
        quiet.order(FORWARD)
        busy.order(FORWARD + KICK + rf.grab(Grabber.CLOSE))
    assert busy.pulses
    assert busy.position == pytest.approx(quiet.position, abs=0.002)
