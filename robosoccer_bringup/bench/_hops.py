"""The floor: as many ROS hops as a frame takes, between stock rclpy nodes that do nothing.

Run as `python -m robosoccer_bringup.bench._hops PLACE FRAMES`, once for each place in the chain.
"""

import json
import sys
import time

import rclpy
from std_msgs.msg import Float64

from robosoccer_bringup.tally import Histogram

HOPS = 3  # detections, world, commands
_PERIOD = 1 / 30  # s
_WARM_UP = 30  # frames


def main(place: int, frames: int) -> None:
    rclpy.init(args=[])
    node = rclpy.create_node(f"hop_{place}")
    delays: list[float] = []
    onward = node.create_publisher(Float64, f"hop_{place}", 1)
    if place == 0:
        node.create_timer(_PERIOD, lambda: onward.publish(Float64(data=time.time())))
    elif place < HOPS:
        node.create_subscription(Float64, f"hop_{place - 1}", onward.publish, 1)
    else:
        node.create_subscription(
            Float64, f"hop_{place - 1}", lambda sent: delays.append(time.time() - sent.data), 1
        )
    executor = rclpy.get_global_executor()
    executor.add_node(node)
    try:
        while len(delays) < _WARM_UP + frames:
            executor.spin_once()
    except (KeyboardInterrupt, rclpy.executors.ExternalShutdownException):
        return
    histogram = Histogram()
    for delay in delays[_WARM_UP:]:
        histogram.add(delay)
    print(json.dumps(histogram.summary()))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
