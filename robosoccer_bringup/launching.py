"""Starts a graph under `ros2 launch`. The files in launch/ only choose the graph."""

import atexit
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, SetEnvironmentVariable, Shutdown
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from robosoccer_bringup.choices import chosen_settings
from robosoccer_bringup.graph import Graph, Life, Process
from robosoccer_core.errors import UserError
from robosoccer_core.resources import share_directory
from robosoccer_core.settings import Settings

ARGUMENTS = {
    "game": ("", "The preset, 2v2 or 1v1; empty for the settings file's"),
    "config": ("", "A settings file"),
    "sim": ("", "true to simulate, false for hardware; empty for what the settings say"),
    "colour": ("", "The home team's plates: blue or yellow"),
    "side": ("", "The goal that the home team defends first: left or right"),
    "home": ("", "The home team's brain"),
    "away": ("", "The away team's brain"),
    "seed": ("", "Seeds the simulator"),
    "robots": ("", "How many robots a swarm has; empty for those listed, or three"),
    "record": ("", "A folder to write a bag to"),
    "source": (None, "The bag, video or folder of frames to replay"),
    "only": ("", "The roles to run on this machine: vision, home, away, bridge, console"),
    "from": ("", "Where in a bag to start: images, detections, world, or a topic"),
    "camera": ("true", "false to take pictures from a ROS camera driver, on camera/image_raw"),
    "console": ("true", "Serve the web console"),
    "rviz": ("false", "Open rviz2"),
    "rqt": ("false", "Open rqt, with parameters, the detector's overlay and the log"),
}
"""Each argument's default, or None if it must be given, and its description."""

_SETTINGS = {
    "side": "teams.side",
    "home": "teams.home",
    "away": "teams.away",
    "seed": "simulator.seed",
}
_VIEWERS = {
    "rviz": ("rviz2", "-d", "config/robosoccer.rviz"),
    "rqt": ("rqt_gui", "--perspective-file", "config/robosoccer.perspective"),
}
_RESPAWN_DELAY = 0.5  # s


class Arguments:
    """What was written on the command line. An argument that a file does not take is empty."""

    def __init__(self, values: Mapping[str, str]) -> None:
        self._values = values

    def text(self, name: str) -> str | None:
        return self._values.get(name) or None

    def path(self, name: str) -> Path | None:
        text = self.text(name)
        return Path(text).expanduser() if text else None

    def flag(self, name: str) -> bool:
        text = (self.text(name) or "false").lower()
        if text not in ("true", "false", "1", "0"):
            raise UserError(f"{name}:={text}; write true or false")
        return text in ("true", "1")

    def changes(self) -> dict[str, str]:
        return {key: text for name, key in _SETTINGS.items() if (text := self.text(name))}

    def settings(self, sim: bool | None = None) -> Settings:
        return chosen_settings(
            self.text("game"),
            self.path("config"),
            sim=self.flag("sim") if self.text("sim") else sim,
            colour=self.text("colour"),
            changes=self.changes(),
        )


def describe(names: str, choose: Callable[[Arguments], Graph]) -> LaunchDescription:
    """A launch description that takes the arguments in `names`, separated by spaces."""

    def start(context: LaunchContext) -> list[Any]:
        given = {name: context.launch_configurations[name] for name in names.split()}
        arguments = Arguments(given)
        viewers = _viewers(arguments)
        graph = choose(arguments)
        if roles := arguments.text("only"):
            graph.keep_roles(roles)
        if arguments.flag("rviz") and not arguments.flag("console"):
            graph.add("markers")  # which is otherwise in the console's process
        atexit.register(graph.close)
        environment = [SetEnvironmentVariable(*pair) for pair in graph.environment.items()]
        nodes = [_node(process, graph.environment_of(process)) for process in graph.processes]
        return [*environment, *nodes, *viewers]

    declared = [
        DeclareLaunchArgument(name, default_value=default, description=description)
        for name in names.split()
        for default, description in [ARGUMENTS[name]]
    ]
    return LaunchDescription([*declared, OpaqueFunction(function=start)])


def _node(process: Process, environment: dict[str, str]) -> Node:
    lives: list[Life] = []
    began = time.monotonic()

    def on_exit(event: Any, _: LaunchContext) -> Shutdown | None:
        earlier = sum(life.seconds for life in lives)
        lives.append(Life(time.monotonic() - began - earlier, event.returncode))
        return Shutdown(reason=f"{process.name} has ended") if process.is_over(lives) else None

    # Given a type, launch does not read a folder called 2026 as a number.
    parameters = {
        name: ParameterValue(value, value_type=type(value))
        for name, value in process.parameters.items()
    }
    return Node(
        package="robosoccer",
        executable=process.executable,
        name=process.node_name,
        exec_name=process.name,
        parameters=[parameters],
        additional_env=environment,
        output="screen",
        respawn=not process.ends_graph,
        respawn_delay=_RESPAWN_DELAY,
        on_exit=on_exit,
    )


def _viewers(arguments: Arguments) -> list[Node]:
    return [
        Node(package=name, executable=name, arguments=[flag, str(share_directory() / layout)])
        for argument, (name, flag, layout) in _VIEWERS.items()
        if arguments.flag(argument)
    ]
