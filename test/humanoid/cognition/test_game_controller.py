import contextlib
import math
import struct

import pytest
from support.graph import eventually

from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition.interface import Game, Role, Stage, TeamMessage
from robosoccer_humanoid.game_controller import GameControllerLink, decode, encode_reply

REPORT = TeamMessage(
    3, Pose2D(Vec(1.0, -2.0), math.pi / 2), Role.ATTACKER, 5.0, Vec(1.0, -1.5), 0.25
)


@pytest.fixture
def link(controller):
    with contextlib.closing(GameControllerLink("127.0.0.1", 0, controller.reply_port, {1})) as made:
        yield made


def test_each_player_reads_its_own_game(controller):
    packet = decode(controller.packet(3, teams=(22, 7), kicking=7, penalised=[2], score=4))
    assert packet.game(22, 2) == Game(Stage.PLAYING, our_kickoff=False, penalised=True)
    assert packet.game(22, 3) == Game(Stage.PLAYING, our_kickoff=False, penalised=False)
    assert packet.game(7, 2) == Game(Stage.PLAYING, our_kickoff=True, penalised=False)
    assert (packet.teams[22].score, packet.teams[7].score) == (4, 0)


def test_standby_is_a_state_to_stand_still_in(controller):
    assert decode(controller.packet(5)).stage is Stage.INITIAL


def test_a_reply_goes_to_the_sender_in_millimetres(controller, link):
    controller.send(controller.packet(1), link.port)
    assert eventually(link.receive).stage is Stage.READY
    link.reply(1, REPORT, fallen=True)
    reply = controller.reply()
    assert reply[:8] == b"RGrt\x04\x03\x01\x01"
    expected = (1000, -2000, math.pi / 2, 0.25, 500, 0)
    assert struct.unpack("<6f", reply[8:]) == pytest.approx(expected, abs=1e-3)


def test_a_ball_never_seen_has_age_minus_one():
    reply = encode_reply(1, REPORT._replace(ball=None, ball_age=math.inf), fallen=False)
    assert struct.unpack_from("<f", reply, 20) == (-1.0,)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda packet: b"RGme", "not a GameController packet"),
        (lambda packet: packet(3, version=15), "version 15"),
        (lambda packet: packet(3)[:-1], "117 bytes"),
        (lambda packet: packet(9), "state 9"),
        (lambda packet: packet(3, teams=(8, 9)), "teams [8, 9]"),
    ],
)
def test_a_bad_packet_is_ignored_with_a_reason(controller, link, make, reason):
    controller.send(make(controller.packet), link.port)
    assert reason in eventually(lambda: link.receive() or link.trouble)


def test_a_port_in_use_is_named(link):
    with pytest.raises(UserError, match=f"127.0.0.1:{link.port}"):
        GameControllerLink("127.0.0.1", link.port, 1, {1})
