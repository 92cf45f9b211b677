"""Five a side for humanoids, in the kinematic simulation."""

from launch import LaunchDescription

from robosoccer_bringup.humanoid_match import humanoid_graph
from robosoccer_bringup.launching import describe


def generate_launch_description() -> LaunchDescription:
    return describe(
        "config seed record console",
        lambda given: humanoid_graph(
            given.settings(), console=given.flag("console"), record=given.path("record")
        ),
    )
