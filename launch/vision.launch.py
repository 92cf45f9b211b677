"""Camera, detector and world, with nothing that could move a robot."""

from launch import LaunchDescription

from robosoccer_bringup.graph import vision_graph
from robosoccer_bringup.launching import describe


def generate_launch_description() -> LaunchDescription:
    return describe(
        "game config camera console rviz rqt",
        lambda given: vision_graph(
            given.settings(), console=given.flag("console"), camera=given.flag("camera")
        ),
    )
