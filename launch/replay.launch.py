"""A bag, a video or a folder of frames, through the stages that follow it."""

from pathlib import Path

from launch import LaunchDescription

from robosoccer_bringup.graph import replay_graph
from robosoccer_bringup.launching import describe


def generate_launch_description() -> LaunchDescription:
    return describe(
        "source game config home away console rviz",
        lambda given: replay_graph(
            given.settings(), given.path("source") or Path(), console=given.flag("console")
        ),
    )
