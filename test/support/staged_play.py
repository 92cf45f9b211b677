"""Scripted play for the tracker and the referee, seen through a noisy camera."""

import random

from robosoccer_core.ball_model import BallModel
from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.settings import load_settings
from robosoccer_world.referee import Referee
from robosoccer_world.tracker import Tracker


class Actor:
    """A robot that moves as it is told, through anything."""

    def __init__(self, plate, position, heading):
        self.plate, self.position, self.heading = plate, position, heading
        self.velocity, self.spin, self.visible = ZERO, 0.0, True

    @property
    def mouth(self):
        return self.position + Vec.polar(self.heading, 0.1)


class Stage:
    def __init__(self, game="2v2", changes=None, fps=30):
        self.settings = load_settings(game).changed(changes or {})
        self.tracker, self.referee = Tracker(self.settings), Referee(self.settings)
        self.period, self.time, self.frame = 1 / fps, 100.0, 0
        self.ball, self.ball_velocity, self.ball_visible = ZERO, ZERO, True
        self.carrier = None
        self.noise = 0.0013
        self.actors = []
        self.world = None
        self._model = BallModel(self.settings)
        self._random = random.Random(1)

    def add(self, plate, x, y, heading=0.0):
        self.actors.append(Actor(RobotId.parse(plate), Vec(x, y), heading))
        return self.actors[-1]

    def robot(self, name):
        return self.world.robot(RobotId.parse(name))

    def kick(self, vx, vy):
        self.carrier, self.ball_velocity = None, Vec(vx, vy)

    def run(self, seconds):
        self.frames(round(seconds / self.period))

    def frames(self, count):
        for _ in range(count):
            self.move(self.period)
            self.world = self.tracker.update(self._detections())
            self.referee.update(self.world)

    def until(self, condition, seconds):
        """Runs until `condition()` holds, and returns how long that took."""
        for frame in range(round(seconds / self.period) + 1):
            if condition():
                return frame * self.period
            self.frames(1)
        raise AssertionError(f"not within {seconds} s: {self.referee.state}, {self.world}")

    def move(self, seconds):
        """Lets time pass unseen."""
        self.time += seconds
        for actor in self.actors:
            actor.position += actor.velocity * seconds
            actor.heading += actor.spin * seconds
        self.ball, self.ball_velocity = self._model.at(self.ball, self.ball_velocity, seconds)
        if self.carrier:
            self.ball = self.carrier.mouth

    def _detections(self):
        self.frame += 1
        ball = BallDetection(self._blurred(self.ball), ZERO, 1.0) if self.ball_visible else None
        robots = [
            RobotDetection(
                actor.plate,
                self._blurred(actor.position),
                self._random.gauss(actor.heading, 0.01),
                ZERO,
                0.0,
                1.0,
            )
            for actor in self.actors
            if actor.visible
        ]
        return Detections(self.time, self.frame, ball, tuple(robots))

    def _blurred(self, point):
        return Vec(*(self._random.gauss(coordinate, self.noise) for coordinate in point))
