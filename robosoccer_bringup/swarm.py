"""The swarm's settings and graph, for both the command line and the launch file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from robosoccer_bringup.choices import chosen_settings
from robosoccer_bringup.graph import Graph
from robosoccer_core.settings import Settings
from robosoccer_swarm.team import with_swarm


def swarm_settings(
    config: Path | None, robots: int | None, sim: bool, changes: Mapping[str, Any]
) -> Settings:
    """`sim` simulates the listed bricks, even if they have real ports."""
    return with_swarm(chosen_settings(None, config, sim=sim or None, changes=changes), robots)


def swarm_graph(settings: Settings, *, console: bool) -> Graph:
    graph = Graph(settings)
    if not settings.has_real_robots:
        graph.add("swarm_field")
    graph.add("bridge")
    graph.add("swarm_starter")
    for name in settings.robots:
        graph.add("swarm_robot", name, robot=name)
    if console:
        graph.add("swarm_console")
    return graph
