"""A match, in the simulator unless the settings file names a camera and ports."""

from launch import LaunchDescription

from robosoccer_bringup.graph import match_graph
from robosoccer_bringup.launching import describe


def generate_launch_description() -> LaunchDescription:
    return describe(
        "game config sim colour side home away seed only record console rviz rqt",
        lambda given: match_graph(
            given.settings(),
            console=given.flag("console"),
            record=given.path("record"),
            roles=given.text("only"),
        ),
    )
