"""A random start in MuJoCo: pictures and the body's senses go out, and requests come in."""

import math
from random import Random
from typing import Any

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pose import Pose2D
from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid.cognition import field
from robosoccer_humanoid.cognition.interface import (
    Abilities,
    Action,
    Game,
    Output,
    Percepts,
    Posture,
    Senses,
)
from robosoccer_humanoid.cognition.player import Player
from robosoccer_humanoid.motion import DOWN, Kick, Motion, State
from robosoccer_humanoid.pose import FlatPose
from robosoccer_humanoid.solo.cameras import RenderedCameras
from robosoccer_humanoid.solo.scene import scenery
from robosoccer_humanoid.steps import STILL, Side, Velocity
from robosoccer_humanoid.trials import SimulatedRobot

STEP = 0.1  # s from one pair of pictures to the next
PLAYER = RobotId(Team.BLUE, 2)
TIME_LIMIT = 180.0  # s that a start is given

_KICKS = {Action.KICK: Kick.STANDING, Action.WALK_KICK: Kick.WALK}
_SCALE_ERROR, _STEP_ERROR = 0.05, 0.1  # of the odometry, for a start and for a step
_START_X, _OTHERS_X, _START_Y = (-4.0, -0.5), (-3.5, 3.5), (-2.5, 2.5)  # m
_APART = 1.0  # m between any two things at the start
_STEPS_TO_STOP = 3


def new_player(settings: Humanoid, seed: int) -> Player:
    """Returns a player that assumes the speeds and the kick of the real walk."""
    gait = settings.gait
    spot = Kick.STANDING.ball_place(Side.LEFT) + Vec(gait.torso_ahead, 0.0)
    speeds = gait.forward_speed, gait.backward_speed, gait.sideways_speed, gait.turn_speed
    abilities = Abilities(*speeds, kick_spot=spot, stopping_time=_STEPS_TO_STOP * gait.step_time)
    return Player(PLAYER.number, seed=seed, abilities=abilities)


class SoloWorld:
    """The robot faces any way in its own half. The ball and two standing robots are anywhere."""

    def __init__(self, settings: Humanoid, seed: int) -> None:
        self._random = random = Random(seed)
        start = Vec(random.uniform(*_START_X), random.uniform(*_START_Y))
        places = [start]
        while len(places) < 4:
            place = Vec(random.uniform(*_OTHERS_X), random.uniform(*_START_Y))
            if all(place.distance(other) > _APART for other in places):
                places.append(place)
        _, ball, *robots = places
        at = FlatPose(*start, random.uniform(-math.pi, math.pi))
        others = scenery(zip(robots, ("pink", "blue"), strict=True))
        self.robot = SimulatedRobot(settings, seed, at=at, scenery=others)
        self.robot.body.place_ball(ball)
        self.cameras = RenderedCameras(self.robot.body, seed)
        self.outcome: str | None = None
        """`goal` or `own goal`, once there is one."""
        self._seed, self._began = seed, self.robot.time
        self._kicks = self._throw_ins = 0
        self._odometry, self._posture = Pose2D(), Posture.UPRIGHT
        self._scales = [random.gauss(1.0, _SCALE_ERROR) for _ in range(3)]

    def close(self) -> None:
        self.cameras.close()

    @property
    def time(self) -> float:
        return self.robot.time - self._began

    def sense(self) -> Senses:
        """Returns the senses without percepts, which come from the `cameras`."""
        return Senses(self.time, Percepts(), self._odometry, self._posture, Game())

    def act(self, output: Output) -> None:
        motion, request = self.robot.motion, output.request
        motion.look(*output.head)
        walks = request.action is Action.WALK
        motion.walk(Velocity(*request.velocity, request.turn) if walks else STILL)
        if request.action in _KICKS:
            foot = Side.LEFT if request.left else Side.RIGHT
            self._kicks += motion.kick(_KICKS[request.action], foot)

    def step(self) -> None:
        before = self.robot.motion.odometry
        self.robot.run(STEP)
        parts = zip(self.robot.motion.odometry.seen_from(before), self._scales, strict=True)
        x, y, turn = (part * self._random.gauss(scale, _STEP_ERROR) for part, scale in parts)
        self._odometry = self._odometry.moved(Pose2D(Vec(x, y), turn))
        self._posture = _posture(self.robot.motion, self._posture)
        self._check_ball(self.robot.body.ball)

    def is_over(self, duration: float) -> bool:
        return bool(self.outcome) or self.time > duration - STEP / 2

    def summary(self) -> dict[str, Any]:
        return {
            "seed": self._seed,
            "outcome": self.outcome or "no goal",
            "seconds": round(self.time, 1),
            "kicks": self._kicks,
            "throw_ins": self._throw_ins,
            "falls": self.robot.falls,
        }

    def _check_ball(self, ball: Vec) -> None:
        """Calls a goal or a throw-in, once the whole ball has crossed the whole line."""
        over = field.LINE_WIDTH / 2 + field.BALL_RADIUS
        beyond_goal_line = abs(ball.x) > field.HALF_LENGTH + over
        if beyond_goal_line and abs(ball.y) < field.POST_Y:
            self.outcome = self.outcome or ("goal" if ball.x > 0 else "own goal")
        elif beyond_goal_line or abs(ball.y) > field.HALF_WIDTH + over:
            self.robot.body.place_ball(field.throw_in_place(*ball))
            self._throw_ins += 1


def _posture(motion: Motion, before: Posture) -> Posture:
    if motion.state is State.RISING:  # the end of a kick, or of getting up
        return before
    if motion.state in DOWN:
        return Posture.FALLEN
    return Posture.UPRIGHT if motion.ready or motion.state is State.STAGGERING else Posture.KICKING
