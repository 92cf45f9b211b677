"""A robot's body as a disc that walks, slips, kicks, falls and is carried."""

import math
from random import Random

from robosoccer_core.geometry import ZERO, Vec, clamp
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition import cameras
from robosoccer_humanoid.cognition.interface import (
    Abilities,
    Action,
    HeadAngles,
    MotionRequest,
    Posture,
)
from robosoccer_humanoid.cognition.steering import kick_spot

ABILITIES = Abilities()  # the disc does just what a player assumes by default
RADIUS = 0.13  # m
FOOT_RADIUS = 0.09  # m from its centre at which it touches the ball
DIVE_REACH = 0.55  # m

_LAG = 0.3  # s for the legs to answer a request
_SCALE_ERROR = 0.08  # of each robot's odometry
_DRIFT = 0.1  # rad a metre that each robot veers unawares
_SLIP = 0.15  # of a step, at random
_FALL_RATE = 1 / 300  # a second of walking
_FALL_SHIFT, _FALL_TURN = 0.12, 0.5  # deviations in m and rad
_ANY_TURN_SHARE = 0.2  # of falls, after which it faces any way at all
_GET_UP_TIME, _CARRY_TIME = 10.0, 0.6  # s
_CARRY_ERROR = 0.05  # m and rad
_KICKS = {Action.KICK: (2.5, 3.0), Action.WALK_KICK: (1.0, 1.2)}  # s that each takes, m it sends
_KICK_POWER = (0.8, 1.2)  # range of the factor on that distance
_KICK_ERROR, _KICK_SLICE = 0.1, 0.1  # rad at random, and for a ball that is one slack aside


class DiscBody:
    def __init__(self, pose: Pose2D, random: Random) -> None:
        self.pose, self.odometry, self.head = pose, Pose2D(), HeadAngles()
        self.request, self.head_target = MotionRequest(), HeadAngles()
        self.posture = Posture.UPRIGHT
        self.velocity, self._turn = ZERO, 0.0  # as the legs believe, in its own frame
        self.dive_reach = ZERO  # from its centre to its hands, in a dive
        self.falls = 0
        self._random = random
        self._scale = random.gauss(1.0, _SCALE_ERROR), random.gauss(1.0, _SCALE_ERROR)
        self._drift = random.gauss(0.0, _DRIFT)
        self._busy = 0.0  # s until it is upright again
        self._pending_kick: MotionRequest | None = None  # a kick whose foot has yet to strike

    def step(self, seconds: float, ball: Vec) -> Vec | None:
        """Returns the ball's new velocity, if it kicks it."""
        turn = cameras.HEAD_SPEED * seconds
        pairs = zip(self.head, self.head_target, strict=True)
        self.head = HeadAngles(*(clamp(wanted, now - turn, now + turn) for now, wanted in pairs))
        if self.posture is not Posture.UPRIGHT:
            return self._continue_motion(seconds, ball)
        if self.request.action in _KICKS:
            self._begin(Posture.KICKING, _KICKS[self.request.action][0])
            self._pending_kick = self.request
        elif self.request.action is Action.DIVE:
            self._begin(Posture.FALLEN, _GET_UP_TIME)
            self.dive_reach = Vec(0.0, DIVE_REACH if self.request.left else -DIVE_REACH)
        else:
            self._walk(seconds)
        return None

    def fall(self) -> None:
        """Falls over. It gets up nearby, facing another way, which odometry does not register."""
        random = self._random
        any_turn = random.random() < _ANY_TURN_SHARE
        turn = random.uniform(-math.pi, math.pi) if any_turn else random.gauss(0, _FALL_TURN)
        shift = Vec(random.gauss(0, _FALL_SHIFT), random.gauss(0, _FALL_SHIFT))
        self.pose = self.pose.moved(Pose2D(shift, turn))
        self._begin(Posture.FALLEN, _GET_UP_TIME)
        self.falls += 1

    def carry_to(self, pose: Pose2D) -> None:
        x, y, turn = (self._random.gauss(0.0, _CARRY_ERROR) for _ in range(3))
        self.pose = pose.moved(Pose2D(Vec(x, y), turn))
        self._begin(Posture.LIFTED, _CARRY_TIME)

    def _begin(self, posture: Posture, seconds: float) -> None:
        self.posture, self._busy, self._pending_kick = posture, seconds, None
        self.velocity, self._turn, self.dive_reach = ZERO, 0.0, ZERO

    def _continue_motion(self, seconds: float, ball: Vec) -> Vec | None:
        self._busy -= seconds
        if self._busy <= 0:
            self._begin(Posture.UPRIGHT, 0.0)
        if self._pending_kick and self._busy < _KICKS[self._pending_kick.action][0] / 2:
            kick, self._pending_kick = self._pending_kick, None
            return self._strike(kick, self.pose.to_local(ball))
        return None

    def _strike(self, kick: MotionRequest, ball: Vec) -> Vec | None:
        """Returns the ball's velocity. The farther it is off the kick spot, the worse the kick."""
        off, slack = ball - kick_spot(kick.left, ABILITIES), ABILITIES.kick_slack
        miss = max(abs(off.x) / slack.x, abs(off.y) / slack.y)
        if miss > 2:
            return None
        distance = _KICKS[kick.action][1] * min(2 - miss, 1.0) * self._random.uniform(*_KICK_POWER)
        error = self._random.gauss(_KICK_SLICE * off.y / slack.y, _KICK_ERROR)
        speed = math.sqrt(2 * ABILITIES.ball_deceleration * distance)
        return Vec.polar(self.pose.heading + error, speed)

    def _walk(self, seconds: float) -> None:
        gauss = self._random.gauss
        request = self.request if self.request.action is Action.WALK else MotionRequest()
        x = clamp(request.velocity.x, -ABILITIES.backwards, ABILITIES.forwards)
        y = clamp(request.velocity.y, -ABILITIES.sideways, ABILITIES.sideways)
        share = min(seconds / _LAG, 1.0)
        self.velocity += (Vec(x, y) - self.velocity) * share
        self._turn += (clamp(request.turn, -ABILITIES.turn, ABILITIES.turn) - self._turn) * share
        step = Pose2D(self.velocity * seconds, self._turn * seconds)
        self.odometry = self.odometry.moved(step)
        length = step.position.length
        slip = Vec(gauss(0.0, _SLIP), gauss(0.0, _SLIP)) * length
        turn = step.heading * gauss(self._scale[1], _SLIP) + length * gauss(self._drift, _SLIP)
        self.pose = self.pose.moved(Pose2D(step.position * self._scale[0] + slip, turn))
        if request.action is Action.WALK and self._random.random() < _FALL_RATE * seconds:
            self.fall()
