"""NXT robots that clear a taped field: simulated, unless the settings file names their ports."""

from launch import LaunchDescription

from robosoccer_bringup.graph import Graph
from robosoccer_bringup.launching import Arguments, describe
from robosoccer_bringup.swarm import swarm_graph, swarm_settings
from robosoccer_core.errors import UserError


def _graph(given: Arguments) -> Graph:
    count = given.text("robots")
    if count and not count.isdecimal():
        raise UserError(f"robots:={count}; write a whole number")
    robots = int(count) if count else None
    settings = swarm_settings(given.path("config"), robots, given.flag("sim"), given.changes())
    return swarm_graph(settings, console=given.flag("console"))


def generate_launch_description() -> LaunchDescription:
    return describe("config robots sim seed console", _graph)
