"""`robosoccer-node NAME [--ros-args ...]`: what `ros2 run`, launch and the runner all start."""

import contextlib
import ctypes
import gc
import os
import pkgutil
import signal
import sys
from pathlib import Path
from typing import Any

from robosoccer_bringup.dds_profile import change_profile_if_restarted
from robosoccer_bringup.domain import join_domain
from robosoccer_bringup.ros_environment import (
    drop_foreign_variables,
    explaining_security,
    prefer_own_ros,
)
from robosoccer_core.errors import USER_ERROR_CODE, UserError

EXECUTABLES = {
    "bridge": "robosoccer_comms.node:BridgeNode",
    "camera": "robosoccer_vision.nodes.camera:CameraNode",
    "console": "robosoccer_console.nodes.console:console_with_markers",
    "detector": "robosoccer_vision.nodes.detector:DetectorNode",
    "humanoid_console": "robosoccer_humanoid.nodes.console:HumanoidConsoleNode",
    "humanoid_field": "robosoccer_humanoid.nodes.field:FieldNode",
    "humanoid_motion": "robosoccer_humanoid.nodes.motion:MotionNode",
    "humanoid_players": "robosoccer_humanoid.nodes.player:players",
    "humanoid_solo": "robosoccer_humanoid.nodes.solo:SoloNode",
    "humanoid_solo_player": "robosoccer_humanoid.nodes.solo:SoloPlayerNode",
    "humanoid_vision": "robosoccer_humanoid.nodes.vision:VisionNode",
    "markers": "robosoccer_console.nodes.markers:MarkersNode",
    "planner": "robosoccer_planner.node:PlannerNode",
    "player": "robosoccer_bags.nodes.player:player_with_detector",
    "recorder": "robosoccer_bags.nodes.recorder:RecorderNode",
    "referee": "robosoccer_world.nodes.referee:RefereeNode",
    "simulator": "robosoccer_sim.node:SimulatorNode",
    "stream": "robosoccer_console.nodes.stream:StreamNode",
    "swarm_console": "robosoccer_swarm.nodes.console:SwarmConsoleNode",
    "swarm_field": "robosoccer_swarm.nodes.field:FieldNode",
    "swarm_robot": "robosoccer_swarm.nodes.robot:RobotNode",
    "swarm_starter": "robosoccer_swarm.nodes.starter:StarterNode",
    "vision": "robosoccer_vision.nodes.camera:camera_with_detector",
    "world": "robosoccer_world.nodes.world:WorldNode",
}
"""Each names what makes its node, or a list of nodes that share the process."""

SUPERVISOR = "ROBOSOCCER_SUPERVISOR"
"""Holds the id of the process whose death must end this one."""

STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
_PR_SET_PDEATHSIG = 1
# These keep their share of the CPU, but never interrupt a frame on its way to the robots.
_BATCH_SCHEDULED = ("console", "markers", "recorder", "referee", "stream")


def main() -> None:
    prefer_own_ros()
    drop_foreign_variables()
    signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)  # before any thread exists
    name = sys.argv[1] if len(sys.argv) > 1 else ""
    if name not in EXECUTABLES:
        sys.exit(f"usage: robosoccer-node {'|'.join(EXECUTABLES)} [--ros-args ...]")
    _end_with_supervisor()
    if name in _BATCH_SCHEDULED:
        with contextlib.suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))
    gc.disable()  # until it spins; a start leaves little garbage, and looking takes a tenth of it
    from robosoccer_core.ros.process import spin

    def create() -> list[Any]:
        made = pkgutil.resolve_name(EXECUTABLES[name])()
        return made if isinstance(made, list) else [made]

    try:
        change_profile_if_restarted(sys.argv[1:])
        join_domain()  # a node that is started by hand keeps to loopback too
        with explaining_security():
            spin(create, sys.argv[1:], STOP_SIGNALS)
    except UserError as error:
        print(f"robosoccer: {error}", file=sys.stderr)
        sys.exit(USER_ERROR_CODE)


def _end_with_supervisor() -> None:
    if supervisor := os.environ.pop(SUPERVISOR, None):
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
        if not Path("/proc", supervisor).exists():
            sys.exit(1)


if __name__ == "__main__":
    # This folder's modules must not be found by their bare names. PYTHONSAFEPATH leaves it out.
    sys.path[:] = [each for each in sys.path if Path(each) != Path(__file__).resolve().parent]
    main()
