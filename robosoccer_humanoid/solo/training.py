"""Trains the colour table on rendered pictures, whose pixels the renderer labels."""

import math
from collections.abc import Iterator
from contextlib import closing
from random import Random

import cv2
import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_core.settings.humanoid import Gait
from robosoccer_humanoid.description import HEAD
from robosoccer_humanoid.mind import field
from robosoccer_humanoid.pose import Pose
from robosoccer_humanoid.simulation import SimulatedBody
from robosoccer_humanoid.solo.cameras import SIZES, Cameras
from robosoccer_humanoid.solo.scene import PAINTS, scenery
from robosoccer_humanoid.vision import yuyv
from robosoccer_humanoid.vision.colours import NAMES
from robosoccer_humanoid.walk import Walk
from robosoccer_vision.calibration.colour_table import ColourTable

ROBOTS = ((Vec(3.0, 1.0), "pink"), (Vec(2.5, -1.2), "blue"))

_SAMPLES = 12  # of each colour in a picture


def stage() -> SimulatedBody:
    """A robot to be posed on a field that has every colour."""
    return SimulatedBody(Walk(Gait()).posture(), scenery=scenery(ROBOTS))


def pose(body: SimulatedBody, at: Pose, ball: Vec, yaw: float = 0.0, pitch: float = 0.25) -> None:
    angles = Walk(Gait()).posture()
    angles[HEAD] = yaw, pitch
    body.place_ball(ball)
    body.place(angles, at)


def tour(body: SimulatedBody, seed: int, stops: int) -> Iterator[None]:
    """Poses the robot at random in the half with the others, and the ball ahead of it."""
    uniform = Random(seed).uniform
    for _ in range(stops):
        at = Pose(uniform(-0.5, 3.8), uniform(-2.5, 2.5))
        at = at._replace(heading=(field.THEIR_GOAL - at.position).angle + uniform(-1.0, 1.0))
        yaw, reach = uniform(-0.5, 0.5), math.exp(uniform(math.log(0.25), math.log(4.0)))
        ball = at.position + Vec.polar(at.heading + yaw + uniform(-0.4, 0.4), reach)
        ball = Vec(min(ball.x, field.HALF_LENGTH), max(-3.0, min(ball.y, 3.0)))
        pose(body, at, ball, yaw, uniform(0.15, 0.35))
        yield


def train(seed: int = 0, stops: int = 40) -> ColourTable:
    body, random = stage(), np.random.default_rng(seed)
    paints = PAINTS | {
        "orange": body.model.geom("ball").rgba,
        "green": body.model.geom("ground").rgba,
    }
    shapes_of = {
        name: np.flatnonzero(np.isclose(body.model.geom_rgba[:, :3], paints[name][:3]).all(axis=1))
        for name in NAMES
    }
    samples: dict[str, list[list[int]]] = {name: [] for name in NAMES}
    with closing(Cameras(body, seed)) as cameras:
        for _ in tour(body, seed, stops):
            cameras.change_hall()
            for camera in SIZES:
                picture = yuyv.to_bgr(yuyv.from_bgr(cameras.picture(camera)))
                shapes = cameras.shapes(camera)
                for name, numbers in shapes_of.items():
                    mask = np.isin(shapes, numbers).view(np.uint8)
                    inside = picture[cv2.erode(mask, np.ones((3, 3), np.uint8)) > 0]
                    if len(inside):
                        samples[name] += random.choice(inside, _SAMPLES).tolist()
    # From dark to light, so that each mixture starts with its Gaussians apart.
    return ColourTable.train({name: sorted(rows, key=sum) for name, rows in samples.items()})
