"""The swarm's page: where robots believe that they are, where they are, and what they do."""

import time
from collections.abc import Mapping

from robosoccer_console.channels import plain
from robosoccer_console.nodes._calling import Service
from robosoccer_console.nodes._latch_buttons import halt_buttons
from robosoccer_console.nodes.general_desks import HealthDesk, LogDesk, StopDesk
from robosoccer_console.nodes.page import Desk, PageNode
from robosoccer_console.nodes.tap import Tap
from robosoccer_console.server import Action
from robosoccer_core.identity import RobotId
from robosoccer_core.ros.topics import REFEREE_CALL
from robosoccer_msgs.srv import RefereeCall
from robosoccer_swarm.exchanges import Location
from robosoccer_swarm.nodes import topics
from robosoccer_swarm.team import with_swarm

_SILENCE = 2.0  # s


class _SwarmDesk(Desk):
    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._buttons = halt_buttons(node, Service(node, "swarm", RefereeCall, REFEREE_CALL))
        self._locations = Tap(node, topics.LOCATIONS, self._note_location)
        self._truth = Tap(node, topics.TRUTH, self._show_truth)
        self._heard: dict[RobotId, tuple[float, Location]] = {}
        node.subscribe(topics.RUNNING, lambda running: node.board.post(running=running))
        settings = with_swarm(node.settings)
        radii = {name: robot.chassis.radius for name, robot in settings.robots.items()}
        node.board.post(field={"size": settings.swarm.size, "radii": radii})

    def actions(self) -> Mapping[str, Action]:
        return {"start": self._buttons.release, "halt": self._buttons.press}

    def attend(self, watched: bool) -> None:
        self._locations.turn(watched)
        self._truth.turn(watched)
        self._buttons.post()
        self._show_beliefs()

    def _note_location(self) -> None:
        if location := self._locations.value:
            self._heard[location.robot] = time.monotonic(), location
            self._show_beliefs()

    def _show_beliefs(self) -> None:
        now = time.monotonic()
        self._board.post(
            beliefs={
                str(name): plain(location) | {"silent": now - heard_at > _SILENCE}
                for name, (heard_at, location) in self._heard.items()
            }
        )

    def _show_truth(self) -> None:
        if truth := self._truth.value:
            things = [
                each._asdict() | {"radius": each.radius, "cleared": each in truth.cleared}
                for each in truth.things
            ]
            robots = {str(name): pose for name, pose in truth.robots.items()}
            self._board.post(truth=plain({"robots": robots, "things": things}))


class SwarmConsoleNode(PageNode):
    def __init__(self) -> None:
        super().__init__()
        self.serve(
            "swarm.html", [kind(self) for kind in (StopDesk, LogDesk, HealthDesk, _SwarmDesk)]
        )
