"""Rendered scenes, and what the detector makes of them."""

import math
from functools import cache

from robosoccer_core.frame import Frame
from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.identity import RobotId
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.calibration.automatic import find_pitch
from robosoccer_vision.detector import Detector

_TWO_DEGREES = math.radians(2)


def robot(name, x, y, degrees=0.0):
    return Robot(RobotId.parse(name), Vec(x, y), math.radians(degrees))


def scene(ball=None, *robots):
    return World(0.0, 0, Ball(Vec(*ball)) if ball else None, robots)


@cache
def _calibrated(game):
    settings = load_settings(game)
    renderer = Renderer(settings)
    return settings, find_pitch(renderer.render(scene()), settings)


class Rig:
    """A simulated camera, and a detector that was calibrated automatically from it."""

    def __init__(self, game, changes=None, *, stills=False):
        settings, camera = _calibrated(game)
        self.settings = settings.changed(changes or {})
        self.renderer = Renderer(self.settings)
        self.detector = Detector(self.settings, camera, stills=stills)

    def see(self, world, retouch=lambda image: image):
        return self.detector.detect(Frame(retouch(self.renderer.render(world)), 0.0, 0))

    def pixel(self, x, y):
        return tuple(round(value) for value in self.renderer.camera.to_pixels([(x, y)])[0])

    def reasons_near(self, x, y):
        near = (r for r in self.detector.rejected if math.dist(r.pixel, self.pixel(x, y)) < 20)
        return [rejected.reason for rejected in near]


def mistakes(
    seen, truth, *, ball_error=0.005, robot_error=0.005, heading_error=_TWO_DEGREES, identities=2
):
    """All that is missed, invented, or further out than these metres and radians."""
    wrong, spare = [], list(seen.robots)
    for real in truth.robots:
        for found in spare:
            if (
                found.id == (real.id.team, real.id.number % identities)
                and math.dist(found.position, real.position) < robot_error
                and abs(wrap_angle(found.heading - real.heading)) < heading_error
            ):
                spare.remove(found)
                break
        else:
            wrong.append(f"missed {real}")
    if bool(seen.ball) != bool(truth.ball) or (
        truth.ball and math.dist(seen.ball.position, truth.ball.position) > ball_error
    ):
        wrong.append(f"saw {seen.ball} for {truth.ball}")
    return wrong + [f"invented {found}" for found in spare]
