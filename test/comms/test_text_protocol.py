"""A protocol from an installed package, which none of our firmware speaks."""

import pytest
from support.outside_links import installed  # noqa: F401
from support.playground import BLUE, YELLOW, Playground

from robosoccer_comms.bridge import Bridge
from robosoccer_core.commands import Command, Grabber
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import load_settings
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_core.world import Ball, Robot
from robosoccer_eval.lockstep import LockstepMatch

WORDS = {"robots.blue_0.protocol": "words", "robots.yellow_0.protocol": "words"}
STAND_STILL = b"1 0.000 0.000 0.000 0.000 0.000\n"


def test_only_the_addressed_robot_drives_and_it_stops_when_the_link_dies():
    ground = Playground(Robot(BLUE, Vec(-0.6, 0.3), 0.0), changes=WORDS)
    ground.run(0.6, Command(BLUE, Vec(0.4, 0.0)))
    assert ground.blue.velocity == pytest.approx((0.4, 0.0), abs=0.03)
    assert ground.truth.robot(YELLOW).velocity.length < 0.001
    assert all(status.connected for status in ground.bridge.statuses(ground.time))
    ground.simulation.step(0.5)
    assert ground.blue.velocity.length < 0.02


def test_a_run_of_kick_commands_frees_and_kicks_a_held_ball_once():
    held = Ball(Vec(), holder=BLUE)
    ground = Playground(Robot(BLUE, Vec(-0.9, 0.0), 0.0), ball=held, changes=WORDS)
    ground.run(0.2, Command(BLUE, grabber=Grabber.CLOSE))
    speeds = [each.ball.velocity.x for each in ground.run(0.4, Command(BLUE, kick=1.25))]
    assert max(speeds) == pytest.approx(1.25, abs=0.25)
    ground.simulation.place(ground.truth._replace(ball=Ball(Vec(-0.79, 0.0))))
    ground.run(0.4, Command(BLUE, kick=1.25))
    assert ground.ball.velocity.length < 0.05


def test_a_stale_command_or_a_stop_is_sent_as_standing_still_but_a_kick_is_kept():
    bridge = Bridge({BLUE: RobotSettings(protocol="words")})
    bridge.command([Command(BLUE, Vec(1.0, 0.0))], 0.0)
    assert bridge.poll(0.2) == {"sim": STAND_STILL}
    bridge.command([Command(BLUE, kick=2.0), Command(BLUE, spin=1.0)], 0.21)
    assert bridge.poll(0.21) == {"sim": b"1 0.000 0.000 1.000 2.000 0.000\n"}
    bridge.command([Command(BLUE, Vec(1.0, 0.0), kick=2.0)], 0.22)
    bridge.stop(0.22)
    assert bridge.poll(0.22) == {"sim": STAND_STILL}
    assert bridge.settled


def test_six_wheels_score_with_it():
    changes = WORDS | {"robots.blue_0.chassis.kind": "hexagon", "teams.away": "idle"}
    match = LockstepMatch(load_settings("1v1").changed(changes), seed=1)
    assert match.run(30, until=lambda match: match.result.home.goals).home.goals


def test_a_protocol_with_no_simulated_robot_says_so():
    with pytest.raises(UserError, match="bare has no simulated robot"):
        Playground(changes={"robots.blue_0": {"protocol": "bare", "port": "sim:own"}})
