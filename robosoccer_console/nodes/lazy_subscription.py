"""A subscription that exists only while its data is in demand."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Generic

from rclpy.qos import DurabilityPolicy
from rclpy.subscription import Subscription

from robosoccer_core.aliases import alias_members
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.topics import Delivery, Topic, Value

DEMAND_PERIOD = 0.25  # s between checks of what is in demand
_STALE_AFTER = 1.5  # s


@alias_members(turn="set_active")
class LazySubscription(Generic[Value]):
    """Keeps a topic's newest `value` while active. `on_news` is called when that changes."""

    def __init__(
        self, node: SettingsNode, topic: Topic[Value], on_news: Callable[[], None] = lambda: None
    ) -> None:
        self.value: Value | None = None
        self._node, self._topic, self._on_news = node, topic, on_news
        self._subscription: Subscription | None = None
        self._received_at = 0.0

    @property
    def fresh(self) -> Value | None:
        """The value, or None if its publisher has been silent for 1.5 s."""
        return self.value if time.monotonic() - self._received_at < _STALE_AFTER else None

    def set_active(self, on: bool) -> None:
        """Subscribes, or unsubscribes and forgets the value."""
        if on and not self._subscription:
            self._subscription = self._node.subscribe(self._with_offered_qos(), self._receive)
        elif self._subscription and not on:
            self._node.destroy_subscription(self._subscription)
            self._subscription = self.value = None
            self._on_news()

    def _with_offered_qos(self) -> Topic[Value]:
        """Returns the topic, latched if its publishers are, so that a paused replay shows."""
        name = self._node.resolve_topic_name(self._topic.name)
        offers = {
            each.qos_profile.durability for each in self._node.get_publishers_info_by_topic(name)
        }
        latched = offers == {DurabilityPolicy.TRANSIENT_LOCAL}
        return replace(self._topic, delivery=Delivery.LATCHED) if latched else self._topic

    def _receive(self, value: Value) -> None:
        self.value, self._received_at = value, time.monotonic()
        self._on_news()


Tap = LazySubscription
