"""Where time can be stopped: in the simulator, and in a replay."""

from collections.abc import Mapping
from typing import Any

from std_srvs.srv import SetBool, Trigger

from robosoccer_console.channels import plain
from robosoccer_console.nodes._calling import Service
from robosoccer_console.nodes._play_desks import driven_robot
from robosoccer_console.nodes._watching import MatchWatch
from robosoccer_console.nodes.page import Desk, PageNode
from robosoccer_console.nodes.tap import Tap
from robosoccer_console.server import Action
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.pitch import inside_walls
from robosoccer_core.ros import topics
from robosoccer_core.scenario import scenario_text
from robosoccer_core.world import Ball, Robot, World
from robosoccer_msgs.srv import ReplayCall

_FASTEST_FLICK = 4.0  # m/s


class SimulatorDesk(Desk):
    def __init__(self, node: PageNode, match: MatchWatch) -> None:
        self._node, self._match = node, match
        self._pausing = Service(node, "simulator", SetBool, topics.PAUSE)
        self._stepping = Service(node, "simulator", Trigger, topics.STEP)
        self._placing = node.advertise(topics.PLACE)
        self._paused = Tap(node, topics.PAUSED, self._post)
        self._truth = Tap(node, topics.TRUTH)
        self._paused.turn(True)

    def actions(self) -> Mapping[str, Action]:
        return {
            "pause": self._pause,
            "step": self._step,
            "place-ball": self._place_ball,
            "place-robot": self._place_robot,
            "scenario": self._scenario,
        }

    def attend(self, watched: bool) -> None:
        self._truth.turn(watched and bool(self._paused.value))
        self._post()

    def _post(self) -> None:
        truth = self._truth.value
        state = {"paused": bool(self._paused.value), "ball": plain(truth and truth.ball)}
        self._node.board.post(simulator=state if self._pausing.ready else None)

    async def _pause(self, paused: bool) -> None:
        await self._pausing.call(data=paused)

    async def _step(self) -> None:
        await self._stepping.call()

    async def _place_ball(self, x: float, y: float, vx: float = 0.0, vy: float = 0.0) -> None:
        settings, velocity = self._node.settings, Vec(vx, vy)
        velocity *= _FASTEST_FLICK / max(velocity.length, _FASTEST_FLICK)
        position = inside_walls(settings.pitch, Vec(x, y), settings.ball.radius)
        self._place(World(0.0, 0, Ball(position, velocity), ()))

    async def _place_robot(self, robot: str, x: float, y: float, heading: float) -> None:
        settings, placed = self._node.settings, driven_robot(self._node, robot)
        position = inside_walls(settings.pitch, Vec(x, y), settings.chassis(placed).radius)
        self._place(World(0.0, 0, None, (Robot(placed, position, heading),)))

    def _place(self, world: World) -> None:
        if not self._pausing.ready:
            raise UserError("no simulator is running")
        self._placing.publish(world)

    async def _scenario(self) -> str:
        """From the tracker, so a real match or a replay can be tried again in the simulator."""
        moment = self._match.moment()
        world = self._truth.value or moment.world or World(0.0, 0, None, ())
        return scenario_text(world, self._node.settings, moment.game)


class ReplayDesk(Desk):
    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._player = Service(node, "player", ReplayCall, topics.REPLAY_CALL)
        self._state = Tap(node, topics.REPLAY_STATE, self._post)

    def actions(self) -> Mapping[str, Action]:
        return {"replay": self._call}

    def attend(self, watched: bool) -> None:
        self._state.turn(watched)

    def _post(self) -> None:
        if not (state := self._state.value):
            return
        fields: dict[str, Any] = {
            name: getattr(state, name) for name in state.get_fields_and_field_types()
        }
        marks = {name: list(fields.pop(name)) for name in ("goals", "differences")}
        self._board.post(replay=plain(fields), marks=plain(marks))

    async def _call(self, call: str, value: float = 0.0) -> None:
        await self._player.call(call=call, value=value)
