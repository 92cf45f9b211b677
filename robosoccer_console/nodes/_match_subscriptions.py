"""Lazy subscriptions to a match's world, game state and decisions."""

from collections.abc import Callable

from robosoccer_console.look import Moment
from robosoccer_console.nodes.lazy_subscription import LazySubscription
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode

SECTIONS = ["pitch", "ball.radius", "plates"]
"""The settings that a picture of the match depends on."""


class MatchSubscriptions:
    def __init__(self, node: SettingsNode, on_world: Callable[[], None]) -> None:
        self.world = LazySubscription(node, topics.WORLD, on_world)
        self._ruling = LazySubscription(node, topics.GAME_STATE)
        self._benches = [LazySubscription(node, topics.decisions(b)) for b in ("home", "away")]

    def set_active(self, on: bool) -> None:
        self._ruling.set_active(on)
        for bench in self._benches:
            bench.set_active(on)
        self.world.set_active(on)

    def moment(self) -> Moment:
        ruling = self._ruling.value
        playing = self.world.fresh  # a paused replay keeps its decisions; a dead planner does not
        benches = filter(None, (each.fresh if playing else each.value for each in self._benches))
        decisions = tuple(decision for bench in benches for decision in bench.robots)
        return Moment(self.world.value, ruling.game if ruling else None, decisions)
