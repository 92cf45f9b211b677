"""Calls a service of a running match from another terminal."""

import contextlib
import os
import time
from collections.abc import Callable
from typing import Any

import rclpy
from rclpy.node import Node

from robosoccer_bringup.domain import join_domain
from robosoccer_core.errors import UserError
from robosoccer_core.ros.calls import PendingCall, RetryingCall
from robosoccer_core.ros.latch_client import LatchClient, ReleaseCall
from robosoccer_core.ros.topics import LatchInterface

_DISCOVERY_TIMEOUT = 10.0  # s for any node to be heard of
_RESPONSE_TIMEOUT = 45.0  # s for the answer; on a lossy network the nodes are found one by one
_RETRY_PERIOD = 1.0  # s
_SPIN_TIMEOUT = 0.02  # s


def call(service: Any, name: str, request: Any) -> Any:
    """Calls a service until it answers. The request must be safe twice and late, as a stop is."""
    return _ask(
        name, lambda node: RetryingCall(node.create_client(service, name), request, _RETRY_PERIOD)
    )


def release(
    latch: LatchInterface, requested_at: float, service: Any, name: str, request: Any
) -> Any:
    """Releases what was pressed before the monotonic time `requested_at`.

    A node that reports no latch gets `request` on the service `name`, once.
    """

    def begin(node: Node) -> ReleaseCall:
        unnamed = RetryingCall(node.create_client(service, name), request)
        return ReleaseCall(LatchClient(node, latch), unnamed, requested_at)

    return _ask(name, begin)


def _ask(name: str, begin: Callable[[Node], PendingCall]) -> Any:
    domain = join_domain()
    rclpy.init(args=[])
    node = rclpy.create_node(f"remote_{os.getpid()}", start_parameter_services=False)
    try:
        began = time.monotonic()
        with contextlib.closing(begin(node)) as pending:
            while (answer := pending.answer()) is None:
                _check_timeouts(node, time.monotonic() - began, name, domain)
                rclpy.spin_once(node, timeout_sec=_SPIN_TIMEOUT)
        return answer
    finally:
        node.destroy_node()
        rclpy.try_shutdown()


def _check_timeouts(node: Node, waited: float, name: str, domain: int) -> None:
    alone = node.count_publishers("/parameter_events") < 2  # one is its own
    if waited > _DISCOVERY_TIMEOUT and alone:
        raise UserError(f"no match answers in ROS domain {domain}; start one, or set ROS_DOMAIN_ID")
    if waited > _RESPONSE_TIMEOUT:
        raise UserError(
            f"of the nodes in ROS domain {domain}, none answers on {name}; "
            "check that every role of the match is running, and the network between them"
        )
