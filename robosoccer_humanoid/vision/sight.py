"""Each camera's findings, and the arbiter that makes one set of percepts of them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.kinematics import Array
from robosoccer_humanoid.mind.interface import Percepts
from robosoccer_humanoid.vision import _markings, _uprights
from robosoccer_humanoid.vision._ball import find_ball
from robosoccer_humanoid.vision.colours import SHRINK, Labels
from robosoccer_humanoid.vision.view import CameraPose, View
from robosoccer_humanoid.vision.yuyv import Yuyv
from robosoccer_vision.calibration.colour_table import ColourTable

_SIZE_STEP = 2 * SHRINK
_SAME_THING = 0.3  # m


class Shot(NamedTuple):
    picture: Yuyv
    pose: CameraPose


class Findings(NamedTuple):
    """What one picture shows."""

    labels: Labels
    view: View  # of the labels
    ball: Vec | None
    refused_balls: list[str]  # the check that each failed
    posts: list[Vec]
    robots: list[Vec]
    spot: Vec | None
    line_points: Array


class Sight(NamedTuple):
    percepts: Percepts
    cameras: dict[str, Findings]


def check_size(width: int, height: int) -> None:
    if min(width, height) <= 0 or width % _SIZE_STEP or height % _SIZE_STEP:
        raise ValueError(f"it is {width} by {height}; use multiples of {_SIZE_STEP} pixels")


def see(shots: Mapping[str, Shot], table: ColourTable) -> Sight:
    """`shots` were taken at one moment, by the cameras `top` and `bottom`."""
    cameras = {name: _examine(shot, table) for name, shot in shots.items()}
    return Sight(_arbitrate(list(cameras.values())), cameras)


def _examine(shot: Shot, table: ColourTable) -> Findings:
    labels = Labels(shot.picture, table)
    view = View(shot.pose, labels.fine.shape)
    return Findings(
        labels,
        view,
        *find_ball(labels, view),
        _uprights.find_posts(labels, view),
        _uprights.find_robots(labels, view),
        _markings.find_spot(labels, view),
        _markings.line_points(labels, view),
    )


def _arbitrate(cameras: list[Findings]) -> Percepts:
    """Where the cameras disagree the nearer sighting wins, since it is the larger and surer."""
    lines = _markings.find_lines(np.concatenate([each.line_points for each in cameras]))
    return Percepts(
        next(iter(_distinct(each.ball for each in cameras)), None),
        _distinct(post for each in cameras for post in each.posts),
        tuple(lines),
        _distinct(_markings.find_corners(lines)),
        next(iter(_distinct(each.spot for each in cameras)), None),
        _distinct(robot for each in cameras for robot in each.robots),
    )


def _distinct(sightings: Iterable[Vec | None]) -> tuple[Vec, ...]:
    """The nearest first, and each thing once."""
    kept: list[Vec] = []
    for place in sorted(filter(None, sightings), key=lambda place: place.length):
        if all(place.distance(other) > _SAME_THING for other in kept):
            kept.append(place)
    return tuple(kept)
