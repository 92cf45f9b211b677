"""A frame with what the detector made of it drawn on top."""

from collections.abc import Iterable

import cv2
import numpy as np

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.detections import Detections, Rejected
from robosoccer_core.frame import Image
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team
from robosoccer_core.pitch import outline
from robosoccer_core.settings import Settings

Colour = tuple[int, int, int]  # blue, green, red

_TEAMS = {Team.BLUE: (255, 170, 60), Team.YELLOW: (40, 230, 255)}
_BALL = (90, 90, 255)
_OUTLINE = (255, 255, 0)
_REJECTED = (220, 220, 220)
_ROBOT_RING, _REJECTED_RING = 0.125, 0.015  # m
_POINTS_A_WALL = 20  # the lens bends it
_LINE_HEIGHT, _FONT_SCALE, _USUAL_ROWS = 13, 0.36, 480  # px of text, in a picture of so many rows
_FRACTION_BITS = 4  # OpenCV draws at sub-pixel places given as fixed point


def draw_overlay(
    image: Image,
    detections: Detections,
    camera: CameraModel,
    settings: Settings,
    rejected: Iterable[Rejected] = (),
) -> Image:
    """Returns a copy of the image with the pitch, robots, ball, and each rejection's reason."""
    pen = _Pen(image.copy())
    corners = outline(settings.pitch)
    walls = np.linspace(corners[:-1], corners[1:], _POINTS_A_WALL, axis=1)
    pen.line(camera.to_pixels(walls), _OUTLINE)
    scale = float(np.linalg.norm(np.diff(camera.to_pixels([(-0.5, 0), (0.5, 0)]), axis=0)))

    # Candidates crowd round robots, so each gets a number, and its reason goes in a list.
    for number, candidate in enumerate(rejected, start=1):
        pen.ring(candidate.pixel, _REJECTED_RING * scale, _REJECTED)
        pen.label(candidate.pixel, _REJECTED_RING * scale, str(number), _REJECTED)
        pen.note(f"{number}  no {candidate.kind}: {candidate.reason}", _REJECTED)
    for robot in detections.robots:
        colour, radius = _TEAMS[robot.id.team], _ROBOT_RING * scale
        pen.ring(robot.pixel, radius, colour)
        nose = robot.pixel + Vec.polar(-robot.image_heading, 1.5 * radius)
        pen.line(np.array([robot.pixel, nose]), colour)
        pen.label(robot.pixel, radius, f"{robot.id} {robot.confidence:.2f}", colour)
    if ball := detections.ball:
        radius = 2 * settings.ball.radius * scale
        pen.ring(ball.pixel, radius, _BALL)
        pen.label(ball.pixel, radius, f"ball {ball.confidence:.2f}", _BALL)
    return pen.image


class _Pen:
    """Draws in proportion to the picture's size."""

    def __init__(self, image: Image) -> None:
        self.image = image
        self._size = image.shape[0] / _USUAL_ROWS
        self._width = max(1, round(self._size))
        self._notes = 0

    def line(self, pixels: np.ndarray, colour: Colour) -> None:
        fixed = np.round(pixels * 2**_FRACTION_BITS).astype(np.int32)
        cv2.polylines(self.image, [fixed], False, colour, self._width, cv2.LINE_AA, _FRACTION_BITS)

    def ring(self, centre: Vec, radius: float, colour: Colour) -> None:
        angles = np.linspace(0, 2 * np.pi, 33)
        self.line(np.column_stack([np.cos(angles), np.sin(angles)]) * radius + centre, colour)

    def note(self, text: str, colour: Colour) -> None:
        """Adds a line to the list at the top left."""
        self.label(Vec(0, self._notes * _LINE_HEIGHT * self._size), 0, text, colour)
        self._notes += 1

    def label(self, centre: Vec, radius: float, text: str, colour: Colour) -> None:
        """Writes under a ring, or as near to there as the picture allows."""
        font, size = cv2.FONT_HERSHEY_SIMPLEX, _FONT_SCALE * self._size
        (width, height), below = cv2.getTextSize(text, font, size, self._width)
        rows, columns = self.image.shape[:2]
        x = max(0, min(round(centre.x - width / 2), columns - width))
        y = max(height, min(round(centre.y + radius) + height + below, rows - below))
        self.image[y - height : y + below, x : x + width] //= 3
        cv2.putText(self.image, text, (x, y), font, size, colour, self._width, cv2.LINE_AA)
