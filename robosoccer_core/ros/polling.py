"""Subscriptions that are read on demand. Waking the executor is most of a message's cost."""

from collections.abc import Iterator
from typing import Any

from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.subscription import Subscription


class _Polled(ReentrantCallbackGroup):
    def can_execute(self, entity: Any) -> bool:
        return False


POLLED = _Polled()
"""The callback group that keeps a subscription from the executor."""


def take_all(subscription: Subscription) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Each waiting message, with its `source_timestamp` and `received_timestamp` in ns."""
    with subscription.handle:
        for _ in range(subscription.qos_profile.depth):
            taken = subscription.handle.take_message(subscription.msg_type, subscription.raw)
            if taken is None:
                return
            yield taken


def deliver(subscription: Subscription) -> None:
    """Pass each waiting message to the subscription's callback."""
    for message, _ in take_all(subscription):
        subscription.callback(message)
