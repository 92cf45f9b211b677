"""A chassis from an installed package, driven by the real firmware."""

import pytest
from support.outside_links import installed  # noqa: F401
from support.playground import BLUE, Playground

from robosoccer_comms.driver import Step
from robosoccer_comms.protocols.bytecode import encode_program
from robosoccer_comms.protocols.rf import codec as rf
from robosoccer_core.commands import Command
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import load_settings
from robosoccer_core.settings.robots import Chassis, RobotSettings
from robosoccer_core.world import Robot
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_sim.mcu import mcu_for

host_only = pytest.mark.parametrize("new_bench", ["host"], indirect=True)


def test_uneven_wheels_hold_a_velocity_and_measure_a_sideways_step(new_bench):
    bench = new_bench(kind="square_tee").shake_hands()
    bench.order(rf.program(1, encode_program([Step("right", 0.3)], rf.MAX_PROGRAM)))
    bench.wait(1500)
    assert bench.position == pytest.approx((0.0, -0.3), abs=0.01)
    bench.shake_hands(2).drive(Vec(0.3, 0.2), 1.0, 800)
    assert bench.motion[0] == pytest.approx((0.3, 0.2), abs=0.015)
    assert bench.motion[1] == pytest.approx(1.0, abs=0.15)


@host_only
def test_four_parallel_wheels_drive_but_refuse_to_move_sideways(new_bench):
    bench = new_bench(kind="skid").shake_hands()
    sideways = rf.program(1, encode_program([Step("right", 0.3)], rf.MAX_PROGRAM))
    assert not bench.chassis.holonomic
    assert bench.order(sideways).outcome == rf.Outcome.REFUSED
    bench.drive(Vec(0.3, 0.2), 0.0, 800)
    assert bench.motion[0] == pytest.approx((0.3, 0.0), abs=0.015)


@pytest.mark.parametrize("protocol", ["rf", "lines"])
def test_the_simulated_body_goes_where_it_is_told(protocol):
    robot = {"protocol": protocol, "port": "sim:own", "chassis": {"kind": "square_tee"}}
    ground = Playground(Robot(BLUE, Vec(-0.5, -0.4), 0.0), changes={"robots.blue_0": robot})
    ground.run(1.0, Command(BLUE, Vec(0.2, 0.3)))
    assert ground.blue.velocity == pytest.approx((0.2, 0.3), abs=0.04)
    assert abs(ground.blue.heading) < 0.2


def test_it_scores_in_a_match():
    changes = {"robots.blue_0.chassis.kind": "square_tee", "teams.away": "idle"}
    settings = load_settings("1v1").changed(changes)
    assert len(settings.chassis(BLUE).outline()) == 4
    match = LockstepMatch(settings, seed=1)
    assert match.run(30, until=lambda match: match.result.home.goals).home.goals


@pytest.mark.parametrize(
    ("protocol", "kind", "words"),
    [
        ("nxt", "square_tee", "cannot drive square_tee"),
        ("rf", "hexagon", "up to 4 wheels"),
        ("lines", "hexagon", "up to 4 wheels"),
    ],
)
def test_firmware_refuses_a_chassis_that_it_cannot_drive(protocol, kind, words):
    robot = RobotSettings(protocol=protocol, chassis=Chassis(kind=kind))
    with pytest.raises(UserError, match=words):
        mcu_for(robot, load_settings())


def test_wheels_that_cannot_steer_are_refused():
    with pytest.raises(UserError, match="Bicycle cannot be steered"):
        load_settings().changed({"robots.blue_0.chassis.kind": "bicycle"})
