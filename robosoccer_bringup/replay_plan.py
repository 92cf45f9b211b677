"""From what a user asks to replay, to the graph that does it."""

import logging
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from robosoccer_bags.reader import Bag, is_bag
from robosoccer_bags.replay.recorded_settings import as_recorded
from robosoccer_bags.replay.stages import Log, stage_of, starting_topic
from robosoccer_bringup.domain import Domain
from robosoccer_bringup.graph import Graph, replay_graph
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.settings.network import Network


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
        with ExitStack() as stack:
            domain = Domain()
            stack.callback(domain.release)
            settings, topic, stage = self._inspect(domain.folder)
            stack.pop_all()
        return replay_graph(
            # With no peers, its commands cannot reach a bridge on another machine either.
            Graph(settings.model_copy(update={"network": Network()}), domain),
            console=console,
            stage=stage,
            source=str(self.source.absolute()),
            topic=topic,
            start=float(self.start),
            speed=float(self.speed or console),
            loop=self.loop,
        )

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
