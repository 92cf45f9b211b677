"""The Standard Platform League's GameController: its packets, the replies, and a UDP link.

The layout is that of RoboCupGameControlData.h in RoboCup-SPL/GameController3.
"""

import contextlib
import math
import socket
import struct
from typing import NamedTuple

from robosoccer_core.errors import UserError
from robosoccer_humanoid.cognition.interface import Game, Stage, TeamMessage

VERSION = 18
REPLY_VERSION = 4

_MATCH = struct.Struct("<4s10B2h")
_TEAM = struct.Struct("<6B2H40B")  # ends with a penalty, and its seconds left, for 20 players
_SIZE = _MATCH.size + 2 * _TEAM.size
_REPLY = struct.Struct("<4s4B6f")
_STAGES = (*Stage, Stage.INITIAL)  # the last is "standby", in which robots must not move either
_MILLIMETRES = 1000.0
_MAX_BURST = 100  # packets


class TeamState(NamedTuple):
    score: int
    penalised: frozenset[int]  # players' numbers, substitutes among them


class Packet(NamedTuple):
    stage: Stage
    kicking_team: int
    teams: dict[int, TeamState]  # by team number

    def game(self, team: int, player: int) -> Game:
        return Game(self.stage, self.kicking_team == team, player in self.teams[team].penalised)


def decode(data: bytes) -> Packet:
    """Decodes a packet of this version. Raises a ValueError, with the reason, for anything else."""
    if data[:4] != b"RGme" or len(data) < 5:
        raise ValueError("it is not a GameController packet")
    if data[4] != VERSION:
        raise ValueError(f"it has version {data[4]}; use a GameController of version {VERSION}")
    if len(data) != _SIZE:
        raise ValueError(f"it has {len(data)} bytes instead of {_SIZE}")
    *_, state, _set_play, _first_half, kicking_team, _, _ = _MATCH.unpack_from(data)
    if state >= len(_STAGES):
        raise ValueError(f"its game state {state} is unknown")
    teams = {}
    for number, _, _, _, score, _, _, _, *players in _TEAM.iter_unpack(data[_MATCH.size :]):
        penalised = (player for player, penalty in enumerate(players[::2], 1) if penalty)
        teams[number] = TeamState(score, frozenset(penalised))
    return Packet(_STAGES[state], kicking_team, teams)


def encode_reply(team: int, report: TeamMessage, fallen: bool) -> bytes:
    position, heading = report.pose
    ball = report.pose.to_local(report.ball) * _MILLIMETRES if report.ball else (0.0, 0.0)
    age = report.ball_age if report.ball and math.isfinite(report.ball_age) else -1.0
    who = report.number, team, fallen
    return _REPLY.pack(b"RGrt", REPLY_VERSION, *who, *position * _MILLIMETRES, heading, age, *ball)


class GameControllerLink:
    """A non-blocking UDP link. It never broadcasts: replies go to the last good packet's sender."""

    def __init__(self, address: str, port: int, reply_port: int, teams: set[int]) -> None:
        self.trouble: str | None = None
        """Why the last `receive` ignored something."""
        self._reply_port, self._teams = reply_port, teams
        self._controller: str | None = None
        if not address.strip():  # which would mean every interface
            raise UserError("humanoid.game_controller.address is empty; write 127.0.0.1")
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        try:
            self._socket.bind((address, port))
        except (OSError, TypeError) as error:
            self._socket.close()
            raise UserError(
                f"cannot listen for the GameController on {address}:{port}: "
                f"{getattr(error, 'strerror', error)}; end the other listener, or change "
                "humanoid.game_controller.address or .port"
            ) from None

    @property
    def port(self) -> int:
        return int(self._socket.getsockname()[1])

    def receive(self) -> Packet | None:
        """Returns the newest packet about our teams that has come since the last call."""
        newest = self.trouble = None
        for _ in range(_MAX_BURST):
            try:
                data, (host, _) = self._socket.recvfrom(2 * _SIZE)
                newest, self._controller = self._check_teams(decode(data)), host
            except ValueError as error:
                self.trouble = str(error)
            except OSError:
                break
        return newest

    def reply(self, team: int, report: TeamMessage, fallen: bool) -> None:
        if self._controller:
            packet = encode_reply(team, report, fallen)
            with contextlib.suppress(OSError):  # the next reply may get through
                self._socket.sendto(packet, (self._controller, self._reply_port))

    def close(self) -> None:
        self._socket.close()

    def _check_teams(self, packet: Packet) -> Packet:
        if not self._teams <= packet.teams.keys():
            raise ValueError(
                f"it is about teams {sorted(packet.teams)}; set "
                "humanoid.game_controller.home_team and .away_team to those"
            )
        return packet
