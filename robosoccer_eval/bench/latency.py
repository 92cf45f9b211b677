"""From a frame to the bytes for it in a real match, beside the same number of empty ROS hops."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from robosoccer_bringup.domain import Domain, dds_environment
from robosoccer_bringup.profiling import cpu_ticks
from robosoccer_core.errors import UserError
from robosoccer_core.frame_stats import Histogram
from robosoccer_core.games import DEFAULT_GAME
from robosoccer_eval.bench._hops import HOPS

_SECONDS = 20
_HOP_FRAMES = 240


def measure(game: str | None = None) -> dict[str, Any]:
    hops = Histogram()
    _time_hops(hops)  # on both sides of the match, since a machine's speed drifts
    match = profiled_match({"game": game or DEFAULT_GAME}, _SECONDS)
    _time_hops(hops)
    floor = hops.summary()
    return {
        **key_figures(match),
        "floor_ms": floor,
        "p50_over_floor": match["latency_ms"]["p50"] / floor["p50"],
        "startup_s": match["startup_s"],
        "stages_ms": match["stages_ms"],
        "processes": match["processes"],
    }


def profiled_match(
    settings: Mapping[str, Any], seconds: float, environment: Mapping[str, str] | None = None
) -> dict[str, Any]:
    """Runs `robosoccer match --profile`, as a user would, and returns its summary."""
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        Path(file.name).write_text(json.dumps(settings))
        arguments = ["match", "--headless", "--profile", "--json", "--duration", str(seconds)]
        command = [sys.executable, "-m", "robosoccer_cli", *arguments, "--config", file.name]
        before = cpu_ticks()
        result = subprocess.run(command, env=environment, capture_output=True, text=True)
        used, withheld = (now - then for now, then in zip(cpu_ticks(), before, strict=True))
    if result.returncode:
        raise UserError(f"the match did not run:\n{result.stderr}")
    summary: dict[str, Any] = json.loads(result.stdout)
    return summary | {"withheld_percent": 100 * withheld / max(used + withheld, 1)}


def key_figures(match: Mapping[str, Any]) -> dict[str, Any]:
    frames, dropped = match["frames"], match["dropped_frames"]
    return {
        "frames_per_second": frames / match["seconds"],
        "dropped_percent": 100 * dropped / (frames + dropped),
        "latency_ms": match["latency_ms"],
        "cpu_percent": sum(process["cpu_percent"] for process in match["processes"].values()),
        "withheld_percent": match["withheld_percent"],
    }


def _time_hops(delays: Histogram) -> None:
    with ExitStack() as stack:
        domain = Domain()
        stack.callback(domain.release)
        environment = dict(os.environ) | dds_environment(domain.number)
        for place in range(HOPS + 1):
            command = [sys.executable, "-m", f"{__package__}._hops", str(place), str(_HOP_FRAMES)]
            hop = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE)
            stack.enter_context(hop)
            stack.callback(hop.send_signal, signal.SIGINT)
        for delay in json.loads(hop.communicate(timeout=10 * _SECONDS)[0]):
            delays.add(delay)
