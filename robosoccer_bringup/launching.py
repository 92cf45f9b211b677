"""Starts a graph under `ros2 launch`. The files in launch/ only choose the graph."""

import atexit
import time
from collections.abc import Callable
from typing import Any

from launch import LaunchContext, LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    LogInfo,
    OpaqueFunction,
    SetEnvironmentVariable,
    Shutdown,
)
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from robosoccer_bringup.graph import Graph, Process, ProcessRun
from robosoccer_bringup.launch_arguments import ARGUMENTS, Arguments
from robosoccer_bringup.ros_environment import drop_foreign_variables
from robosoccer_core.resources import share_directory

_VIEWERS = {
    "rviz": ("rviz2", "-d", "config/robosoccer.rviz"),
    "rqt": ("rqt_gui", "--perspective-file", "config/robosoccer.perspective"),
}
_RESPAWN_DELAY = 0.5  # s


def describe(names: str, choose: Callable[[Arguments], Graph]) -> LaunchDescription:
    """A launch description that takes the arguments in `names`, separated by spaces."""

    def start(context: LaunchContext) -> list[Any]:
        given = {name: context.launch_configurations[name] for name in names.split()}
        arguments = Arguments(given)
        viewers = _viewers(arguments)
        notes = [LogInfo(msg=note) for note in drop_foreign_variables()]
        graph = choose(arguments)
        if arguments.flag("rviz") and not arguments.flag("console"):
            graph.add("markers")  # which is otherwise in the console's process
        atexit.register(graph.close)
        environment = [SetEnvironmentVariable(*pair) for pair in graph.environment.items()]
        nodes = [_node(process, graph.environment_of(process)) for process in graph.processes]
        return [*notes, *environment, *nodes, *viewers]

    declared = [
        DeclareLaunchArgument(name, default_value=default, description=description)
        for name in names.split()
        for default, description in [ARGUMENTS[name]]
    ]
    return LaunchDescription([*declared, OpaqueFunction(function=start)])


def _node(process: Process, environment: dict[str, str]) -> Node:
    runs: list[ProcessRun] = []
    began = time.monotonic()

    def on_exit(event: Any, _: LaunchContext) -> Shutdown | None:
        earlier = sum(run.seconds for run in runs)
        runs.append(ProcessRun(time.monotonic() - began - earlier, event.returncode))
        return (
            Shutdown(reason=f"{process.name} has ended") if process.should_end_graph(runs) else None
        )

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
