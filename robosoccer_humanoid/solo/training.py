"""Trains the colour table on rendered pictures, whose pixels the renderer labels."""

import math
from collections.abc import Iterator
from contextlib import closing
from random import Random

import cv2
import numpy as np

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.settings.humanoid import Gait
from robosoccer_humanoid.cognition import field
from robosoccer_humanoid.description import HEAD
from robosoccer_humanoid.pose import FlatPose
from robosoccer_humanoid.simulation import SimulatedBody
from robosoccer_humanoid.solo.cameras import SIZES, RenderedCameras
from robosoccer_humanoid.solo.scene import PAINTS, scenery
from robosoccer_humanoid.vision import yuyv
from robosoccer_humanoid.vision.colours import NAMES
from robosoccer_humanoid.walk import Walk
from robosoccer_vision.calibration.colour_table import ColourTable

ROBOTS = ((Vec(3.0, 1.0), "pink"), (Vec(2.5, -1.2), "blue"))

_SAMPLES = 12  # of each colour in a picture
_X, _Y = (-0.5, 3.8), (-2.5, 2.5)  # m: the ranges of the random poses
_HEADING, _YAW, _PITCH = (-1.0, 1.0), (-0.5, 0.5), (0.15, 0.35)  # rad; the first from the goal
_BALL_BEARING, _BALL_DISTANCE = (-0.4, 0.4), (0.25, 4.0)  # rad from the head, and m


def new_body() -> SimulatedBody:
    """Returns a robot to be posed on a field that has every colour."""
    return SimulatedBody(Walk(Gait()).posture(), scenery=scenery(ROBOTS))


def place(body: SimulatedBody, at: FlatPose, ball: Vec, yaw: float, pitch: float) -> None:
    angles = Walk(Gait()).posture()
    angles[HEAD] = yaw, pitch
    body.place_ball(ball)
    body.place(angles, at)


def random_poses(body: SimulatedBody, seed: int, poses: int) -> Iterator[None]:
    """Poses the robot at random in the half with the others, and the ball ahead of it."""
    uniform = Random(seed).uniform
    for _ in range(poses):
        at = FlatPose(uniform(*_X), uniform(*_Y))
        at = at._replace(heading=(field.THEIR_GOAL - at.position).angle + uniform(*_HEADING))
        yaw, reach = uniform(*_YAW), math.exp(uniform(*map(math.log, _BALL_DISTANCE)))
        x, y = at.position + Vec.polar(at.heading + yaw + uniform(*_BALL_BEARING), reach)
        ball = Vec(min(x, field.HALF_LENGTH), clamp(y, -field.HALF_WIDTH, field.HALF_WIDTH))
        place(body, at, ball, yaw, uniform(*_PITCH))
        yield


def train(seed: int = 0, poses: int = 40) -> ColourTable:
    body, random = new_body(), np.random.default_rng(seed)
    paints = PAINTS | {
        "orange": body.model.geom("ball").rgba,
        "green": body.model.geom("ground").rgba,
    }
    shapes_of = {
        name: np.flatnonzero(np.isclose(body.model.geom_rgba[:, :3], paints[name][:3]).all(axis=1))
        for name in NAMES
    }
    samples: dict[str, list[list[int]]] = {name: [] for name in NAMES}
    with closing(RenderedCameras(body, seed)) as cameras:
        for _ in random_poses(body, seed, poses):
            cameras.randomise_lighting()
            for camera in SIZES:
                picture = yuyv.to_bgr(yuyv.from_bgr(cameras.picture(camera)))
                shapes = cameras.segmentation(camera)
                for name, numbers in shapes_of.items():
                    mask = np.isin(shapes, numbers).view(np.uint8)
                    inside = picture[cv2.erode(mask, np.ones((3, 3), np.uint8)) > 0]
                    if len(inside):
                        samples[name] += random.choice(inside, _SAMPLES).tolist()
    # From dark to light, so that each mixture starts with its Gaussians apart.
    return ColourTable.train({name: sorted(rows, key=sum) for name, rows in samples.items()})
