"""Calls a service of a running match from another terminal."""

import os
from typing import Any

import rclpy

from robosoccer_bringup.domain import join_domain
from robosoccer_core.errors import UserError

_PATIENCE = 10.0  # s


def call(service: Any, name: str, request: Any) -> Any:
    domain = join_domain()
    rclpy.init(args=[])
    node = rclpy.create_node(f"remote_{os.getpid()}", start_parameter_services=False)
    try:
        client = node.create_client(service, name)
        if client.wait_for_service(_PATIENCE):
            answer = client.call_async(request)
            rclpy.spin_until_future_complete(node, answer, timeout_sec=_PATIENCE)
            if answer.done():
                return answer.result()
        raise UserError(f"no match answers in ROS domain {domain}; start one, or set ROS_DOMAIN_ID")
    finally:
        node.destroy_node()
        rclpy.try_shutdown()
