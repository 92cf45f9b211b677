"""The humanoid's walk, balance, kicks and getting up, measured from MuJoCo's own state."""

import math
import time
from statistics import fmean, median
from typing import Any

from robosoccer_core.geometry import Vec
from robosoccer_core.settings.humanoid import Balance, Humanoid
from robosoccer_humanoid import trials
from robosoccer_humanoid.motion import Kick
from robosoccer_humanoid.steps import Side, Velocity
from robosoccer_humanoid.trials import SimulatedRobot

_WALKS = {
    "forwards": Velocity(0.2),
    "backwards": Velocity(-0.12),
    "sideways": Velocity(left=0.09),
    "turning": Velocity(turn=0.8),
}
_PUSHES = {"forwards": 0.0, "left": math.pi / 2, "backwards": math.pi, "right": -math.pi / 2}
_MAX_PUSH = 6.4  # N s
_BISECTIONS = 6
_LOW_BATTERY = 0.1


def measure(
    seconds: float = 60.0, seeds: int = 20, repeats: int = 10, moments: int = 5, seed: int = 0
) -> dict[str, Any]:
    settings = Humanoid()
    wanders, tries, strides = (range(seed, seed + count) for count in (seeds, repeats, moments))
    return {
        "control_step": control_step(settings),
        "walk": {
            name: trials.walk(SimulatedRobot(settings, seed), velocity, seconds)
            for name, velocity in _WALKS.items()
        },
        "random_walk": {
            "seeds": seeds,
            "seconds_each": seconds,
            "falls": sum(trials.wander(SimulatedRobot(settings, n), seconds) for n in wanders),
        },
        "largest_push_n_s": pushes(strides),
        "kick": {kind.value: kicks(settings, kind, tries) for kind in Kick},
        "get_up": {
            f"{fall}{suffix}": get_ups(settings, direction, battery, tries)
            for suffix, battery in (("", 1.0), ("_low_battery", _LOW_BATTERY))
            for fall, direction in trials.FALLS.items()
        },
    }


def control_step(settings: Humanoid, ticks: int = 1000) -> dict[str, float]:
    """Returns the CPU time of one step of the walk, beside that of the same 10 ms of physics."""
    robot, control, physics = SimulatedRobot(settings), [], []
    robot.motion.walk(Velocity(0.1, 0.03, 0.3))
    for _ in range(ticks):
        senses, start = robot.body.sense(), time.thread_time()
        command, decided = robot.motion.step(senses), time.thread_time()
        robot.body.move(*command)
        physics.append(time.thread_time() - decided)
        control.append(decided - start)
    return {
        "p50_ms": 1000 * median(control),
        "p99_ms": 1000 * sorted(control)[round(0.99 * ticks)],
        "ratio_to_physics": median(control) / median(physics),
    }


def pushes(seeds: range) -> dict[str, Any]:
    """Returns the largest push survived, in N s: means over the stride, and the worst case."""
    result: dict[str, Any] = {}
    for name, feedback in (("with_feedback", True), ("without_feedback", False)):
        settings = Humanoid(balance=Balance(feedback=feedback))
        largest = {
            way: [_largest_push(settings, angle, seed) for seed in seeds]
            for way, angle in _PUSHES.items()
        }
        means = {way: fmean(impulses) for way, impulses in largest.items()}
        worst = min(map(min, largest.values()))
        result[name] = {**means, "mean": fmean(means.values()), "worst": worst}
    helped, alone = result.values()
    return result | {"ratio": {key: helped[key] / alone[key] for key in ("mean", "worst")}}


def kicks(settings: Humanoid, kind: Kick, seeds: range) -> dict[str, Any]:
    feet = [Side.LEFT, Side.RIGHT]
    tried = [trials.kick(SimulatedRobot(settings, n), kind, feet[n % 2]) for n in seeds]
    return {
        "kicks": len(seeds),
        "shortest_m": min(each["distance_m"] for each in tried),
        "median_m": median(each["distance_m"] for each in tried),
        "worst_error_deg": max(abs(each["error_deg"]) for each in tried),
        "falls": sum(each["falls"] for each in tried),
    }


def get_ups(settings: Humanoid, direction: float, battery: float, seeds: range) -> dict[str, Any]:
    robots = (SimulatedRobot(settings, seed, battery=battery) for seed in seeds)
    fallen = [each for robot in robots if (each := trials.get_up(robot, direction))["falls"]]
    up = [each for each in fallen if each["up"]]
    return {
        "falls": len(fallen),
        "got_up": len(up),
        "at_first_attempt": sum(
            len(each["motions"]) - each["motions"].count("roll") == 1 for each in up
        ),
        "median_s": median(each["seconds"] for each in up) if up else None,
    }


def _largest_push(settings: Humanoid, angle: float, seed: int) -> float:
    survived, fell = 0.0, _MAX_PUSH
    for _ in range(_BISECTIONS):
        impulse = (survived + fell) / 2
        if trials.survives_push(SimulatedRobot(settings, seed), Vec.polar(angle, impulse)):
            survived = impulse
        else:
            fell = impulse
    return survived
