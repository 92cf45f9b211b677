"""A random start in MuJoCo: pictures and the body's senses go out, and the mind's wishes in."""

import math
from random import Random
from typing import Any

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid import pose as body_pose
from robosoccer_humanoid.mind import field
from robosoccer_humanoid.mind.interface import (
    Abilities,
    Action,
    Game,
    Output,
    Percepts,
    Pose,
    Posture,
    Senses,
)
from robosoccer_humanoid.motion import Kick, Motion, State
from robosoccer_humanoid.solo.cameras import Cameras
from robosoccer_humanoid.solo.scene import scenery
from robosoccer_humanoid.steps import STILL, Side, Velocity
from robosoccer_humanoid.trials import SimulatedRobot

STEP = 0.1  # s from one pair of pictures to the next
NUMBER = 2  # on its jersey
PATIENCE = 180.0  # s that a start is given

_KICKS = {Action.KICK: Kick.STANDING, Action.WALK_KICK: Kick.WALK}
_DOWN = (State.FALLING, State.FALLEN, State.GETTING_UP)
_SCALE_ERROR, _STEP_ERROR = 0.05, 0.1  # of the odometry, for a start and for a step
_APART = 1.0  # m between any two things at the start
_THROW_IN = 0.4  # m inside the lines


def abilities(settings: Humanoid) -> Abilities:
    gait = settings.gait
    spot = Kick.STANDING.ball_place(Side.LEFT) + Vec(gait.torso_ahead, 0.0)
    speeds = gait.forward_speed, gait.backward_speed, gait.sideways_speed, gait.turn_speed
    return Abilities(*speeds, kick_spot=spot, stopping_time=3 * gait.step_time)


class SoloWorld:
    """The robot faces any way in its own half. The ball and two standing robots are anywhere."""

    def __init__(self, settings: Humanoid, seed: int) -> None:
        self._random = random = Random(seed)
        start = Vec(random.uniform(-4.0, -0.5), random.uniform(-2.5, 2.5))
        places = [start]
        while len(places) < 4:
            place = Vec(random.uniform(-3.5, 3.5), random.uniform(-2.5, 2.5))
            if all(place.distance(other) > _APART for other in places):
                places.append(place)
        _, ball, *self.others = places
        at = body_pose.Pose(*start, random.uniform(-math.pi, math.pi))
        others = scenery(zip(self.others, ("pink", "blue"), strict=True))
        self.robot = SimulatedRobot(settings, seed, at=at, scenery=others)
        self.robot.body.place_ball(ball)
        self.cameras = Cameras(self.robot.body, seed)
        self.outcome: str | None = None
        """`goal` or `own goal`, once there is one."""
        self._seed, self._began = seed, self.robot.time
        self._kicks = self._throw_ins = 0
        self._odometry, self._posture = Pose(), Posture.UPRIGHT
        self._scales = [random.gauss(1.0, _SCALE_ERROR) for _ in range(3)]

    def close(self) -> None:
        self.cameras.close()

    @property
    def time(self) -> float:
        return self.robot.time - self._began

    @property
    def true_pose(self) -> Pose:
        """For keeping score. The player is never told it."""
        pose = self.robot.body.pose
        return Pose(pose.position, pose.heading)

    def sense(self) -> Senses:
        """With no percepts: those come from the `cameras`."""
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
        self._odometry = self._odometry.moved(Pose(Vec(x, y), turn))
        self._posture = _posture(self.robot.motion, self._posture)
        self._judge(self.robot.body.ball)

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

    def _judge(self, ball: Vec) -> None:
        """The whole ball must cross the whole line."""
        over = field.LINE_WIDTH / 2 + field.BALL_RADIUS
        beyond_goal_line = abs(ball.x) > field.HALF_LENGTH + over
        if beyond_goal_line and abs(ball.y) < field.POST_Y:
            self.outcome = self.outcome or ("goal" if ball.x > 0 else "own goal")
        elif beyond_goal_line or abs(ball.y) > field.HALF_WIDTH + over:
            x, y = field.HALF_LENGTH - 1.0, field.HALF_WIDTH - _THROW_IN
            self.robot.body.place_ball(Vec(clamp(ball.x, -x, x), math.copysign(y, ball.y)))
            self._throw_ins += 1


def _posture(motion: Motion, before: Posture) -> Posture:
    if motion.state is State.RISING:  # the end of a kick, or of getting up
        return before
    if motion.state in _DOWN:
        return Posture.FALLEN
    return Posture.UPRIGHT if motion.ready or motion.state is State.STAGGERING else Posture.KICKING
