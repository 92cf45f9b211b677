"""The data that a player exchanges with its vision, its body, the referee and its team.

    request, head, message = player.step(time, percepts, odometry, body, game, messages)

The robot's frame is on the ground between its feet, with x forwards and y to the left. The
team's frame is described in `field.py`. Odometry is a pose that adds up every step taken.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.pose import Pose2D

GOALIE = 1
"""Players are numbered from 1, and the first keeps goal."""


class Percepts(NamedTuple):
    """What one pair of pictures shows, on the ground in the robot's frame. Any may be false."""

    ball: Vec | None = None
    posts: tuple[Vec, ...] = ()  # their feet; both goals look alike
    lines: tuple[tuple[Vec, Vec], ...] = ()  # the ends of each straight piece
    corners: tuple[Vec, ...] = ()  # Ls and Ts
    spot: Vec | None = None  # a penalty spot
    robots: tuple[Vec, ...] = ()  # of either team


class Posture(IntEnum):
    UPRIGHT = 0  # standing or walking, and ready for a request
    KICKING = 1
    FALLEN = 2  # or diving, or getting up, which the body does unasked
    LIFTED = 3  # the feet carry no weight


class Action(IntEnum):
    STAND = 0
    WALK = 1
    KICK = 2  # forwards, from standing
    WALK_KICK = 3  # forwards; quicker and weaker
    DIVE = 4
    SIT = 5


class MotionRequest(NamedTuple):
    """A kick or dive is asked for until the posture shows that it has begun."""

    action: Action = Action.STAND
    velocity: Vec = ZERO  # m/s in the robot's frame
    turn: float = 0.0  # rad/s
    left: bool = False  # the foot that kicks, or the side to dive to


class HeadAngles(NamedTuple):
    yaw: float = 0.0  # rad to the left
    pitch: float = 0.0  # rad downwards


class Abilities(NamedTuple):
    """The body's speeds and kick geometry, as the behaviour assumes them."""

    forwards: float = 0.15  # m/s
    backwards: float = 0.08  # m/s
    sideways: float = 0.06  # m/s
    turn: float = 0.5  # rad/s
    kick_spot: Vec = Vec(0.17, 0.05)  # m, where the left foot best meets the ball
    kick_slack: Vec = Vec(0.03, 0.025)  # m either way from there that still makes a good kick
    ball_deceleration: float = 0.4  # m/s^2 on the carpet
    stopping_time: float = 0.0  # s for which the legs go on after a request to stand


class Stage(IntEnum):
    """Numbered as the GameController numbers them."""

    INITIAL = 0  # robots wait on the touchlines of their own half
    READY = 1  # they walk to their places
    SET = 2  # they stand still
    PLAYING = 3
    FINISHED = 4


class Game(NamedTuple):
    """The game's state, as it concerns one player."""

    stage: Stage = Stage.PLAYING
    our_kickoff: bool = True
    penalised: bool = False


class Role(IntEnum):
    GOALIE = 1
    ATTACKER = 2
    SUPPORTER = 3
    DEFENDER = 4
    DEFENDER_TWO = 5


class TeamMessage(NamedTuple):
    """What a player tells its team, in the team's frame. Ages need no common clock."""

    number: int
    pose: Pose2D
    role: Role
    time_to_ball: float  # s; infinite if it cannot go for the ball
    ball: Vec | None = None  # only if it sees the ball itself
    ball_age: float = 0.0  # s since it saw the ball
    confused: bool = False  # it may be mirrored, or is lost


class Senses(NamedTuple):
    """The arguments of `Player.step`."""

    time: float  # s
    percepts: Percepts
    odometry: Pose2D
    posture: Posture
    game: Game
    messages: tuple[TeamMessage, ...] = ()  # heard since the last step


class Belief(NamedTuple):
    """A player's estimates and states, for display."""

    report: TeamMessage  # what it would tell its team now
    game_state: str
    body_state: str
    head_state: str


class Output(NamedTuple):
    """What `Player.step` returns."""

    request: MotionRequest
    head: HeadAngles
    message: TeamMessage | None  # a few times a second


Pose = Pose2D
