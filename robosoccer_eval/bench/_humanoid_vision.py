"""The humanoid's vision on rendered pictures: its speed, its errors, and goals scored with it."""

import statistics
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any, NamedTuple

import cv2
import numpy as np

from robosoccer_core.geometry import Vec, distance_to_segment
from robosoccer_core.pose import Pose2D
from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid.cognition import field
from robosoccer_humanoid.cognition.interface import Percepts
from robosoccer_humanoid.solo import training
from robosoccer_humanoid.solo.cameras import RenderedCameras
from robosoccer_humanoid.solo.lockstep import LockstepSolo
from robosoccer_humanoid.solo.world import TIME_LIMIT
from robosoccer_humanoid.vision.colours import read_table
from robosoccer_humanoid.vision.pipeline import CameraFrame, perceive

_UNTRAINED = 1000  # a seed that the table has not seen
_HUES = ((5, 20), (22, 35), (45, 80), (160, 175), (90, 110))
_RANGES = (
    *(((low, 100, 40), (high, 255, 255)) for low, high in _HUES),
    ((0, 0, 0), (180, 100, 70)),
    ((0, 0, 120), (180, 60, 255)),
)
_FALSE_BEYOND = (0.1, 0.1)  # m of error, and more for each m of distance
_WHOLE_BALL = 0.8  # of its pixels, for it to count as in view


class _Sample(NamedTuple):
    shots: dict[str, CameraFrame]
    pose: Pose2D
    ball: Vec
    ball_in_view: bool


def measure(pairs: int = 150, starts: int = 10, seed: int = 0) -> dict[str, Any]:
    return sightings(pairs, _UNTRAINED + seed) | {"solo": goals(starts, _UNTRAINED + seed)}


def sightings(pairs: int, seed: int = _UNTRAINED) -> dict[str, Any]:
    table, ours, plain = read_table(), [], []
    errors: dict[str, list[tuple[float, float]]] = {}
    balls_found = []
    threads = cv2.getNumThreads()
    cv2.setNumThreads(1)
    table.classify(np.zeros((1, 1, 3), np.uint8))  # fills the table, which happens once
    for sample in _samples(pairs, seed):
        began = time.process_time()
        percepts = perceive(sample.shots, table).percepts
        between = time.process_time()
        _plain_opencv(sample.shots)
        ours.append(1000 * (between - began))
        plain.append(1000 * (time.process_time() - between))
        for kind, found in _errors(percepts, sample).items():
            errors.setdefault(kind, []).extend(found)
        if sample.ball_in_view:
            balls_found.append(percepts.ball is not None)
    cv2.setNumThreads(threads)
    return {
        "pair_ms": {"p50": statistics.median(ours), "p99": float(np.percentile(ours, 99))},
        "plain_opencv_ms": statistics.median(plain),
        "times_faster": statistics.median(plain) / statistics.median(ours),
        "balls_in_view": len(balls_found),
        "balls_found": sum(balls_found),
        "sightings": {kind: _metrics(found) for kind, found in errors.items()},
    }


def goals(starts: int, first_seed: int) -> dict[str, Any]:
    table, seeds = read_table(), range(first_seed, first_seed + starts)
    results = [LockstepSolo(Humanoid(), seed, table).play(TIME_LIMIT) for seed in seeds]
    times = [result["seconds"] for result in results if result["outcome"] == "goal"]
    return {
        "starts": starts,
        "goals": len(times),
        "median_seconds": statistics.median(times) if times else None,
        "falls": sum(result["falls"] for result in results),
    }


def _samples(pairs: int, seed: int) -> Iterator[_Sample]:
    body = training.new_body()
    ball = body.model.geom("ball").id
    with closing(RenderedCameras(body, seed)) as cameras:
        for _ in training.random_poses(body, seed, pairs):
            cameras.randomise_lighting()
            shots, pose = cameras.capture(), body.pose.pose2d
            in_view = any(_is_whole(cameras.segmentation(name) == ball) for name in shots)
            between_ankles = pose.moved(Pose2D(Vec(-Humanoid().gait.torso_ahead, 0.0)))
            yield _Sample(shots, between_ankles, body.ball, in_view)


def _is_whole(ball: Any) -> bool:
    _, _, width, height = cv2.boundingRect(ball.view(np.uint8))
    return bool(ball.sum() > _WHOLE_BALL * np.pi / 4 * max(width, height) ** 2)


def _plain_opencv(shots: Mapping[str, CameraFrame]) -> None:
    """Runs the baseline: seven HSV ranges, their regions, and Hough lines on white's edges."""
    for shot in shots.values():
        hsv = cv2.cvtColor(cv2.cvtColor(shot.picture, cv2.COLOR_YUV2BGR_YUY2), cv2.COLOR_BGR2HSV)
        masks = [cv2.inRange(hsv, np.array(low), np.array(high)) for low, high in _RANGES]
        for mask in masks:
            cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        cv2.HoughLinesP(cv2.Canny(masks[-1], 50, 150), 1, np.pi / 90, 40, minLineLength=30)


def _errors(seen: Percepts, sample: _Sample) -> dict[str, list[tuple[float, float]]]:
    """Returns each sighting's distance, and its error from the nearest true thing, in m."""

    def of(places: Sequence[Vec | None], truths: Sequence[Vec]) -> list[tuple[float, float]]:
        return [
            (place.length, min(map(sample.pose.to_world(place).distance, truths)))
            for place in filter(None, places)
        ]

    def off_line(ends: tuple[Vec, Vec]) -> tuple[float, float]:
        start, end = map(sample.pose.to_world, ends)
        offs = (max(distance_to_segment(p, *line) for p in (start, end)) for line in field.LINES)
        return max(each.length for each in ends), min(offs)

    return {
        "ball": of([seen.ball], [sample.ball]),
        "posts": of(seen.posts, field.POSTS),
        "lines": [off_line(line) for line in seen.lines],
        "corners": of(seen.corners, field.CORNERS),
        "spot": of([seen.spot], field.SPOTS),
        "robots": of(seen.robots, [place for place, _ in training.ROBOTS]),
    }


def _metrics(errors: list[tuple[float, float]]) -> dict[str, Any]:
    return {
        "count": len(errors),
        "false": sum(error > _FALSE_BEYOND[0] + _FALSE_BEYOND[1] * far for far, error in errors),
        "median_error_m": statistics.median(error for _, error in errors) if errors else None,
    }
