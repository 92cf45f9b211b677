"""A bag, a video or a folder of frames, through the stages that follow it."""

from pathlib import Path

from launch import LaunchDescription

from robosoccer_bringup.graph import Graph
from robosoccer_bringup.launching import Arguments, describe
from robosoccer_bringup.replay_plan import ReplayPlan


def _graph(given: Arguments) -> Graph:
    source, game, config = given.path("source") or Path(), given.text("game"), given.path("config")
    plan = ReplayPlan(source, game, config, given.changes(), given.text("from"))
    return plan.graph(console=given.flag("console"))


def generate_launch_description() -> LaunchDescription:
    return describe("source from game config home away console rviz rqt", _graph)
