"""The graph, described once. The runner and the launch files both start what is listed here."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import yaml

from robosoccer_bags.writer import prepare_folder
from robosoccer_bringup.dds_profile import without_pictures
from robosoccer_bringup.domain import Domain, dds_environment
from robosoccer_core.errors import USER_ERROR_CODE, UserError
from robosoccer_core.paths import expand_home
from robosoccer_core.settings import Settings
from robosoccer_planner.loading.checking import check_brains

Parameters = dict[str, str | int | float | bool]

ROLES = {
    "vision": ("simulator", "vision", "world", "referee"),
    "home": ("planner_home",),
    "away": ("planner_away",),
    "bridge": ("bridge",),
    "console": ("console",),
}
"""The parts of a match that can each have a machine, and their processes."""

_STABLE_AFTER = 20.0  # s that a process must run for its start to count as good
_MAX_FAILED_STARTS = 3
_SEND_NO_PICTURES = (
    *("bridge", "console", "planner", "recorder", "referee", "simulator", "world"),
    *("swarm_console", "swarm_field", "swarm_robot", "swarm_starter"),
)
# Play goes on without these.
_OPTIONAL = ("console", "markers", "recorder", "stream", "swarm_console", "humanoid_console")


@dataclass(frozen=True)
class Process:
    executable: str  # a key of `executables.EXECUTABLES`
    parameters: Parameters = field(default_factory=dict)
    node_name: str | None = None  # only where one executable runs twice
    ends_graph: bool = False  # when it exits, so do the rest; the others are restarted

    @property
    def name(self) -> str:
        return self.node_name or self.executable

    def should_end_graph(self, runs: Sequence["ProcessRun"]) -> bool:
        """Returns whether, after these runs, the graph should end rather than restart the process.

        Once it has run well, any failure may pass: a camera that is being replugged, say.
        """
        if self.ends_graph:
            return True
        if self.executable in _OPTIONAL:
            return False
        if any(run.seconds >= _STABLE_AFTER or run.code < 0 for run in runs):
            return False
        return runs[-1].code == USER_ERROR_CODE or len(runs) >= _MAX_FAILED_STARTS


class ProcessRun(NamedTuple):
    """One run of a process, from its start to its exit."""

    seconds: float
    code: int  # its exit code; negative for the signal that killed it


class Graph:
    """Processes, and the domain that they hold until `close`.

    They read a snapshot of the settings, so a restarted node agrees with the others even if the
    user's file has been edited since.
    """

    def __init__(self, settings: Settings, domain: Domain | None = None) -> None:
        self.settings = settings = settings.with_absolute_paths(Path())
        self.domain = domain or Domain(shared=bool(settings.network.peers))
        self.processes: list[Process] = []
        self.config = self.domain.folder / "settings.yaml"
        self.summary_file = self.domain.folder / "summary.json"
        self.config.write_text(yaml.safe_dump(settings.model_dump(mode="json"), sort_keys=False))
        self.shared: Parameters = {
            "config": str(self.config),
            "game": settings.game,  # a dump of a node's parameters outlives the snapshot
            "memory": str(self.domain.folder),
        }
        self.environment = dds_environment(self.domain.number, settings.network.peers) | {
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONUNBUFFERED": "1",
        }
        self._small = without_pictures(self.environment, self.domain.folder)

    def environment_of(self, process: Process) -> dict[str, str]:
        """Returns the variables that `process` needs beyond `environment`."""
        return self._small if process.executable in _SEND_NO_PICTURES else {}

    def add(
        self, executable: str, node_name: str | None = None, **parameters: str | float | bool
    ) -> None:
        self.processes.append(Process(executable, self.shared | parameters, node_name))

    def add_views(self, console: bool) -> None:
        if console:
            self.add("console")
        if self.settings.stream.enabled:
            self.add("stream")

    def keep_roles(self, roles: str) -> None:
        """Keeps only the processes of these comma-separated roles. Other machines run the rest."""
        chosen = {role.strip().lower() for role in roles.split(",")}
        others = {name for role in ROLES.keys() - chosen for name in ROLES[role]}
        self.processes = [process for process in self.processes if process.name not in others]
        if chosen - ROLES.keys() or not self.processes:
            raise UserError(f"'{roles}' names no role of this match; use {', '.join(ROLES)}")

    def check_brains(self) -> None:
        """Raises a UserError if a planner on this machine could not load its brain."""
        planners = (process for process in self.processes if process.executable == "planner")
        teams = self.settings.teams
        check_brains(getattr(teams, str(each.parameters["bench"])) for each in planners)

    def close(self) -> None:
        self.domain.release()


def match_graph(
    settings: Settings,
    *,
    console: bool,
    record: Path | None = None,
    scenario: Path | None = None,
    roles: str | None = None,
) -> Graph:
    """Returns the graph of a match. `roles` are as for `Graph.keep_roles`."""
    graph = Graph(settings)
    start = {}
    if scenario:
        start["scenario"] = str(shutil.copyfile(scenario, graph.domain.folder / "scenario.yaml"))
    if settings.simulated or any(robot.simulated for robot in settings.robots.values()):
        graph.add("simulator", **start)
    graph.add("vision")
    graph.add("world")
    graph.add("referee", **start)
    for bench in settings.planned_teams():
        graph.add("planner", f"planner_{bench}", bench=bench)
    graph.add("bridge")
    graph.add_views(console)
    with graph.domain.released_on_error():
        if roles:
            graph.keep_roles(roles)
        graph.check_brains()
        if record:
            record = expand_home(record)
            prepare_folder(record)
            graph.add("recorder", folder=str(record.absolute()))
    return graph


def vision_graph(settings: Settings, *, console: bool, camera: bool = True) -> Graph:
    """Returns a graph with no planner or bridge. Without `camera`, a ROS driver gives images."""
    graph = Graph(settings)
    if camera and settings.simulated:
        graph.add("simulator")
    graph.add("vision" if camera else "detector")
    graph.add("world")
    graph.add_views(console)
    return graph
