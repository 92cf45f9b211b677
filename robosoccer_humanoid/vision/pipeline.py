"""The vision pipeline: detection in each camera, then fusion into one set of percepts."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.cognition.interface import Percepts
from robosoccer_humanoid.kinematics import Array
from robosoccer_humanoid.vision import _markings, _posts_and_robots
from robosoccer_humanoid.vision._ball import find_ball
from robosoccer_humanoid.vision.colours import SHRINK, Labels
from robosoccer_humanoid.vision.view import CameraPose, PinholeCamera
from robosoccer_humanoid.vision.yuyv import Yuyv
from robosoccer_vision.calibration.colour_table import ColourTable

_SIZE_STEP = 2 * SHRINK
_DUPLICATE_DISTANCE = 0.3  # m


class CameraFrame(NamedTuple):
    """One camera's picture, and its pose when that was taken."""

    picture: Yuyv
    pose: CameraPose


class CameraDetections(NamedTuple):
    """What one picture shows."""

    labels: Labels
    view: PinholeCamera  # of the labels
    ball: Vec | None
    refused_balls: list[str]  # the check that each failed
    posts: list[Vec]
    robots: list[Vec]
    spot: Vec | None
    line_points: Array


class VisionResult(NamedTuple):
    """The fused percepts, and what each camera contributed."""

    percepts: Percepts
    cameras: dict[str, CameraDetections]


def check_size(width: int, height: int) -> None:
    if min(width, height) <= 0 or width % _SIZE_STEP or height % _SIZE_STEP:
        raise ValueError(f"it is {width} by {height}; use multiples of {_SIZE_STEP} pixels")


def perceive(shots: Mapping[str, CameraFrame], table: ColourTable) -> VisionResult:
    """Returns what `shots` show. They were taken at one moment, by `top` and `bottom`."""
    cameras = {name: _detect(shot, table) for name, shot in shots.items()}
    return VisionResult(_fuse(list(cameras.values())), cameras)


def _detect(shot: CameraFrame, table: ColourTable) -> CameraDetections:
    labels = Labels(shot.picture, table)
    view = PinholeCamera(shot.pose, labels.fine.shape)
    return CameraDetections(
        labels,
        view,
        *find_ball(labels, view),
        _posts_and_robots.find_posts(labels, view),
        _posts_and_robots.find_robots(labels, view),
        _markings.find_spot(labels, view),
        _markings.line_points(labels, view),
    )


def _fuse(cameras: list[CameraDetections]) -> Percepts:
    """Fuses the cameras. Where they disagree the nearer sighting wins, as the more precise."""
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
    """Returns the sightings, nearest first, with duplicates removed."""
    kept: list[Vec] = []
    for place in sorted(filter(None, sightings), key=lambda place: place.length):
        if all(place.distance(other) > _DUPLICATE_DISTANCE for other in kept):
            kept.append(place)
    return tuple(kept)


Shot, Findings, Sight, see = CameraFrame, CameraDetections, VisionResult, perceive
