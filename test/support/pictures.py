"""A simulated picture of play whose truth is known, and ways to click on it."""

import math

from robosoccer_core.frame import Frame
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Disc, load_plates
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_sim.renderer import Renderer


class Scene:
    def __init__(self):
        self.settings = load_settings("2v2")
        self.ball = Vec(0.3, -0.35)
        self.robots = (
            Robot(RobotId.parse("blue_0"), Vec(-1.0, 0.3), 0.4),
            Robot(RobotId.parse("blue_1"), Vec(-0.4, -0.6), 2.0),
            Robot(RobotId.parse("yellow_0"), Vec(1.1, -0.2), -2.5),
            Robot(RobotId.parse("yellow_1"), Vec(0.4, 0.7), -1.0),
        )
        renderer = Renderer(self.settings)
        self.camera = renderer.camera
        self.image = renderer.render(World(0.0, 0, Ball(self.ball), self.robots))

    def pixel(self, point, height=0.0):
        return tuple(self.camera.to_pixels([point], height)[0].tolist())

    def clicks(self):
        """The middle of the ball and of every dot."""
        clicks = {"ball": [self.pixel(self.ball, self.settings.ball.radius)]}
        for robot in self.robots:
            for dot in load_plates("dots").shapes(robot.id):
                if isinstance(dot, Disc):
                    place = robot.position + dot.centre.rotated(robot.heading)
                    pixel = self.pixel(place, self.settings.plates.height)
                    clicks.setdefault(dot.colour, []).append(pixel)
        return clicks

    def found_by(self, detector, image):
        """The names of whatever the detector finds within 15 mm and 10 degrees."""
        seen = detector.detect(Frame(image, 0.0, 0))
        names = {
            str(robot.id)
            for robot in self.robots
            for other in seen.robots
            if other.id == robot.id
            and math.dist(other.position, robot.position) < 0.015
            and math.cos(other.heading - robot.heading) > math.cos(math.radians(10))
        }
        if seen.ball and math.dist(seen.ball.position, self.ball) < 0.015:
            names.add("ball")
        return names
