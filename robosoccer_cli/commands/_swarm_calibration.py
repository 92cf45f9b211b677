"""The terminal dialogue of `robosoccer swarm measure`, which calibrates one real brick."""

import contextlib
import queue
import sys

import yaml

from robosoccer_cli.commands.options import stderr
from robosoccer_comms.nxt_readings import Readings
from robosoccer_comms.safety import emergency_stop_file
from robosoccer_comms.serial_bridge import SerialBridge
from robosoccer_core.commands import Command
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.settings import Settings
from robosoccer_swarm.calibration import measure

_REPORT_TIMEOUT = 10.0  # s


def _ask(text: str) -> str:
    stderr.print(text, end=" ")
    if not (line := sys.stdin.readline()):
        raise UserError("the input has ended; run this in a terminal")
    return line


class _Terminal:
    def wait(self, instruction: str) -> None:
        _ask(f"{instruction} Press Enter.")

    def number(self, question: str, low: float, high: float) -> float:
        while True:
            answer = _ask(question)
            with contextlib.suppress(ValueError):
                if low <= (number := float(answer.replace(",", "."))) <= high:
                    return number
            stderr.print(f"Give a number from {low:g} to {high:g}.")


def calibrate(settings: Settings, name: str, runs: int) -> str:
    """Runs the calibration, and returns its result as YAML for the settings file."""
    bricks = {str(robot): robot for robot, link in settings.driven().items() if not link.simulated}
    if name not in bricks:
        raise UserError(f"{name} is no real swarm robot; list it with its port, and give --config")
    if (latch := emergency_stop_file(settings)).exists():
        raise UserError(f"the emergency stop is latched; release it in a run, or delete {latch}")
    robot, link = bricks[name], settings.robots[name]
    reports: queue.Queue[Readings] = queue.Queue()
    bridge = SerialBridge(
        {robot: link}, stderr.print, on_readings=lambda _, readings: reports.put(readings)
    )

    def wheels(speed: float, spin: float) -> Readings:
        while not reports.empty():
            reports.get()
        bridge.command([Command(robot, Vec(speed, 0.0), spin)])
        try:
            return reports.get(timeout=_REPORT_TIMEOUT)
        except queue.Empty:
            raise UserError(f"{name} does not answer on {link.shown_port}; switch it on") from None

    with contextlib.closing(bridge):
        found = measure(link.chassis, wheels, _Terminal(), runs)
    return yaml.safe_dump({"robots": {name: found}}, default_flow_style=None)
