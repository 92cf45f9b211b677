"""Sprites of the ball, a robot's body and its plate, painted once."""

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.camera_model import Points
from robosoccer_core.frame import Image
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Disc, PlatePattern
from robosoccer_core.settings.robots import Chassis
from robosoccer_sim.canvas import Canvas

ANCHORS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * 0.04
"""Points about a sprite's centre, m. Where they appear says how to draw the rest of it."""

BODY_COLOUR = (30, 30, 32)

_OVERSAMPLING = 2
_LENS_BLUR = 0.45  # px, one standard deviation
_SHADOW_WIDTH = 0.024  # m
_OPAQUE = 255


class Sprite:
    def __init__(self, canvas: Canvas) -> None:
        """`canvas` has an opacity channel, by which its colours are already multiplied."""
        self._image = cv2.GaussianBlur(canvas.image, (0, 0), _LENS_BLUR * _OVERSAMPLING)
        self._fit_affine = np.linalg.pinv(np.c_[canvas.to_pixels(ANCHORS), np.ones(len(ANCHORS))])
        left, top, width, height = cv2.boundingRect(np.ascontiguousarray(self._image[..., 3]))
        columns, rows = (left - 1, left + width), (top - 1, top + height)
        self._corners = np.array([(x, y, 1.0) for x in columns for y in rows])

    def draw(self, frame: Image, anchors_px: Points, light: NDArray[np.float32]) -> None:
        """Draws the sprite so that its ANCHORS fall on `anchors_px`, as bright as `light` there."""
        affine = self._fit_affine.dot(anchors_px)
        xs, ys = self._corners.dot(affine).T.tolist()
        left, top = max(int(min(xs)), 0), max(int(min(ys)), 0)
        right, bottom = min(int(max(xs)) + 1, frame.shape[1]), min(int(max(ys)) + 1, frame.shape[0])
        if right <= left or bottom <= top:
            return
        affine[2, 0] -= left
        affine[2, 1] -= top
        placed = cv2.warpAffine(self._image, affine.T, (right - left, bottom - top))
        clear = cv2.cvtColor(cv2.bitwise_not(cv2.extractChannel(placed, 3)), cv2.COLOR_GRAY2BGR)
        patch = frame[top:bottom, left:right]
        behind = cv2.multiply(patch, clear, scale=1 / _OPAQUE)
        gain = float(light[(top + bottom) // 2, (left + right) // 2])
        cv2.addWeighted(cv2.cvtColor(placed, cv2.COLOR_BGRA2BGR), gain, behind, 1, 0, dst=patch)


def ball_sprite(radius: float, scale: float) -> Sprite:
    canvas = _blank(radius + _SHADOW_WIDTH, scale)
    canvas.disc((0, 0), 1.15 * radius, (0, 0, 0, 90), softness=_SHADOW_WIDTH)
    canvas.disc((0, 0), radius, (28, 24, 178, _OPAQUE))
    canvas.disc((0, 0), 0.65 * radius, (42, 40, 238, _OPAQUE), softness=0.7 * radius)
    glint = (-0.2 * radius, 0.2 * radius)
    canvas.disc(glint, 0.16 * radius, (130, 135, 255, _OPAQUE), softness=0.4 * radius)
    return Sprite(canvas)


def plate_sprite(pattern: PlatePattern, robot: RobotId, scale: float) -> Sprite:
    shapes = pattern.shapes(robot)
    canvas = _blank(max(shape.centre.length + max(shape[2:]) for shape in shapes), scale)
    for shape in shapes:
        ink = bytes.fromhex(pattern.inks[shape.colour].removeprefix("#"))[::-1]
        colour = (*pattern.rendered_colours.get(shape.colour, ink), _OPAQUE)
        if isinstance(shape, Disc):
            canvas.disc(shape.centre, shape.radius, colour)
        else:
            half = np.array([shape.length, shape.width]) / 2
            canvas.box(-half + shape.centre, half + shape.centre, colour)
    return Sprite(canvas)


def deck_sprite(chassis: Chassis, scale: float) -> Sprite:
    """Returns the top of a body, with its kicker and studs."""
    radius, front = chassis.radius, min(chassis.front, chassis.radius)
    canvas = _blank(radius, scale)
    canvas.polygon(0.95 * np.array(chassis.outline()), (50, 50, 53, _OPAQUE))
    metal = (150, 150, 152, _OPAQUE)
    canvas.box((0.85 * front, -0.45 * radius), (0.97 * front, 0.45 * radius), metal)
    for angle in np.radians([75, 105, 165, 195, 255, 285]):
        canvas.disc(0.84 * radius * np.array([np.cos(angle), np.sin(angle)]), 0.06 * radius, metal)
    return Sprite(canvas)


def _blank(reach: float, scale: float) -> Canvas:
    room_for_blur = 4 * _LENS_BLUR / scale
    return Canvas(reach + room_for_blur, _OVERSAMPLING * scale, channels=4)
