"""The detector's speed beside the papers' method, and its accuracy against simulator truth."""

import cmath
import gc
import itertools
import math
import time
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

import cv2
import numpy as np

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.calibration.samples import in_range, to_hsv
from robosoccer_vision.detector import Detector
from robosoccer_vision.sources import open_source

_MOST_FRAMES = 150  # they are all held in memory
_SCENES = 100
_ROBOT_SPEED, _BALL_SPEED = 0.6, 1.0  # m/s
_SAME_PLACE = 0.05  # m; a detection that is further from the truth counts as a miss
_ROUNDS = 5
_MEMORY_FRAMES = 10_000
_HSV_RANGES = {
    "red": (170, 90, 70, 180, 255, 255),
    "yellow": (22, 70, 120, 38, 255, 255),
    "blue": (80, 60, 100, 115, 255, 255),
    "pink": (150, 60, 120, 170, 255, 255),
    "green": (45, 70, 120, 75, 255, 255),
}


def measure(source: Path | None = None, game: str | None = None) -> dict[str, Any]:
    """Times `source`, a video or a folder, or else simulated frames, and measures accuracy."""
    settings = load_settings(game)
    frames = _recorded(source, settings) if source else _simulated(settings)
    return {
        "source": str(source or "simulator"),
        **bench_vision(list(itertools.islice(frames, _MOST_FRAMES)), settings),
        "against_simulator": accuracy(settings),
    }


class BaselineMethod:
    """The papers' method: undistort, blur, convert to HSV, then mask, trace and weigh five colours.

    It stops at the blobs' centres, so it does less than the `threshold` detector.
    """

    def __init__(self, camera: CameraModel) -> None:
        matrix, terms = camera.matrix, np.array(camera.distortion)
        self._maps = cv2.initUndistortRectifyMap(
            matrix, terms, np.eye(3), matrix, camera.size, cv2.CV_16SC2
        )

    def detect(self, frame: Frame) -> dict[str, list[tuple[float, float]]]:
        straight = cv2.remap(frame.image, *self._maps, cv2.INTER_LINEAR)
        hsv = to_hsv(np.asarray(cv2.GaussianBlur(straight, (5, 5), 0), np.uint8))
        blobs = {}
        for colour, ends in _HSV_RANGES.items():
            mask = in_range(hsv, ends)
            contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
            moments = map(cv2.moments, contours)
            blobs[colour] = [
                (m["m10"] / m["m00"], m["m01"] / m["m00"]) for m in moments if m["m00"]
            ]
        return blobs


def bench_vision(
    frames: Sequence[Frame], settings: Settings, *, memory_frames: int = _MEMORY_FRAMES
) -> dict[str, Any]:
    """Times both methods on consecutive frames of one camera, on one thread.

    Times are mean CPU milliseconds a frame. Tracking includes every wider search that it needed.
    """
    if not frames:
        raise UserError("There are no frames to time. Give a video or a folder of frames.")
    threads = cv2.getNumThreads()
    cv2.setNumThreads(1)
    try:
        return _bench([frame.image for frame in frames], settings, memory_frames)
    finally:
        cv2.setNumThreads(threads)


def _bench(images: list[Image], settings: Settings, memory_frames: int) -> dict[str, Any]:
    tracker, stream = Detector(settings), _ping_pong(images, settings.camera.fps)
    started = time.process_time()
    tracker.detect(next(stream))
    calibration = time.process_time() - started
    methods: dict[str, Callable[[Frame], object]] = {
        "papers": BaselineMethod(tracker.camera).detect,
        "tracking": tracker.detect,
        "full_search": Detector(settings, tracker.camera, stills=True).detect,
    }
    # Taking turns, and keeping each method's best round, evens out other load on the machine.
    ms = dict.fromkeys(methods, math.inf)
    for _ in range(_ROUNDS):
        batch = list(itertools.islice(stream, len(images)))
        for name, detect in methods.items():
            started = time.process_time()
            for frame in batch:
                detect(frame)
            ms[name] = min(ms[name], 1000 * (time.process_time() - started) / len(batch))
    seen = [tracker.detect(frame) for frame in itertools.islice(stream, len(images))]
    return {
        "frames": len(images),
        "size": list(tracker.camera.size),
        "papers_ms": ms["papers"],
        "tracking_ms": ms["tracking"],
        "full_search_ms": ms["full_search"],
        "tracking_speedup": ms["papers"] / ms["tracking"],
        "full_search_speedup": ms["papers"] / ms["full_search"],
        "robots_per_frame": sum(len(found.robots) for found in seen) / len(seen),
        "frames_with_ball": sum(found.ball is not None for found in seen),
        "calibration_s": calibration,
        "pitch_found": tracker.pitch_problem is None,
        "memory_frames": memory_frames,
        "memory_growth_kib": _memory_growth(tracker, itertools.islice(stream, memory_frames)),
    }


