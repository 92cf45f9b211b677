"""The swarm's console: each robot's estimated pose, true pose and state."""

import time

from robosoccer_console.channels import to_jsonable
from robosoccer_console.nodes.general_panels import HealthPanel, LogPanel, StopPanel
from robosoccer_console.nodes.latch_panel import HaltPanel
from robosoccer_console.nodes.page import PageNode, Panel
from robosoccer_core.identity import RobotId
from robosoccer_swarm._blackboard import LINK_TIMEOUT
from robosoccer_swarm.messages import Location
from robosoccer_swarm.nodes import topics
from robosoccer_swarm.team import with_swarm


class _SwarmPanel(Panel):
    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._locations = node.subscribe_lazy(topics.LOCATIONS, self._on_location)
        self._truth = node.subscribe_lazy(topics.TRUTH, self._show_truth)
        self._heard: dict[RobotId, tuple[float, Location]] = {}
        node.subscribe(topics.RUNNING, lambda running: node.board.post(running=running))
        settings = with_swarm(node.settings)
        radii = {name: robot.chassis.radius for name, robot in settings.robots.items()}
        node.board.post(field={"size": settings.swarm.size, "radii": radii})

    def update(self, watched: bool) -> None:
        self._show_beliefs()

    def _on_location(self) -> None:
        if location := self._locations.value:
            self._heard[location.robot] = time.monotonic(), location
            self._show_beliefs()

    def _show_beliefs(self) -> None:
        now = time.monotonic()
        self._board.post(
            beliefs={
                str(name): to_jsonable(location) | {"silent": now - heard_at > LINK_TIMEOUT}
                for name, (heard_at, location) in self._heard.items()
            }
        )

    def _show_truth(self) -> None:
        if truth := self._truth.value:
            objects = [
                each._asdict() | {"radius": each.radius, "cleared": each in truth.cleared}
                for each in truth.objects
            ]
            robots = {str(name): pose for name, pose in truth.robots.items()}
            self._board.post(truth=to_jsonable({"robots": robots, "things": objects}))


class SwarmConsoleNode(PageNode):
    def __init__(self) -> None:
        super().__init__()
        panels = [StopPanel(self), LogPanel(self), HealthPanel(self), HaltPanel(self, "swarm")]
        self.serve("swarm.html", [*panels, _SwarmPanel(self)])
