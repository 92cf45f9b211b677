"""Renders the simulated world as its overhead camera sees it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import CameraModel, Points, pitch_corners
from robosoccer_core.frame import Image
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import Settings
from robosoccer_core.world import Robot, World
from robosoccer_sim import sprites
from robosoccer_sim.canvas import fill_polygon
from robosoccer_sim.scenery import WALL_THICKNESS, paint_scenery
from robosoccer_sim.simulated_detector import DECK_SHARE

_FILL = 0.985  # of the frame, by the pitch with its walls and goals
_SENSOR_SHIFT = (0.006, -0.008)  # of the frame: no lens is mounted dead centre
_K2_PER_K1_SQUARED = 0.8  # over 0.45, so that the picture never folds back on itself
_NOISE_VARIANTS = 1 << 16
_NOISE_ROWS = 60  # that get their noise at once, so that it stays in the processor's cache


class _RobotSprites(NamedTuple):
    points: Points  # the sprites' anchors, then the body's outline
    deck: sprites.Sprite
    plate: sprites.Sprite


class Renderer:
    """Paints the still scene once, and then for each frame only the ball and the robots."""

    def __init__(self, settings: Settings) -> None:
        self.camera = _make_camera(settings)
        self._settings, self._pattern = settings, load_plates(settings.plates.style)
        self._random = np.random.default_rng(settings.simulator.seed)
        self._scale = self.camera.focal[0] / self.camera.position[2]
        self._light = _light(settings)
        scenery = paint_scenery(settings, self.camera, self._random)
        self._background = cv2.multiply(scenery, cv2.merge([self._light] * 3), dtype=cv2.CV_8U)
        self._noise = _noise(scenery[:_NOISE_ROWS].size, settings.rendering.noise, self._random)
        self._ball = sprites.ball_sprite(settings.ball.radius, self._scale)
        self._sprites: dict[RobotId, _RobotSprites] = {}

    def render(self, world: World) -> Image:
        """Returns a new picture, which the caller may keep."""
        frame = np.array(self._background, np.uint8)
        if world.ball:
            anchors = sprites.ANCHORS + world.ball.position
            seen = self.camera.to_pixels(anchors, self._settings.ball.radius)
            self._ball.draw(frame, seen, self._light)
        if world.robots:
            self._draw_robots(frame, world.robots)
        self._add_noise(frame)
        return frame

    def _add_noise(self, frame: Image) -> None:
        brighter, darker = self._noise
        tops = range(0, len(frame), _NOISE_ROWS)
        starts = self._random.integers(_NOISE_VARIANTS, size=len(tops)).tolist()
        for top, start in zip(tops, starts, strict=True):
            band = frame[top : top + _NOISE_ROWS]
            cv2.add(band, brighter[start : start + band.size].reshape(band.shape), dst=band)
            cv2.subtract(band, darker[start : start + band.size].reshape(band.shape), dst=band)

    def _draw_robots(self, frame: Image, robots: Sequence[Robot]) -> None:
        parts = [self._sprites_of(robot.id) for robot in robots]
        shapes = _in_pitch_frame(np.array([part.points for part in parts]), robots)
        top, anchors = self._settings.plates.height, len(sprites.ANCHORS)
        feet, decks, plates = (
            self.camera.to_pixels(shapes, height).reshape(shapes.shape)
            for height in (0.0, DECK_SHARE * top, top)
        )
        bodies = np.concatenate([feet[:, anchors:], decks[:, anchors:]], axis=1, dtype=np.float32)
        for part, body, deck in zip(parts, bodies, decks, strict=True):
            fill_polygon(frame, np.asarray(cv2.convexHull(body)), sprites.BODY_COLOUR)
            part.deck.draw(frame, deck[:anchors], self._light)
        for part, plate in zip(parts, plates, strict=True):
            part.plate.draw(frame, plate[:anchors], self._light)

    def _sprites_of(self, robot: RobotId) -> _RobotSprites:
        if robot not in self._sprites:
            chassis = self._settings.chassis(robot)
            self._sprites[robot] = _RobotSprites(
                np.vstack([sprites.ANCHORS, chassis.outline()]),
                sprites.deck_sprite(chassis, self._scale),
                sprites.plate_sprite(self._pattern, robot, self._scale),
            )
        return self._sprites[robot]


def _in_pitch_frame(shapes: Points, robots: Sequence[Robot]) -> Points:
    """Returns each robot's points, moved from its own frame to the pitch's."""
    turns = np.exp([[1j * robot.heading] for robot in robots])
    places = np.array([[complex(*robot.position)] for robot in robots])
    return (shapes.view(complex)[..., 0] * turns + places).view(float).reshape(shapes.shape)


def _make_camera(settings: Settings) -> CameraModel:
    """Returns a camera with the flaws asked for, zoomed in until the pitch just fits."""
    rendering, pitch, height = settings.rendering, settings.pitch, settings.camera.mount_height
    position = (0.6 * rendering.offset, 0.8 * rendering.offset, height)
    turn = np.array([0.8 * rendering.tilt, 0.6 * rendering.tilt, rendering.roll])
    rotation = cv2.Rodrigues(turn)[0] @ np.diag([1.0, -1.0, -1.0])
    homography = np.c_[rotation[:, :2], -rotation @ position]
    k1 = -rendering.distortion * (2 * height / math.hypot(pitch.length, pitch.width)) ** 2
    unzoomed = CameraModel(
        size=(settings.camera.width, settings.camera.height),
        focal=(1.0, 1.0),
        centre=(0.0, 0.0),
        distortion=(k1, _K2_PER_K1_SQUARED * k1**2, 0.0, 0.0, 0.0),
        homography=tuple((homography / homography[2, 2]).ravel().tolist()),
        position=position,
    )

    corners, wall_height = pitch_corners(pitch), pitch.game.look.wall_height
    corners += np.sign(corners) * WALL_THICKNESS
    rim = np.linspace(corners, np.roll(corners, 1, axis=0), 9)
    goals = np.sign(corners) * (pitch.length / 2 + pitch.goal_depth, pitch.goal_width / 2)
    in_view = np.vstack(
        [
            unzoomed.to_pixels(rim, max(wall_height, settings.plates.height)),
            unzoomed.to_pixels(np.vstack([goals, goals * (1, 0)]), wall_height),
        ]
    )
    size = np.array(unzoomed.size)
    centre = (size - 1) / 2 + size * _SENSOR_SHIFT
    room = np.where(in_view > 0, size - 1 - centre, centre)
    focal = _FILL / float(np.max(np.abs(in_view) / room))
    zoomed = replace(unzoomed, focal=(focal, focal), centre=(float(centre[0]), float(centre[1])))
    return zoomed.with_mirror(settings.camera.mirrored)


def _light(settings: Settings) -> NDArray[np.float32]:
    """Returns the gain at each pixel."""
    camera, rendering = settings.camera, settings.rendering
    x, y = (np.linspace(-1, 1, count, dtype=np.float32) for count in (camera.width, camera.height))
    return np.float32(rendering.brightness) * (
        1 - rendering.vignetting / 2 * (x**2 + y[:, None] ** 2)
    )


def _noise(count: int, deviation: float, random: np.random.Generator) -> list[NDArray[np.uint8]]:
    """Returns levels to add and to subtract. A band reads `count` from a random start."""
    levels = np.rint(random.normal(0, deviation, _NOISE_VARIANTS)).clip(-127, 127).astype(np.int8)
    picks = random.integers(_NOISE_VARIANTS, size=count + _NOISE_VARIANTS, dtype=np.uint16)
    noise = levels[picks]
    return [part.clip(0).astype(np.uint8) for part in (noise, -noise)]
