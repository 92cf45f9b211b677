"""The latency and CPU use of a real match on our executor, beside rclpy's own."""

import os
from statistics import median
from typing import Any

from robosoccer_core.games import DEFAULT_GAME
from robosoccer_core.ros.executor import EXECUTOR_VARIABLE, EXECUTORS
from robosoccer_eval.bench.latency import key_figures, profiled_match

_SECONDS = 15
_ROUNDS = 3  # taken in turns, since a machine's speed drifts


def measure(game: str | None = None) -> dict[str, Any]:
    """Returns each executor's medians over the rounds."""
    runs: dict[str, list[dict[str, float]]] = {kind: [] for kind in EXECUTORS}
    for kind in EXECUTORS * _ROUNDS:
        environment = os.environ | {EXECUTOR_VARIABLE: kind}
        match = key_figures(profiled_match({"game": game or DEFAULT_GAME}, _SECONDS, environment))
        runs[kind].append(match["latency_ms"] | {"cpu_percent": match["cpu_percent"]})
    return {
        kind: {figure: median(run[figure] for run in rounds) for figure in rounds[0]}
        for kind, rounds in runs.items()
    }
