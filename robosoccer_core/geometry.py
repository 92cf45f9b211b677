"""Plane geometry in metres and radians, counter-clockwise positive."""

from __future__ import annotations

import math
from typing import NamedTuple

# Skips NamedTuple's Python-level constructor, which doubles the cost of every operation.
_new = tuple.__new__


class Vec(NamedTuple):
    """A point or a direction."""

    x: float = 0.0
    y: float = 0.0

    @staticmethod
    def polar(angle: float, length: float = 1.0) -> Vec:
        return _new(Vec, (length * math.cos(angle), length * math.sin(angle)))

    def __add__(self, other: Vec) -> Vec:  # type: ignore[override]
        return _new(Vec, (self.x + other.x, self.y + other.y))

    def __sub__(self, other: Vec) -> Vec:
        return _new(Vec, (self.x - other.x, self.y - other.y))

    def __mul__(self, factor: float) -> Vec:  # type: ignore[override]
        return _new(Vec, (self.x * factor, self.y * factor))

    def __rmul__(self, factor: float) -> Vec:  # type: ignore[override]
        return self * factor

    def __truediv__(self, divisor: float) -> Vec:
        return _new(Vec, (self.x / divisor, self.y / divisor))

    def __neg__(self) -> Vec:
        return _new(Vec, (-self.x, -self.y))

    @property
    def length(self) -> float:
        return math.hypot(self.x, self.y)

    @property
    def angle(self) -> float:
        return math.atan2(self.y, self.x)

    def distance(self, other: Vec) -> float:
        return math.dist(self, other)

    def dot(self, other: Vec) -> float:
        return self.x * other.x + self.y * other.y

    def cross(self, other: Vec) -> float:
        """Returns the cross product, positive when `other` points to the left of this vector."""
        return self.x * other.y - self.y * other.x

    def unit(self) -> Vec:
        """Returns the same direction at length 1. The zero vector stays zero."""
        length = math.hypot(self.x, self.y)
        return _new(Vec, (self.x / length, self.y / length)) if length else self

    def left(self) -> Vec:
        """Returns this vector turned a quarter turn counter-clockwise."""
        return _new(Vec, (-self.y, self.x))

    def rotated(self, angle: float) -> Vec:
        cos, sin = math.cos(angle), math.sin(angle)
        return _new(Vec, (self.x * cos - self.y * sin, self.x * sin + self.y * cos))

    def limited(self, longest: float) -> Vec:
        """Returns the same direction, no longer than `longest`."""
        length = math.hypot(self.x, self.y)
        return self * (longest / length) if length > longest else self


ZERO = Vec(0.0, 0.0)


def wrap_angle(angle: float) -> float:
    """Returns the same direction, from -pi to pi rad."""
    return math.remainder(angle, math.tau)


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


def nearest_on_segment(point: Vec, start: Vec, end: Vec) -> Vec:
    dx, dy = end.x - start.x, end.y - start.y
    squared = dx * dx + dy * dy
    if not squared:
        return start
    share = clamp(((point.x - start.x) * dx + (point.y - start.y) * dy) / squared, 0.0, 1.0)
    return _new(Vec, (start.x + share * dx, start.y + share * dy))


def distance_to_segment(point: Vec, start: Vec, end: Vec) -> float:
    return math.dist(point, nearest_on_segment(point, start, end))
