"""The detector's speed beside the papers' method, and its accuracy against simulator truth."""

import cmath
import itertools
import math
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

from robosoccer_core.frame import Frame
from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.bench import bench_vision
from robosoccer_vision.detector import Detector
from robosoccer_vision.sources import open_source

_MOST_FRAMES = 150  # they are all held in memory
_SCENES = 100
_ROBOT_SPEED, _BALL_SPEED = 0.6, 1.0  # m/s
_SAME_PLACE = 0.05  # m; a detection that is further from the truth counts as a miss


def measure(source: Path | None = None, game: str | None = None) -> dict[str, Any]:
    """Times `source`, a video or a folder, or else simulated frames, and measures accuracy."""
    settings = load_settings(game)
    frames = _recorded(source, settings) if source else _simulated(settings)
    return {
        "source": str(source or "simulator"),
        **bench_vision(list(itertools.islice(frames, _MOST_FRAMES)), settings),
        "against_simulator": accuracy(settings),
    }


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
        while frame := source.read():
            yield frame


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
