"""Subscriptions that exist only while somebody looks."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Generic

from rclpy.qos import DurabilityPolicy
from rclpy.subscription import Subscription

from robosoccer_console.look import Moment
from robosoccer_core.ros import topics
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.topics import Delivery, Topic, Value

SECTIONS = ["pitch", "ball.radius", "plates"]
"""The settings that a picture of the match depends on."""

LOOK_PERIOD = 0.25  # s between checks for an audience
_STALE = 1.5  # s


class Tap(Generic[Value]):
    """A topic that can be turned on and off, and its newest value while it is on."""

    def __init__(
        self, node: SettingsNode, topic: Topic[Value], on_news: Callable[[], None] = lambda: None
    ) -> None:
        self.value: Value | None = None
        self._node, self._topic, self._on_news = node, topic, on_news
        self._subscription: Subscription | None = None
        self._heard_at = 0.0

    @property
    def fresh(self) -> Value | None:
        """The value, unless its publisher has fallen silent."""
        return self.value if time.monotonic() - self._heard_at < _STALE else None

    def turn(self, on: bool) -> None:
        if on and not self._subscription:
            self._subscription = self._node.listen(self._as_offered(), self._receive)
        elif self._subscription and not on:
            self._node.destroy_subscription(self._subscription)
            self._subscription = self.value = None
            self._on_news()

    def _as_offered(self) -> Topic[Value]:
        """A replay keeps its last frame, so a page opened during a pause has something to show."""
        name = self._node.resolve_topic_name(self._topic.name)
        offers = {
            each.qos_profile.durability for each in self._node.get_publishers_info_by_topic(name)
        }
        kept = offers == {DurabilityPolicy.TRANSIENT_LOCAL}
        return replace(self._topic, delivery=Delivery.LATCHED) if kept else self._topic

    def _receive(self, value: Value) -> None:
        self.value, self._heard_at = value, time.monotonic()
        self._on_news()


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
