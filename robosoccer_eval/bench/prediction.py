"""How well the ball is predicted, beside extrapolating it in a straight line."""

import math
from collections.abc import Iterator
from random import Random
from statistics import fmean
from typing import Any, NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.world import PATH_STEP, Ball, World
from robosoccer_sim.simulated_detector import NoiseModel, SimulatedDetector
from robosoccer_sim.simulation import Simulation
from robosoccer_world.tracker import Tracker

_HORIZON = 0.5  # s
_FPS = 30
_ROLL_SECONDS = 3.0  # s of each roll
_SPEEDS = (0.5, 2.5)  # m/s, from a soft pass to a full kick
_WALL_MARGIN = 0.1  # m around where a ball starts
_FRAMES_AT_REST = 10
_WRONG_FRICTION = 1.25  # times the setting
_WRONG_BOUNCE = 0.9


class _Errors(NamedTuple):
    ours: float  # m
    straight: float
    bounces: bool


def measure(rolls: int = 60, seed: int = 0) -> dict[str, Any]:
    """Mean errors over every frame in which the ball rolls on the pitch, from the strike on.

    Both methods start from the same filtered position and velocity. The simulator's ball obeys
    the settings exactly, so `mistuned` repeats the run with one that does not.
    """
    settings = load_settings("2v2").changed({"tracking.command_delay": 0.0})
    settings = settings.model_copy(update={"robots": {}})
    mistuned = settings.changed(
        {
            "ball.deceleration": settings.ball.deceleration * _WRONG_FRICTION,
            "ball.restitution": settings.ball.restitution * _WRONG_BOUNCE,
        }
    )
    errors = _errors(settings, settings, rolls, seed)
    return {
        "ahead_s": _HORIZON,
        **_summary(errors),
        "with_bounce": _summary([error for error in errors if error.bounces]),
        "without_bounce": _summary([error for error in errors if not error.bounces]),
        "mistuned": _summary(_errors(settings, mistuned, rolls, seed)),
    }


def _errors(assumed: Settings, actual: Settings, rolls: int, seed: int) -> list[_Errors]:
    random, errors = Random(seed), []
    for _ in range(rolls):
        frames = list(_roll(assumed, actual, random))
        for (truth, ball), (later, _) in zip(
            frames, frames[round(_HORIZON * _FPS) :], strict=False
        ):
            if ball and truth.velocity.length and abs(truth.position.x) < assumed.pitch.length / 2:
                predicted = ball.path[min(round(_HORIZON / PATH_STEP), len(ball.path) - 1)]
                straight = ball.position + ball.velocity * _HORIZON
                turned = (later.position - truth.position).unit().distance(truth.velocity.unit())
                miss = later.position.distance
                errors.append(_Errors(miss(predicted), miss(straight), bounces=turned > 1e-3))
    return errors


def _roll(
    assumed: Settings, actual: Settings, random: Random
) -> Iterator[tuple[Ball, Ball | None]]:
    """The true and the tracked ball in each frame, after it was struck from rest."""
    simulation, tracker = Simulation(actual), Tracker(assumed)
    detector = SimulatedDetector(actual, NoiseModel(), random)
    x, y = actual.pitch.length / 2 - _WALL_MARGIN, actual.pitch.width / 2 - _WALL_MARGIN
    start = Vec(random.uniform(-x, x), random.uniform(-y, y))
    velocity = Vec.polar(random.uniform(0, math.tau), random.uniform(*_SPEEDS))
    simulation.place(World(0.0, 0, Ball(start), ()))
    for frame in range(-_FRAMES_AT_REST, round(_ROLL_SECONDS * _FPS)):
        if frame == 0:
            simulation.place(World(0.0, 0, Ball(start, velocity), ()))
        simulation.step(1 / _FPS)
        truth = simulation.truth(frame / _FPS, frame)
        world = tracker.update(detector.detect(truth))
        if frame >= 0 and truth.ball:
            yield truth.ball, world.ball


def _summary(errors: list[_Errors]) -> dict[str, float]:
    if not errors:
        return {"frames": 0}
    ours, straight = fmean(e.ours for e in errors), fmean(e.straight for e in errors)
    return {
        "frames": len(errors),
        "error_mm": 1000 * ours,
        "constant_velocity_error_mm": 1000 * straight,
        "ratio": ours / straight,
    }
