"""The ball: an orange region that passes every check."""

import math

import cv2
import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.mind.field import BALL_RADIUS
from robosoccer_humanoid.vision.colours import Box, Colour, Labels, Mask
from robosoccer_humanoid.vision.view import View

_CANDIDATES = 5
_LEAST_AREA = 4  # labels
_MOST_PINK = 4  # labels, and one more for every ten of the ball's
_MOST_AXIS_RATIO = 2.0  # twice that where the picture's edge cuts it
_HIGHEST = 0.25  # m
_SIZES = (0.5, 1.5)  # of the radius that its distance calls for
_LEAST_CARPET = 0.2  # of its surroundings


def find_ball(labels: Labels, view: View) -> tuple[Vec | None, list[str]]:
    """The largest candidate that passes, and the check that each larger one failed."""
    refusals: list[str] = []
    for box, mask in labels.regions(Colour.ORANGE, _CANDIDATES):
        moments = cv2.moments(mask.view(np.uint8), binaryImage=True)
        centre = np.array((moments["m10"], moments["m01"])) / moments["m00"]
        centre += (box[1].start, box[0].start)
        depth = float(view.depth(centre, BALL_RADIUS))
        radius = math.sqrt(moments["m00"] / math.pi)
        depth_by_size = view.focal * BALL_RADIUS / radius
        near = labels.around(box, 2 + round(radius / 2))
        checks = {
            "area": moments["m00"] >= _LEAST_AREA,
            "pink": near[Colour.PINK] <= _MOST_PINK + moments["m00"] / 10,
            "axis ratio": _axis_ratio(moments) < _MOST_AXIS_RATIO * (1 + labels.is_cut(box)),
            "height": view.position[2] + depth_by_size * view.rays(centre)[2] < _HIGHEST,
            "size": _SIZES[0] < depth / depth_by_size < _SIZES[1],
            "carpet": _is_on_carpet(labels, box, mask),
        }
        if all(checks.values()):
            return Vec(*view.ground(centre, BALL_RADIUS).tolist()), refusals
        refusals.append(next(name for name, passed in checks.items() if not passed))
    return None, refusals


def _axis_ratio(moments: dict[str, float]) -> float:
    xx, xy, yy = (moments[name] / moments["m00"] for name in ("mu20", "mu11", "mu02"))
    middle = (xx + yy) / 2 + 1 / 12  # a label is a square, and not a point
    apart = math.hypot((xx - yy) / 2, xy)
    return math.sqrt((middle + apart) / (middle - apart))


def _is_on_carpet(labels: Labels, box: Box, mask: Mask) -> bool:
    near = labels.around(box, 2 + max(mask.shape) // 2)
    return bool(near[Colour.GREEN] > _LEAST_CARPET * (near.sum() - mask.sum()))
