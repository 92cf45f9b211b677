"""The ball: an orange region that passes every check."""

import math

import cv2
import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.cognition.field import BALL_RADIUS
from robosoccer_humanoid.vision.colours import Box, Colour, Labels, Mask
from robosoccer_humanoid.vision.view import PinholeCamera

_CANDIDATES = 5
_MIN_AREA = 4  # labels
_MAX_PINK, _AREA_PER_PINK = 4, 10  # labels, and one more for so many of the ball's
_MARGIN = 2  # labels round a candidate, besides half its size
_MAX_AXIS_RATIO = 2.0  # twice that where the picture's edge cuts it
_MAX_HEIGHT = 0.25  # m
_SIZES = (0.5, 1.5)  # of the radius that its distance calls for
_MIN_CARPET = 0.2  # of its surroundings


def find_ball(labels: Labels, view: PinholeCamera) -> tuple[Vec | None, list[str]]:
    """Returns the largest candidate that passes, and the check that each larger one failed."""
    rejections: list[str] = []
    for box, mask in labels.regions(Colour.ORANGE, _CANDIDATES):
        moments = cv2.moments(mask.view(np.uint8), binaryImage=True)
        centre = np.array((moments["m10"], moments["m01"])) / moments["m00"]
        centre += (box[1].start, box[0].start)
        depth = float(view.depth(centre, BALL_RADIUS))
        radius = math.sqrt(moments["m00"] / math.pi)
        depth_by_size = view.focal * BALL_RADIUS / radius
        near = labels.around(box, _MARGIN + round(radius / 2))
        checks = {
            "area": moments["m00"] >= _MIN_AREA,
            "pink": near[Colour.PINK] <= _MAX_PINK + moments["m00"] / _AREA_PER_PINK,
            "axis ratio": _axis_ratio(moments) < _MAX_AXIS_RATIO * (1 + labels.is_cut(box)),
            "height": view.position[2] + depth_by_size * view.rays(centre)[2] < _MAX_HEIGHT,
            "size": _SIZES[0] < depth / depth_by_size < _SIZES[1],
            "carpet": _is_on_carpet(labels, box, mask),
        }
        if all(checks.values()):
            return Vec(*view.ground(centre, BALL_RADIUS).tolist()), rejections
        rejections.append(next(name for name, passed in checks.items() if not passed))
    return None, rejections


def _axis_ratio(moments: dict[str, float]) -> float:
    xx, xy, yy = (moments[name] / moments["m00"] for name in ("mu20", "mu11", "mu02"))
    middle = (xx + yy) / 2 + 1 / 12  # a label is a square, and not a point
    apart = math.hypot((xx - yy) / 2, xy)
    return math.sqrt((middle + apart) / (middle - apart))


def _is_on_carpet(labels: Labels, box: Box, mask: Mask) -> bool:
    near = labels.around(box, _MARGIN + max(mask.shape) // 2)
    return bool(near[Colour.GREEN] > _MIN_CARPET * (near.sum() - mask.sum()))
