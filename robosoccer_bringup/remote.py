"""Calls a service of a running match from another terminal."""

import contextlib
import os
import time
from typing import Any

import rclpy
from rclpy.node import Node

from robosoccer_bringup.domain import join_domain
from robosoccer_core.errors import UserError
from robosoccer_core.ros.asking import Question

_SIGN_OF_LIFE = 10.0  # s for any node to be heard of
_PATIENCE = 45.0  # s for the answer; on a lossy network the nodes are found one by one
_ASK_AGAIN = 1.0  # s
_TURN = 0.02  # s


def call(service: Any, name: str, request: Any) -> Any:
    """The request must be safe to obey twice."""
    domain = join_domain()
    rclpy.init(args=[])
    node = rclpy.create_node(f"remote_{os.getpid()}", start_parameter_services=False)
    try:
        client, began = node.create_client(service, name), time.monotonic()
        with contextlib.closing(Question(client, request, _ASK_AGAIN)) as question:
            while (answer := question.answer()) is None:
                _give_up_if_due(node, time.monotonic() - began, name, domain)
                rclpy.spin_once(node, timeout_sec=_TURN)
        return answer
    finally:
        node.destroy_node()
        rclpy.try_shutdown()


def _give_up_if_due(node: Node, waited: float, name: str, domain: int) -> None:
    if waited > _SIGN_OF_LIFE and node.count_publishers("/parameter_events") < 2:  # one is its own
        raise UserError(f"no match answers in ROS domain {domain}; start one, or set ROS_DOMAIN_ID")
    if waited > _PATIENCE:
        raise UserError(
            f"of the nodes in ROS domain {domain}, none answers on {name}; "
            "check that every role of the match is running, and the network between them"
        )
