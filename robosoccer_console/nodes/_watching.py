"""Following a match, only while somebody looks."""

from collections.abc import Callable
from typing import Any

from robosoccer_console.look import Moment
from robosoccer_console.nodes.tap import Tap
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode

SECTIONS = ["pitch", "ball.radius", "plates"]
"""The settings that a picture of the match depends on."""

LOOK_PERIOD = 0.25  # s between checks for an audience


class MatchWatch:
    def __init__(self, node: SettingsNode, on_world: Callable[[], None]) -> None:
        self.world = Tap(node, topics.WORLD, on_world)
        self._ruling = Tap(node, topics.GAME_STATE)
        self._benches = [Tap(node, topics.decisions(bench)) for bench in ("home", "away")]

    def turn(self, on: bool) -> None:
        taps: list[Tap[Any]] = [self._ruling, *self._benches, self.world]
        for tap in taps:
            tap.turn(on)

    def moment(self) -> Moment:
        ruling = self._ruling.value
        playing = self.world.fresh  # a paused replay keeps its reasons, and a dead planner does not
        benches = filter(None, (tap.fresh if playing else tap.value for tap in self._benches))
        decisions = tuple(decision for bench in benches for decision in bench.robots)
        return Moment(self.world.value, ruling.game if ruling else None, decisions)
