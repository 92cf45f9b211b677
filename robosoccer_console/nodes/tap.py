"""A subscription that exists only while somebody looks."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Generic

from rclpy.qos import DurabilityPolicy
from rclpy.subscription import Subscription

from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.topics import Delivery, Topic, Value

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
            self._subscription = self._node.subscribe(self._as_offered(), self._receive)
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
