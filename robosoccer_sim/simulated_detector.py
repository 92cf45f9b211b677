"""What a detector would report, without rendering a picture for it."""

import math
from random import Random

from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.geometry import ZERO, Vec, wrap_angle
from robosoccer_core.settings import Settings
from robosoccer_core.settings.section import Section, setting
from robosoccer_core.world import World

DECK_SHARE = 0.6  # of the plate's height, that the body fills


class NoiseModel(Section):
    """The noise, delay and losses of a lock-step match. Defaults: ER-Force's "realistic".

    `vision_delay` is rounded to a tick of the simulator.
    """

    position_noise: float = setting(0.0013, "Standard deviation of each coordinate, m", 0.0, 0.1)
    heading_noise: float = setting(0.01, "Standard deviation of a heading, rad", 0.0, 1.0)
    vision_delay: float = setting(0.035, "From a frame's capture to its commands, s", 0.0, 0.9)
    missed_balls: float = setting(0.05, "Share of frames that miss a ball in view", 0.0, 1.0)
    missed_robots: float = setting(0.02, "Share of frames that miss each robot", 0.0, 1.0)
    lost_commands: float = setting(0.03, "Share of packets that reach no robot", 0.0, 1.0)


class SimulatedDetector:
    """Adds noise and misses to the truth. Every pixel and image heading is zero."""

    def __init__(self, settings: Settings, imperfections: NoiseModel, random: Random) -> None:
        self._noise, self._random = imperfections, random
        self._chassis = {robot: entry.chassis for robot, entry in settings.driven().items()}
        self._parallax = 1 - DECK_SHARE * settings.plates.height / settings.camera.mount_height

    def detect(self, truth: World) -> Detections:
        model, chance, gauss = self._noise, self._random.random, self._random.gauss
        robots = [
            RobotDetection(
                robot.id,
                self._with_noise(robot.position),
                wrap_angle(gauss(robot.heading, model.heading_noise)),
                ZERO,
                0.0,
                1.0,
            )
            for robot in truth.robots
            if chance() >= model.missed_robots
        ]
        ball = None
        if (
            truth.ball
            and chance() >= model.missed_balls
            and self._in_view(truth.ball.position, truth)
        ):
            ball = BallDetection(self._with_noise(truth.ball.position), ZERO, 1.0)
        return Detections(truth.stamp, truth.frame, ball, tuple(robots))

    def _with_noise(self, position: Vec) -> Vec:
        gauss, noise = self._random.gauss, self._noise.position_noise
        return Vec(gauss(position.x, noise), gauss(position.y, noise))

    def _in_view(self, ball: Vec, truth: World) -> bool:
        """Whether the line from the ball to the lens, over the centre spot, clears every body."""
        at_deck_height = ball * self._parallax
        for robot in truth.robots:
            chassis = self._chassis[robot.id]
            if math.dist(at_deck_height, robot.position) < chassis.radius:
                ahead = (at_deck_height - robot.position).dot(Vec.polar(robot.heading))
                if ahead < chassis.front:
                    return False
        return True


Imperfections = NoiseModel  # its released name
