"""The graph, described once. The runner and the launch files both start what is listed here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import yaml

from robosoccer_bringup.bags.writer import prepare_folder
from robosoccer_bringup.domain import Domain, dds_environment
from robosoccer_bringup.executables import MISTAKE
from robosoccer_core.settings import Settings

Parameters = dict[str, str | int | float | bool]

_PROVEN = 20.0  # s
_FALSE_STARTS = 3
_ONLOOKERS = ("console", "markers", "recorder")  # play goes on without them


@dataclass(frozen=True)
class Process:
    executable: str  # a key of `executables.EXECUTABLES`
    parameters: Parameters = field(default_factory=dict)
    node_name: str | None = None  # only where one executable runs twice
    ends_graph: bool = False  # when it exits, so do the rest; the others are restarted

    @property
    def name(self) -> str:
        return self.node_name or self.executable

    def is_over(self, lives: Sequence["Life"]) -> bool:
        """After these runs of it, the graph should end rather than start it again.

        Once it has run well, any failure may pass: a camera that is being replugged, say.
        """
        if self.ends_graph:
            return True
        if self.executable in _ONLOOKERS:
            return False
        if any(life.seconds >= _PROVEN or life.code < 0 for life in lives):
            return False
        return lives[-1].code == MISTAKE or len(lives) >= _FALSE_STARTS


class Life(NamedTuple):
    seconds: float
    code: int  # its exit code; negative for the signal that killed it


class Graph:
    """Processes, and the domain that they hold until `close`.

    They read a snapshot of the settings, so a restarted node agrees with the others even if the
    user's file has been edited since.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.domain = Domain()
        self.processes: list[Process] = []
        self.config = self.domain.folder / "settings.yaml"
        self.config.write_text(yaml.safe_dump(settings.model_dump(mode="json"), sort_keys=False))
        self.environment = dds_environment(self.domain.number, settings.network.peers) | {
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONUNBUFFERED": "1",
        }

    def add(
        self,
        executable: str,
        node_name: str | None = None,
        *,
        ends_graph: bool = False,
        **parameters: str | float | bool,
    ) -> None:
        shared: Parameters = {"config": str(self.config), "memory": str(self.domain.folder)}
        self.processes.append(Process(executable, shared | parameters, node_name, ends_graph))

    def close(self) -> None:
        self.domain.release()


def benches(settings: Settings) -> list[str]:
    """The teams that have robots to plan for."""
    home = settings.teams.colour
    teams = {"home": home, "away": home.opponent}
    return [bench for bench, team in teams.items() if settings.driven(team)]


def match_graph(settings: Settings, *, console: bool, record: Path | None = None) -> Graph:
    if record:
        record = record.expanduser()
        prepare_folder(record)
    graph = Graph(settings)
    if settings.simulated or any(robot.simulated for robot in settings.robots.values()):
        graph.add("simulator")
    graph.add("vision")
    graph.add("world")
    graph.add("referee")
    for bench in benches(settings):
        graph.add("planner", f"planner_{bench}", bench=bench)
    graph.add("bridge")
    if console:
        graph.add("console")
    if record:
        graph.add("recorder", folder=str(record.absolute()))
    return graph


def vision_graph(settings: Settings, *, console: bool, camera: bool = True) -> Graph:
    """Seeing without playing. Without `camera`, pictures come from a ROS camera driver."""
    graph = Graph(settings)
    if camera and settings.simulated:
        graph.add("simulator")
    graph.add("vision" if camera else "detector")
    graph.add("world")
    if console:
        graph.add("console")
    return graph


def replay_graph(settings: Settings, source: Path, *, console: bool) -> Graph:
    """Has no bridge, so no port is ever opened. Without a console it runs flat out, and ends."""
    graph = Graph(settings)
    graph.add(
        "player",
        ends_graph=True,
        lockstep=True,
        source=str(source.absolute()),
        paced=console,
        summary_file=str(replay_summary(graph)),
    )
    graph.add("world", lockstep=True)
    for bench in benches(settings):
        graph.add("planner", f"planner_{bench}", bench=bench, lockstep=True)
    if console:
        graph.add("console")
    return graph


def replay_summary(graph: Graph) -> Path:
    return graph.domain.folder / "summary.json"
