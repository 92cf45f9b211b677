import pytest

from robosoccer_comms.protocols.rf import codec as rf
from robosoccer_core.geometry import Vec
from robosoccer_core.kinematics import reachable
from robosoccer_core.plugins import CHASSIS

every_chassis = pytest.mark.parametrize("kind", CHASSIS.built_in)


def mean_motion(bench, velocity, spin):
    """The robot's velocity and spin, once it has had time to settle."""
    bench.shake_hands().drive(velocity, spin, 600)
    samples = []
    for _ in range(25):
        bench.drive(velocity, spin, 20)
        samples.append((*bench.motion[0], bench.motion[1]))
    x, y, turning = (sum(column) / len(samples) for column in zip(*samples, strict=True))
    return Vec(x, y), turning


@every_chassis
@pytest.mark.parametrize(
    ("velocity", "spin"), [(Vec(0.5, 0), 0), (Vec(-0.2, 0.3), 2.5), (Vec(0.02, -0.01), -0.2)]
)
def test_unequal_motors_hold_the_velocity_and_spin(new_bench, kind, velocity, spin):
    bench = new_bench(kind=kind)
    wanted, wanted_spin = reachable(bench.chassis, velocity, spin)
    got, got_spin = mean_motion(bench, velocity, spin)
    assert got == pytest.approx(wanted, abs=0.004)
    assert got_spin == pytest.approx(wanted_spin, abs=0.04)


@every_chassis
@pytest.mark.parametrize(("velocity", "spin"), [(Vec(2, 1), 6), (Vec(-32, 32), -32)])
def test_saturation_keeps_the_direction_and_the_curve(new_bench, kind, velocity, spin):
    bench = new_bench(kind=kind)
    wanted, wanted_spin = reachable(bench.chassis, velocity, spin)
    got, got_spin = mean_motion(bench, velocity, spin)
    share = got.length / wanted.length
    assert 0.9 < share < 1.06
    assert got.unit() == pytest.approx(wanted.unit(), abs=0.01)
    assert got_spin == pytest.approx(wanted_spin * share, abs=0.05)


@pytest.mark.parametrize(
    "chassis",
    [
        {"wheel_speed": 4.0, "ticks_per_metre": 2500, "wheel_distance": 0.3, "motor_lag": 0.01},
        {"wheel_speed": 0.05, "ticks_per_metre": 20000, "wheel_distance": 0.02},
        {"wheel_speed": 1.0, "ticks_per_metre": 150},
        {"motor_lag": 0.3},
    ],
)
def test_unusual_chassis_drive_too(new_bench, chassis):
    bench = new_bench(**chassis)
    wanted = Vec(bench.chassis.wheel_speed / 2, 0)
    got, _ = mean_motion(bench, wanted, 0)
    assert got.distance(wanted) < 0.04 * wanted.length


@pytest.mark.parametrize("new_bench", ["host"], indirect=True)
def test_the_core_counts_faster_than_the_unos_encoder_board(new_bench):
    bench = new_bench(wheel_speed=4.0, ticks_per_metre=20000, wheel_distance=0.3, motor_lag=0.01)
    got, _ = mean_motion(bench, Vec(2, 0), 0)
    assert got.distance(Vec(2, 0)) < 0.08


def test_a_step_in_speed_is_quick_and_does_not_overshoot(bench):
    bench.shake_hands()
    speeds = []
    for _ in range(30):
        bench.drive(Vec(0.4, 0), 0, 20)
        speeds.append(bench.motion[0].x)
    assert speeds[5] > 0.9 * 0.4
    assert max(speeds) < 1.05 * 0.4


def test_a_blocked_robot_does_not_race_once_it_is_free(bench):
    strengths, bench.strengths = bench.strengths, (0, 0, 0)
    bench.shake_hands().drive(Vec(0.3, 0), 0, 2000)
    bench.strengths = strengths
    bench.drive(Vec(0.3, 0), 0, 400)
    assert bench.motion[0].x == pytest.approx(0.3, abs=0.03)
    assert bench.position.x < 0.3 * 0.4 + 0.04


@every_chassis
def test_it_stands_still_300_ms_after_the_last_valid_velocity(new_bench, kind):
    bench = new_bench(kind=kind).shake_hands()
    bench.drive(Vec(2, 0), 1, 600)
    last = bench.orders(rf.velocity(Vec(2, 0), 1))
    sent_at = bench.ms
    bench.ask(last)
    while bench.ms < sent_at + 180:  # neither a repeat nor other orders keep it going
        bench.ask(last)
        bench.order()
    assert bench.motion[0].x > 0.6
    bench.wait(sent_at + 300 - bench.ms)
    assert bench.idle
    assert max(map(abs, bench.speeds)) < 0.1 * bench.chassis.wheel_speed


def test_a_velocity_takes_over_from_a_program(bench):
    bench.shake_hands().order(rf.program(1, bytes.fromhex("02 f4 01  04 c8 00")))
    bench.drive(Vec(0.3, 0), 0, 400)
    assert bench.motion[0] == pytest.approx((0.3, 0), abs=0.02)
    bench.wait(2000)
    assert bench.idle
    assert not bench.pulses
