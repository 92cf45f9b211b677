"""Watches a match for its status line and its summary."""

import time
from typing import Any

from robosoccer_bringup.graph import benches
from robosoccer_bringup.tally import Tally
from robosoccer_core.commands import CommandsSent
from robosoccer_core.game import GameState, Ruling
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode


class MonitorNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("monitor", [])
        self.game = GameState()
        self.tally = Tally(len(benches(self.settings)))
        self.nodes: set[str] = set()
        self._began: float | None = None
        self._stopped = False
        self.listen(topics.GAME_STATE, self._hear)
        self.listen(topics.COMMANDS_SENT, self._count)
        self.listen(topics.EMERGENCY_STOPPED, self._note_stop)
        self.create_timer(1.0, self._list_nodes)

    @property
    def seconds(self) -> float:
        """Since the whole path first worked, or since robots were found to be held."""
        return 0.0 if self._began is None else time.monotonic() - self._began

    def status(self) -> str:
        game, score = self.game, self._score()
        if self._began is None:
            return "waiting for the first frame"
        minutes, seconds = divmod(int(game.clock), 60)
        phase = "EMERGENCY STOP" if self._stopped else game.phase.name.lower().replace("_", " ")
        return (
            f"{minutes}:{seconds:02}  home {score['home']} - {score['away']} away  {phase}  "
            f"{self.tally.frames / max(self.seconds, 1.0):.0f} frames/s  "
            f"{self.tally.latency.milliseconds(50) or 0:.1f} ms"
        )

    def summary(self) -> dict[str, Any]:
        self._list_nodes()
        return {
            "score": self._score(),
            "seconds": round(self.seconds, 2),
            "frames": self.tally.frames,
            "dropped_frames": self.tally.dropped,
            "nodes": sorted(self.nodes),
            "latency_ms": self.tally.latency.summary(),
        }

    def _score(self) -> dict[str, int]:
        home = self.settings.teams.colour
        return {"home": self.game.score(home), "away": self.game.score(home.opponent)}

    def _hear(self, ruling: Ruling) -> None:
        self.game = ruling.game

    def _count(self, sent: CommandsSent) -> None:
        self.tally.add(sent)
        if self._began is None and self.tally.frames:
            self._began = time.monotonic()

    def _note_stop(self, stopped: bool) -> None:
        self._stopped = stopped
        if self._began is None and stopped:
            self._began = time.monotonic()

    def _list_nodes(self) -> None:
        self.nodes.update(self.get_node_names())
