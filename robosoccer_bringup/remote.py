"""Calls a service of a running match from another terminal."""

import os
from typing import Any

import rclpy

from robosoccer_bringup.domain import join_domain
from robosoccer_core.errors import UserError

_PATIENCE = 10.0  # s
_TRIES = 10  # a new client's first request, or the answer to it, can be lost to discovery


def call(service: Any, name: str, request: Any) -> Any:
    domain = join_domain()
    rclpy.init(args=[])
    node = rclpy.create_node(f"remote_{os.getpid()}", start_parameter_services=False)
    try:
        client = node.create_client(service, name)
        asked = []
        for _ in range(_TRIES if client.wait_for_service(_PATIENCE) else 0):
            asked.append(client.call_async(request))
            rclpy.spin_until_future_complete(node, asked[-1], timeout_sec=_PATIENCE / _TRIES)
            if answered := [each for each in asked if each.done()]:
                return answered[0].result()
        raise UserError(f"no match answers in ROS domain {domain}; start one, or set ROS_DOMAIN_ID")
    finally:
        node.destroy_node()
        rclpy.try_shutdown()
