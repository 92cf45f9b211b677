"""The floor: as many ROS hops as a frame takes, between stock rclpy nodes that do nothing.

Run as `python -m robosoccer_eval.bench._hops PLACE FRAMES`, once for each place in the chain.
The last prints each frame's delay.
"""

import json
import sys
import time

import rclpy
from rclpy.qos import QoSProfile, ReliabilityPolicy
from std_msgs.msg import Float64

HOPS = 3  # detections, world, commands
_PERIOD = 1 / 30  # s
_WARM_UP = 30  # frames
_AS_IN_A_MATCH = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)


def main(place: int, frames: int) -> None:
    rclpy.init(args=[])
    node = rclpy.create_node(f"hop_{place}")
    delays: list[float] = []
    onward = node.create_publisher(Float64, f"hop_{place}", 1)
    if place == 0:
        node.create_timer(_PERIOD, lambda: onward.publish(Float64(data=time.time())))
    else:
        hear = onward.publish if place < HOPS else lambda m: delays.append(time.time() - m.data)
        node.create_subscription(Float64, f"hop_{place - 1}", hear, _AS_IN_A_MATCH)
    executor = rclpy.get_global_executor()
    executor.add_node(node)
    try:
        while len(delays) < _WARM_UP + frames:
            executor.spin_once()
    except (KeyboardInterrupt, rclpy.executors.ExternalShutdownException):
        return
    print(json.dumps(delays[_WARM_UP:]))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
