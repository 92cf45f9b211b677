"""A simulated match, whatever hardware the settings file names."""

from launch import LaunchDescription

from robosoccer_bringup.graph import match_graph
from robosoccer_bringup.launching import describe


def generate_launch_description() -> LaunchDescription:
    return describe(
        "game config colour side home away seed record console rviz rqt",
        lambda given: match_graph(
            given.settings(sim=True), console=given.flag("console"), record=given.path("record")
        ),
    )
