"""A robot's body as a disc that walks, slips, kicks, falls and is carried."""

import math
from random import Random

from robosoccer_core.geometry import ZERO, Vec, clamp
from robosoccer_humanoid.mind import cameras
from robosoccer_humanoid.mind.interface import (
    Abilities,
    Action,
    HeadAngles,
    MotionRequest,
    Pose,
    Posture,
)
from robosoccer_humanoid.mind.steering import kick_spot

RADIUS = 0.13  # m
FEET = 0.09  # m from its centre at which it touches the ball
DIVE_REACH = 0.55  # m

_LAG = 0.3  # s for the legs to answer a request
_SCALE_ERROR = 0.08  # of each robot's odometry
_DRIFT = 0.1  # rad a metre that each robot veers unawares
_SLIP = 0.15  # of a step, at random
_TRIPS = 1 / 300  # a second of walking
_GETTING_UP = 10.0  # s
_CARRIED = 0.6  # s
_KICKS = {Action.KICK: (2.5, 3.0), Action.WALK_KICK: (1.0, 1.2)}  # s that each takes, m it sends
_KICK_ERROR = 0.1  # rad


class Figure:
    def __init__(self, pose: Pose, can: Abilities, random: Random) -> None:
        self.pose, self.odometry, self.head = pose, Pose(), HeadAngles()
        self.request, self.wanted_head = MotionRequest(), HeadAngles()
        self.posture = Posture.UPRIGHT
        self.velocity, self._turn = ZERO, 0.0  # as the legs believe, in its own frame
        self.stretched = ZERO  # from its centre to its hands, in a dive
        self.falls = 0
        self._can, self._random = can, random
        self._scale = random.gauss(1.0, _SCALE_ERROR), random.gauss(1.0, _SCALE_ERROR)
        self._drift = random.gauss(0.0, _DRIFT)
        self._busy = 0.0  # s until it is upright again
        self._swing: MotionRequest | None = None  # a kick whose foot has yet to strike

    def step(self, seconds: float, ball: Vec) -> Vec | None:
        """Returns the ball's new velocity, if it kicks it."""
        turn = cameras.HEAD_SPEED * seconds
        pairs = zip(self.head, self.wanted_head, strict=True)
        self.head = HeadAngles(*(clamp(wanted, now - turn, now + turn) for now, wanted in pairs))
        if self.posture is not Posture.UPRIGHT:
            return self._carry_on(seconds, ball)
        if self.request.action in _KICKS:
            self._begin(Posture.KICKING, _KICKS[self.request.action][0])
            self._swing = self.request
        elif self.request.action is Action.DIVE:
            self._begin(Posture.FALLEN, _GETTING_UP)
            self.stretched = Vec(0.0, DIVE_REACH if self.request.left else -DIVE_REACH)
        else:
            self._walk(seconds)
        return None

    def fall(self) -> None:
        """It gets up somewhere near, facing another way, and odometry knows nothing of it."""
        random = self._random
        turn = random.uniform(-math.pi, math.pi) if random.random() < 0.2 else random.gauss(0, 0.5)
        self.pose = self.pose.moved(Pose(Vec(random.gauss(0, 0.12), random.gauss(0, 0.12)), turn))
        self._begin(Posture.FALLEN, _GETTING_UP)
        self.falls += 1

    def carry_to(self, pose: Pose) -> None:
        error = [self._random.gauss(0.0, 0.05) for _ in range(3)]
        self.pose = pose.moved(Pose(Vec(error[0], error[1]), error[2]))
        self._begin(Posture.LIFTED, _CARRIED)

    def _begin(self, posture: Posture, seconds: float) -> None:
        self.posture, self._busy, self._swing = posture, seconds, None
        self.velocity, self._turn, self.stretched = ZERO, 0.0, ZERO

    def _carry_on(self, seconds: float, ball: Vec) -> Vec | None:
        self._busy -= seconds
        if self._busy <= 0:
            self._begin(Posture.UPRIGHT, 0.0)
        if self._swing and self._busy < _KICKS[self._swing.action][0] / 2:
            swing, self._swing = self._swing, None
            return self._strike(swing, self.pose.to_inner(ball))
        return None

    def _strike(self, swing: MotionRequest, ball: Vec) -> Vec | None:
        """The farther the ball is from the sweet spot, the weaker and more crooked the kick."""
        off, slack = ball - kick_spot(swing.left, self._can), self._can.kick_slack
        miss = max(abs(off.x) / slack.x, abs(off.y) / slack.y)
        if miss > 2:
            return None
        distance = _KICKS[swing.action][1] * min(2 - miss, 1.0) * self._random.uniform(0.8, 1.2)
        direction = self.pose.heading + self._random.gauss(0.1 * off.y / slack.y, _KICK_ERROR)
        return Vec.polar(direction, math.sqrt(2 * self._can.ball_deceleration * distance))

    def _walk(self, seconds: float) -> None:
        can, gauss = self._can, self._random.gauss
        wish = self.request if self.request.action is Action.WALK else MotionRequest()
        x = clamp(wish.velocity.x, -can.backwards, can.forwards)
        y = clamp(wish.velocity.y, -can.sideways, can.sideways)
        share = min(seconds / _LAG, 1.0)
        self.velocity += (Vec(x, y) - self.velocity) * share
        self._turn += (clamp(wish.turn, -can.turn, can.turn) - self._turn) * share
        step = Pose(self.velocity * seconds, self._turn * seconds)
        self.odometry = self.odometry.moved(step)
        length = step.position.length
        slip = Vec(gauss(0.0, _SLIP), gauss(0.0, _SLIP)) * length
        turn = step.heading * gauss(self._scale[1], _SLIP) + length * gauss(self._drift, _SLIP)
        self.pose = self.pose.moved(Pose(step.position * self._scale[0] + slip, turn))
        if wish.action is Action.WALK and self._random.random() < _TRIPS * seconds:
            self.fall()
