"""Watches a match for its status line and its summary."""

import time
from typing import Any

from rclpy.qos import QoSProfile

from robosoccer_bringup.profiling import Stages, Usage, seconds_since_launch, usage_between, usages
from robosoccer_bringup.runner import Runner
from robosoccer_core.commands import CommandsSent
from robosoccer_core.frame_stats import FrameCounter
from robosoccer_core.game import GameState, Ruling
from robosoccer_core.identity import Team
from robosoccer_core.ros import topics
from robosoccer_core.ros.conversions import stamp_of
from robosoccer_core.ros.executor import PolledSubscription
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.sides import follow_sides

_WARM_UP = 2.0  # s into a match, from when its processes' use is counted
_PROFILED_DEPTH = 100


class MonitorNode(SettingsNode):
    """Counts frames and goals. It reads only in `catch_up`, so as not to disturb the match."""

    def __init__(self, profiled: Runner | None = None) -> None:
        super().__init__("monitor", [])
        self.game = GameState()
        self.counter = FrameCounter(len(self.settings.planned_teams()))
        self._began: float | None = None
        self._startup: float | None = None
        self._stopped = False
        self.subscribe_polled(topics.GAME_STATE, self._on_ruling)
        self.subscribe_polled(topics.COMMANDS_SENT, self._on_commands_sent)
        self.subscribe_polled(topics.EMERGENCY_STOPPED, self._on_emergency_stop)
        follow_sides(self)
        self._profiled, self._stages = profiled, Stages()
        self._first_usage: dict[str, Usage] = {}
        self._timed: list[tuple[str, PolledSubscription]] = []
        if profiled:
            self._time_stage("detector", topics.DETECTIONS)
            self._time_stage("world", topics.WORLD)
            for bench in self.settings.planned_teams():
                self._time_stage("planner", topics.commands(bench))

    def catch_up(self) -> None:
        self.poll()
        for stage, subscription in self._timed:
            for message, info in subscription.take_all():
                for team in [message.robots[0].team] if stage == "planner" else map(str, Team):
                    self._stages.add(stamp_of(message), team, stage, info["source_timestamp"] / 1e9)
        if self._profiled and not self._first_usage and self.seconds > _WARM_UP:
            self._first_usage = usages(self._profiled.pids)

    @property
    def seconds(self) -> float:
        """Seconds since the first commands were sent, or the emergency stop was found latched."""
        return 0.0 if self._began is None else time.monotonic() - self._began

    def status(self) -> str:
        game, score = self.game, self._score()
        if self._began is None:
            return "waiting for the first frame"
        latency = self.counter.latency.milliseconds(50)
        minutes, seconds = divmod(int(game.clock), 60)
        phase = "EMERGENCY STOP" if self._stopped else game.phase.name.lower().replace("_", " ")
        return (
            f"{minutes}:{seconds:02}  home {score['home']} - {score['away']} away  {phase}  "
            f"{self.counter.frames / max(self.seconds, 1.0):.0f} frames/s  "
            + ("" if latency is None else f"{latency:.1f} ms")
        )

    def summary(self) -> dict[str, Any]:
        summary = {
            "score": self._score(),
            "seconds": round(self.seconds, 2),
            "frames": self.counter.frames,
            "dropped_frames": self.counter.dropped,
            "nodes": sorted(set(self.get_node_names())),
            "latency_ms": self.counter.latency.summary(),
            "longest_gap_ms": round(1000 * self.counter.longest_gap),
            "startup_s": self._startup,
        }
        if self._profiled:
            summary["stages_ms"] = self._stages.summary()
            summary["processes"] = usage_between(self._first_usage, usages(self._profiled.pids))
        return summary

    def _time_stage(self, stage: str, output: topics.Topic[Any]) -> None:
        qos = QoSProfile(depth=_PROFILED_DEPTH)
        options = {"msg_type": output.message_type, "topic": output.name, "qos_profile": qos}
        self._timed.append((stage, PolledSubscription(self, **options)))

    def _score(self) -> dict[str, int]:
        home = self.settings.teams.colour
        return {"home": self.game.score(home), "away": self.game.score(home.opponent)}

    def _on_ruling(self, ruling: Ruling) -> None:
        self.game = ruling.game

    def _on_commands_sent(self, sent: CommandsSent) -> None:
        self.counter.add(sent)
        stamp, _, robots = sent.commands
        if self._profiled and robots:
            self._stages.add(stamp, str(robots[0].id.team), "bridge", stamp + sent.latency)
        if self._began is None and self.counter.frames:
            waited = min(max(0.0, time.time() - stamp), 1.0)  # s, for the poll
            self._began = time.monotonic() - waited
            self._startup = round(seconds_since_launch() - waited, 2)

    def _on_emergency_stop(self, stopped: bool) -> None:
        self._stopped = stopped
        if self._began is None and stopped:
            self._began = time.monotonic()