def _ping_pong(images: list[Image], fps: float) -> Iterator[Frame]:
    """Yields the images forwards and backwards for ever, so that nothing jumps."""
    for number, image in enumerate(itertools.cycle(images + images[::-1])):
        yield Frame(image, number / fps, number)


def _memory_growth(detector: Detector, frames: Iterator[Frame]) -> float:
    """Returns the KiB that Python and NumPy allocated during these frames and still hold."""
    tracemalloc.start()
    try:
        for frame in frames:
            detector.detect(frame)
        gc.collect()
        return tracemalloc.get_traced_memory()[0] / 1024
    finally:
        tracemalloc.stop()


def accuracy(settings: Settings, scenes: int = _SCENES) -> dict[str, Any]:
    """Returns the errors in scenes scattered over the pitch, calibrated from the first."""
    renderer, detector, random = Renderer(settings), Detector(settings, stills=True), Random(0)
    identities = load_plates(settings.plates.style).identities
    places, headings, balls = [], [], []
    robots = false = 0
    rendering = 0.0
    for number in range(scenes):
        truth = _scattered(settings, random)
        started = time.process_time()
        image = renderer.render(truth)
        rendering += time.process_time() - started
        seen = detector.detect(Frame(image, 0.0, number))
        robots += len(truth.robots)
        for found in seen.robots:
            real = min(truth.robots, key=lambda robot: math.dist(robot.position, found.position))
            error = math.dist(real.position, found.position)
            if error < _SAME_PLACE and found.id == (real.id.team, real.id.number % identities):
                places.append(error)
                headings.append(wrap_angle(found.heading - real.heading))
            else:
                false += 1
        if seen.ball and truth.ball:
            if (error := math.dist(seen.ball.position, truth.ball.position)) < _SAME_PLACE:
                balls.append(error)
            else:
                false += 1
    return {
        "scenes": scenes,
        "pitch_found": detector.pitch_problem is None,
        "robots_found": len(places) / robots,
        "balls_found": len(balls) / scenes,
        "false_detections": false,
        "robot_rms_mm": _rms(places, 1000),
        "heading_rms_deg": _rms(headings, math.degrees(1)),
        "ball_rms_mm": _rms(balls, 1000),
        "rendering_ms": 1000 * rendering / scenes,
    }


def _rms(errors: Sequence[float], unit: float) -> float | None:
    return unit * math.sqrt(fmean(error**2 for error in errors)) if errors else None


def _recorded(path: Path, settings: Settings) -> Iterator[Frame]:
    with open_source(settings.camera.model_copy(update={"source": str(path)})) as source:
        yield from iter(source.read, None)


def _simulated(settings: Settings) -> Iterator[Frame]:
    """Yields frames of the robots going round an oval, and the ball round a smaller one."""
    renderer, pitch, players = Renderer(settings), settings.pitch, _players(settings)

    def on_oval(share: float, travelled: float, start: float = 0.0) -> Vec:
        point = cmath.rect(share / 2, start + travelled / (share * pitch.length / 2))
        return Vec(point.real * pitch.length, point.imag * pitch.width)

    for number in itertools.count():
        now = number / settings.camera.fps
        starts = (math.tau * index / len(players) for index in range(len(players)))
        robots = tuple(
            Robot(player, on_oval(0.8, _ROBOT_SPEED * now, start), start + 2 * now)
            for player, start in zip(players, starts, strict=True)
        )
        ball = Ball(on_oval(0.45, -_BALL_SPEED * now))
        yield Frame(renderer.render(World(now, number, ball, robots)), now, number)


def _scattered(settings: Settings, random: Random) -> World:
    """Returns a random placement within the walls, with the ball in the camera's sight."""
    taken: list[Vec] = []

    def place(radius: float, clearance: float) -> Vec:
        x, y = settings.pitch.length / 2 - radius, settings.pitch.width / 2 - radius
        while True:
            spot = Vec(random.uniform(-x, x), random.uniform(-y, y))
            if all(math.dist(spot, other) > clearance for other in taken):
                taken.append(spot)
                return spot

    players = _players(settings)
    radius = max(settings.chassis(player).radius for player in players)
    robots = tuple(
        Robot(player, place(radius, 2 * radius), random.uniform(-math.pi, math.pi))
        for player in players
    )
    return World(0.0, 0, Ball(place(settings.ball.radius, 2.5 * radius)), robots)


def _players(settings: Settings) -> list[RobotId]:
    return [RobotId(team, number) for team in Team for number in range(settings.rules.team_size)]
