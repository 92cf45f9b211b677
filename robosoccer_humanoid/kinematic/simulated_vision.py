"""Simulated percepts of the two head cameras: what is in view, with noise, misses and false ones.

Errors are made in angles, as a camera's are, so they grow with the square of the distance. The
sway of the head moves everything in one picture alike, and each neck is a little out of true.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from random import Random

from robosoccer_core.geometry import Vec
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition import cameras, field
from robosoccer_humanoid.cognition.interface import HeadAngles, Percepts

_HEIGHT = cameras.NECK_HEIGHT + cameras.TOP.up
_NECK_ERROR = math.radians(0.3)
_SWAY = math.radians(0.5)  # in pitch, and twice that in yaw
_PIXEL_ERROR = math.radians(0.15)
_MIN_DIP, _MIN_REPORTED_DIP = 0.01, 0.03  # rad below the horizon, of a ray that meets the ground
_DETECTION_RATE = 0.85
_FALSE_RATE, _FALSE_MIN_RANGE = 0.02, 0.3  # of each kind in a picture, and m
_ROBOT_HALF_WIDTH = 0.1  # m of the view that it blocks
_ROBOT_DEPTH = 0.05  # m by which it must be in front
_MIN_LINE_LENGTH = 0.2  # m
_BALL_RANGE, _POST_RANGE, _LINE_RANGE, _MARK_RANGE, _CIRCLE_RANGE = 5.0, 6.0, 3.0, 2.5, 2.0  # m

_POSTS, _CORNERS, _SPOTS = (
    [complex(*point) for point in points] for points in (field.POSTS, field.CORNERS, field.SPOTS)
)
_RIM = [complex(*Vec.polar(i * math.tau / 12, field.CIRCLE_RADIUS)) for i in range(13)]
_LINES = [(complex(*start), complex(*end)) for start, end in field.LINES]
_CHORDS = list(itertools.pairwise(_RIM))  # which a line finder takes for short lines


class _Footprint:
    """The ground in one camera's picture. Points are complex, with the head looking along x."""

    def __init__(self, camera: cameras.HeadCamera, head_pitch: float) -> None:
        height, pitch = cameras.NECK_HEIGHT + camera.up, camera.pitch + head_pitch
        upper, lower = (pitch + side * cameras.VERTICAL_VIEW / 2 for side in (-1, 1))
        spread = math.tan(cameras.HORIZONTAL_VIEW / 2)
        self.near = camera.forward + height / math.tan(lower)
        self.far = camera.forward + height / math.tan(upper) if upper > _MIN_DIP else math.inf
        self.widening = spread * math.cos(pitch)
        self.half_width = spread * height * math.sin(pitch) - self.widening * camera.forward

    def contains(self, point: complex) -> bool:
        x = point.real
        return self.near < x < self.far and abs(point.imag) < self.half_width + self.widening * x

    def clip(self, start: complex, end: complex) -> tuple[complex, complex] | None:
        first, last = 0.0, 1.0
        for before, after in zip(self._margins(start), self._margins(end), strict=True):
            if before < 0 and after < 0:
                return None
            if before < 0:
                first = max(first, before / (before - after))
            elif after < 0:
                last = min(last, before / (before - after))
        way = end - start
        long_enough = abs(way) * (last - first) > _MIN_LINE_LENGTH
        return (start + way * first, start + way * last) if long_enough else None

    def _margins(self, point: complex) -> tuple[float, ...]:
        x, y = point.real, point.imag
        half = self.half_width + self.widening * x
        return x - self.near, min(self.far, _LINE_RANGE) - x, half - y, half + y


class SimulatedVision:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._neck = random.gauss(0.0, _NECK_ERROR), random.gauss(0.0, 2 * _NECK_ERROR)

    def detect(self, pose: Pose2D, head: HeadAngles, ball: Vec, robots: Iterable[Vec]) -> Percepts:
        random = self._random
        self._views = [_Footprint(camera, head.pitch) for camera in (cameras.TOP, cameras.BOTTOM)]
        self._origin = complex(*pose.position)
        self._turn = complex(*Vec.polar(-pose.heading - head.yaw))
        self._pitch = self._neck[0] + random.gauss(0.0, _SWAY)
        self._yaw = head.yaw + self._neck[1] + random.gauss(0.0, 2 * _SWAY)
        others = [complex(*robot) for robot in robots]
        self._occluders = [robot for robot in self._from_head(others) if robot.real > 0]
        balls = self._points([complex(*ball)], _BALL_RANGE)
        spots = self._points(_SPOTS, _MARK_RANGE)
        return Percepts(
            balls[-1] if balls else None,
            self._points(_POSTS, _POST_RANGE),
            self._lines(),
            self._points(_CORNERS, _MARK_RANGE),
            spots[-1] if spots else None,
            self._points(others, _MARK_RANGE),
        )

    def _from_head(self, points: Sequence[complex]) -> list[complex]:
        return [(point - self._origin) * self._turn for point in points]

    def _points(self, points: Sequence[complex], reach: float) -> tuple[Vec, ...]:
        top, bottom = self._views
        seen = [
            point
            for point in self._from_head(points)
            if abs(point) < reach
            and (top.contains(point) or bottom.contains(point))
            and self._random.random() < _DETECTION_RATE
            and not self._occluded(point)
        ]
        if self._random.random() < _FALSE_RATE:
            seen.append(self._false_point(reach))
        return tuple(map(self._with_noise, seen))

    def _lines(self) -> tuple[tuple[Vec, Vec], ...]:
        pieces = []
        for start, end in _LINES + _CHORDS if abs(self._origin) < _CIRCLE_RANGE else _LINES:
            start, end = (start - self._origin) * self._turn, (end - self._origin) * self._turn
            if (start.real > 0 or end.real > 0) and min(start.real, end.real) < _LINE_RANGE:
                piece = self._views[0].clip(start, end) or self._views[1].clip(start, end)
                if piece and self._random.random() < _DETECTION_RATE:
                    pieces.append(piece)
        if self._random.random() < _FALSE_RATE:
            pieces.append((self._false_point(_LINE_RANGE), self._false_point(_LINE_RANGE)))
        return tuple((self._with_noise(start), self._with_noise(end)) for start, end in pieces)

    def _occluded(self, point: complex) -> bool:
        distance = abs(point)
        along = (robot * distance / point for robot in self._occluders)
        return any(
            0 < at.real < distance - _ROBOT_DEPTH and abs(at.imag) < _ROBOT_HALF_WIDTH
            for at in along
        )

    def _false_point(self, reach: float) -> complex:
        bearing = self._random.uniform(-0.5, 0.5) * cameras.HORIZONTAL_VIEW
        return complex(*Vec.polar(bearing, self._random.uniform(_FALSE_MIN_RANGE, reach)))

    def _with_noise(self, point: complex) -> Vec:
        gauss = self._random.gauss
        down = math.atan2(_HEIGHT, abs(point)) + self._pitch + gauss(0.0, _PIXEL_ERROR)
        bearing = math.atan2(point.imag, point.real) + self._yaw + gauss(0.0, _PIXEL_ERROR)
        return Vec.polar(bearing, _HEIGHT / math.tan(max(down, _MIN_REPORTED_DIP)))
