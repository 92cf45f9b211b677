"""The operator's controls: the referee's calls, each team's brain, and driving by hand."""

import time
from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import Field

from robosoccer_console.nodes._clients import ParameterClient
from robosoccer_console.nodes._match_panels import driven_robot
from robosoccer_console.nodes.latch_panel import HaltPanel
from robosoccer_console.nodes.page import PageNode, Panel
from robosoccer_console.server import Action
from robosoccer_core.commands import Command, Commands, Grabber
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.plugins import BRAINS
from robosoccer_core.ros import topics
from robosoccer_msgs.srv import RefereeCall

_Bench = Literal["home", "away"]
_Goals = Annotated[int, Field(ge=0, le=65535)]
_Throttle = Annotated[float, Field(ge=-1, le=1)]

_MAX_TURN_RATE = 4.0  # rad/s
_STEP_AHEAD = 0.3  # s of motion that a robot which only takes steps is sent at a time
_DRIVE_TIMEOUT = 0.3  # s without a request, after which the robot is stopped


class RefereePanel(HaltPanel):
    def __init__(self, node: PageNode) -> None:
        super().__init__(node, "referee")
        self._parameters = ParameterClient(node, "referee")

    def actions(self) -> Mapping[str, Action]:
        own: dict[str, Action] = {"award": self._award, "score": self._score, "sides": self._sides}
        return {**super().actions(), **own}

    def update(self, watched: bool) -> None:
        self._board.post(refereed=self._service.ready)
        super().update(watched)

    async def _award(self, restart: Literal["kickoff", "penalty"], team: Team) -> None:
        await self._service.call(call=restart, team=team.value)

    async def _score(self, blue: _Goals, yellow: _Goals) -> None:
        call = RefereeCall.Request.SCORE
        await self._service.call(call=call, blue_score=blue, yellow_score=yellow)

    async def _sides(self, colour: Team, side: Literal["left", "right"]) -> None:
        await self._parameters.set({"teams.colour": colour.value, "teams.side": side})


class TeamsPanel(Panel):
    """Shows and sets each planner's brain, and the strategies that it may not choose."""

    def __init__(self, node: PageNode) -> None:
        self._board, teams = node.board, node.settings.teams
        # A brain's file is code, so the page may name only those that the match began with.
        self._brains = list(dict.fromkeys([*BRAINS.names(), teams.home, teams.away]))
        self._planners = {
            bench: ParameterClient(node, f"planner_{bench}", f"teams.{bench}", "planner.disallowed")
            for bench in ("home", "away")
        }
        self._board.post(brains=self._brains)

    def actions(self) -> Mapping[str, Action]:
        return {"brain": self._choose, "allow": self._allow}

    def update(self, watched: bool) -> None:
        benches = {}
        for bench, planner in self._planners.items() if watched else ():
            planner.refresh()
            if brain := planner.values.get(f"teams.{bench}"):
                benches[bench] = {"brain": brain, "disallowed": self._disallowed(bench)}
        self._board.post(benches=benches)

    def _disallowed(self, bench: str) -> list[str]:
        return list(filter(None, self._planners[bench].values.get("planner.disallowed") or ()))

    async def _choose(self, bench: _Bench, brain: str) -> None:
        if brain not in self._brains:
            raise UserError(f"'{brain}' is not on offer; use {', '.join(self._brains)}")
        await self._planners[bench].set({f"teams.{bench}": brain})

    async def _allow(self, bench: _Bench, strategy: str, allowed: bool) -> None:
        others = [
            each for each in self._disallowed(bench) if each.casefold() != strategy.casefold()
        ]
        barred = others if allowed else [*others, strategy]
        await self._planners[bench].set({"planner.disallowed": barred})


class DrivePanel(Panel):
    """Publishes one command for each request, and stops the robot when requests cease."""

    def __init__(self, node: PageNode) -> None:
        self._node = node
        self._commands = node.advertise(topics.commands("manual"))
        self._requested_at: dict[RobotId, float] = {}

    def actions(self) -> Mapping[str, Action]:
        return {"drive": self._drive}

    def update(self, watched: bool) -> None:
        requests, now = self._requested_at.copy(), time.monotonic()  # another thread adds to it
        if left := [robot for robot, at in requests.items() if now - at > _DRIVE_TIMEOUT]:
            self._commands.publish(Commands(time.time(), 0, tuple(map(Command, left))))
        for robot in left:
            del self._requested_at[robot]

    async def _drive(
        self,
        robot: str,
        forward: _Throttle = 0.0,
        left: _Throttle = 0.0,
        turn: _Throttle = 0.0,
        kick: bool = False,
        grabber: Literal["keep", "open", "close"] = "keep",
    ) -> None:
        driven = driven_robot(self._node, robot)
        chassis = self._node.settings.chassis(driven)
        velocity = Vec(forward, left * chassis.holonomic) * chassis.wheel_speed
        spin, grab = turn * _MAX_TURN_RATE, Grabber[grabber.upper()]
        rest = velocity * _STEP_AHEAD, spin * _STEP_AHEAD
        command = Command(driven, velocity, spin, kick * chassis.kick_speed, grab, *rest)
        self._requested_at[driven] = time.monotonic()
        self._commands.publish(Commands(time.time(), 0, (command,)))
