"""Builds the graph that replays a bag, a video or a folder of frames."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from robosoccer_bags.reader import Bag, is_bag
from robosoccer_bags.replay.recorded_settings import as_recorded
from robosoccer_bags.replay.stages import Log, stage_of, starting_topic
from robosoccer_bringup.domain import Domain
from robosoccer_bringup.graph import Graph, Parameters, Process
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings, load_settings


@dataclass(frozen=True)
class ReplayPlan:
    source: Path
    game: str | None = None
    config: Path | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)
    stage: str | None = None  # or a topic
    start: float = 0.0
    speed: float | None = None
    loop: bool = False
    say: Log = logging.getLogger(__name__).warning

    def graph(self, *, console: bool) -> Graph:
        """Returns a graph that has no bridge and, without a console, ends with its recording."""
        domain = Domain()
        with domain.released_on_error():
            settings, topic, stage = self._inspect(domain.folder)
            # With no peers, its commands cannot reach a bridge on another machine either.
            graph = Graph(settings.changed({"network.peers": ()}), domain)
            playing: Parameters = {
                "source": str(self.source.absolute()),
                "topic": topic,
                "start": float(self.start),
                "speed": float(self.speed or console),
                "loop": self.loop,
                "stage": stage,
                "stay": console,
                "summary_file": str(graph.summary_file),
                "lockstep": True,
            }
            graph.processes.append(Process("player", graph.shared | playing, ends_graph=True))
            if stage != "world":
                graph.add("world", lockstep=True)
            for bench in settings.planned_teams():
                graph.add("planner", f"planner_{bench}", bench=bench, lockstep=True)
            graph.add_views(console)
            graph.check_brains()
        return graph

    def _inspect(self, scratch: Path) -> tuple[Settings, str, str]:
        settings = load_settings(self.game, self.config)
        if not is_bag(self.source):
            if self.stage not in (None, "images"):
                raise UserError(f"{self.source} is no bag, so it has only images to start from")
            return settings.changed(self.changes), "", "images"
        with Bag(self.source) as bag:
            if not self.config:
                settings = as_recorded(bag, settings, scratch, any_game=self.game is None)
            topic = starting_topic(bag, self.stage, self.say)
            return settings.changed(self.changes), topic, stage_of(bag.topics[topic].type) or ""
