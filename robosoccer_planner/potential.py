"""Potential fields made of charges. A positive charge repels a robot and a negative one attracts.

Charges are blurred, so that a field is finite and smooth on the charges themselves.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from robosoccer_core.geometry import Vec
from robosoccer_core.settings.game import Pitch

_BLUR = 0.05  # m, the radius over which a charge is blurred
_STEP = 0.16  # m, of the gradient descent
_STEPS = 7

_Force = tuple[float, float]


class Source(Protocol):
    """A charge of any shape."""

    def potential(self, x: float, y: float) -> float: ...

    def force(self, x: float, y: float) -> _Force:
        """Returns the negative gradient of the potential."""


class PointCharge(NamedTuple):
    at: Vec
    charge: float
    reach: float = math.inf  # m, beyond which it is not felt

    def potential(self, x: float, y: float) -> float:
        distance = math.hypot(x - self.at.x, y - self.at.y, _BLUR)
        return self.charge * max(1 / distance - 1 / self.reach, 0.0)

    def force(self, x: float, y: float) -> _Force:
        (at_x, at_y), charge, reach = self
        distance = math.hypot(x - at_x, y - at_y, _BLUR)
        scale = charge / distance**3 if distance < reach else 0.0
        return (x - at_x) * scale, (y - at_y) * scale


class FiniteLine(NamedTuple):
    start: Vec
    end: Vec
    charge: float  # for each metre

    def potential(self, x: float, y: float) -> float:
        start, end, charge = self
        length = math.dist(start, end)
        both = sum(math.hypot(x - tip.x, y - tip.y, _BLUR) for tip in (start, end))
        return charge * math.log((both + length) / (both - length))

    def force(self, x: float, y: float) -> _Force:
        (x0, y0), (x1, y1), charge = self
        length = math.hypot(x1 - x0, y1 - y0)
        first, second = math.hypot(x - x0, y - y0, _BLUR), math.hypot(x - x1, y - y1, _BLUR)
        scale = 2 * charge * length / ((first + second) ** 2 - length**2)
        return (
            scale * ((x - x0) / first + (x - x1) / second),
            scale * ((y - y0) / first + (y - y1) / second),
        )


class InfiniteLine(NamedTuple):
    """Repels a robot on the allowed side, and draws one that has crossed back over."""

    through: Vec
    allowed: Vec  # the unit normal that points to where play is allowed
    charge: float
    reach: float  # m into the allowed side

    def clearance(self, x: float, y: float) -> float:
        """Returns the metres by which a point is on the allowed side."""
        (x0, y0), (nx, ny), _, _ = self
        return (x - x0) * nx + (y - y0) * ny

    def potential(self, x: float, y: float) -> float:
        clearance = min(self.clearance(x, y), self.reach)
        beyond = max(_BLUR - clearance, 0.0)
        return self.charge * (math.log(self.reach / max(clearance, _BLUR)) + beyond / _BLUR)

    def force(self, x: float, y: float) -> _Force:
        (x0, y0), (nx, ny), charge, reach = self
        clearance = (x - x0) * nx + (y - y0) * ny
        scale = charge / max(clearance, _BLUR) if clearance < reach else 0.0
        return nx * scale, ny * scale


class ForbiddenArea(NamedTuple):
    """The region behind all of `edges`. Only the edge that is the best way out acts."""

    edges: tuple[InfiniteLine, ...]

    def potential(self, x: float, y: float) -> float:
        return self._nearest_edge(x, y).potential(x, y)

    def force(self, x: float, y: float) -> _Force:
        return self._nearest_edge(x, y).force(x, y)

    def _nearest_edge(self, x: float, y: float) -> InfiniteLine:
        return max(self.edges, key=lambda edge: edge.clearance(x, y))


def shadow(light: Vec, blocker: Vec, length: float, charge: float) -> FiniteLine:
    """Returns the line behind `blocker` from which `light` cannot be seen."""
    return FiniteLine(blocker, blocker + (blocker - light).unit() * length, charge)


def downhill(field: Sequence[Source], start: Vec) -> Vec:
    """Returns where gradient descent leads from `start`: a metre on, or a nearer minimum."""
    x, y = start
    step, last_x, last_y = _STEP, 0.0, 0.0
    for _ in range(_STEPS):
        force_x = force_y = 0.0
        for source in field:
            push_x, push_y = source.force(x, y)
            force_x += push_x
            force_y += push_y
        size = math.hypot(force_x, force_y)
        if not size:
            break
        if force_x * last_x + force_y * last_y < 0:  # it has stepped over the minimum
            step /= 2
        x, y = x + step * force_x / size, y + step * force_y / size
        last_x, last_y = force_x, force_y
    return Vec(x, y)


def sample(field: Sequence[Source], pitch: Pitch, columns: int, rows: int) -> list[list[float]]:
    """Returns the potential at the middle of each cell, as rows from -y of cells from -x."""
    xs = [pitch.length * ((column + 1 / 2) / columns - 1 / 2) for column in range(columns)]
    ys = [pitch.width * ((row + 1 / 2) / rows - 1 / 2) for row in range(rows)]
    return [[sum(source.potential(x, y) for source in field) for x in xs] for y in ys]
