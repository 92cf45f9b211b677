"""A humanoid match, in lock-step or on the ROS graph."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from robosoccer_bags.writer import prepare_folder
from robosoccer_bringup.graph import Graph, Process
from robosoccer_core.paths import expand_home
from robosoccer_core.settings import Settings

_FIELD = "humanoid_field"


def humanoid_graph(
    settings: Settings, *, console: bool, record: Path | None = None, duration: float | None = None
) -> Graph:
    graph = _graph_with(_FIELD, settings, console, record, duration)
    graph.add("humanoid_players")
    return graph


def solo_graph(
    settings: Settings, *, console: bool, record: Path | None, duration: float, colours: Path | None
) -> Graph:
    graph = _graph_with("humanoid_solo", settings, console, record, duration)
    graph.add("humanoid_vision", colours=str(colours.absolute()) if colours else "")
    graph.add("humanoid_solo_player")
    return graph


def _graph_with(
    world: str, settings: Settings, console: bool, record: Path | None, duration: float | None
) -> Graph:
    if record:
        record = expand_home(record)
        prepare_folder(record)
    graph = Graph(settings)
    ending = {"duration": -1.0 if duration is None else duration}
    parameters = graph.shared | ending | {"summary_file": str(graph.summary_file)}
    graph.processes.append(Process(world, parameters, ends_graph=True))
    if console:
        graph.add("humanoid_console")
    if record:
        graph.add("recorder", folder=str(record.absolute()))
    return graph


def play_fast(
    settings: Settings, duration: float, show: Callable[[Callable[[], str]], None]
) -> dict[str, Any]:
    """Plays in lock-step and returns the figures; after Ctrl-C, those so far."""
    from robosoccer_humanoid.kinematic.match import Match
    from robosoccer_humanoid.kinematic.world import Conditions

    match, began = Match(Conditions.of(settings)), time.process_time()
    world = match.world

    def status() -> str:
        return "{:.0f} s: blue {} - {} yellow".format(world.time, *world.referee.score.values())

    with suppress(KeyboardInterrupt):
        match.play(duration, lambda: show(status))
    speedup = world.time / max(time.process_time() - began, 1e-6)
    return match.scorecard.summary(world) | {"speedup": round(speedup, 1)}
