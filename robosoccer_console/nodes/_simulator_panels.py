"""The panels that pause, step and seek: the simulator's and a replay's."""

from collections.abc import Mapping
from typing import Any

from std_srvs.srv import SetBool, Trigger

from robosoccer_console.channels import to_jsonable
from robosoccer_console.nodes._clients import ServiceClient
from robosoccer_console.nodes._match_panels import driven_robot
from robosoccer_console.nodes._match_subscriptions import MatchSubscriptions
from robosoccer_console.nodes.lazy_subscription import LazySubscription
from robosoccer_console.nodes.page import PageNode, Panel
from robosoccer_console.server import Action
from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.pitch import inside_walls
from robosoccer_core.ros import topics
from robosoccer_core.scenario import scenario_text
from robosoccer_core.world import Ball, Robot, World
from robosoccer_msgs.srv import ReplayCall

_MAX_BALL_SPEED = 4.0  # m/s, of a ball that is flicked


class SimulatorPanel(Panel):
    def __init__(self, node: PageNode, match: MatchSubscriptions) -> None:
        self._node, self._match = node, match
        self._pause_client = ServiceClient(node, "simulator", SetBool, topics.PAUSE)
        self._step_client = ServiceClient(node, "simulator", Trigger, topics.STEP)
        self._placements = node.advertise(topics.PLACE)
        self._paused = LazySubscription(node, topics.PAUSED, self._post)
        self._truth = LazySubscription(node, topics.TRUTH)
        self._paused.set_active(True)

    def actions(self) -> Mapping[str, Action]:
        return {
            "pause": self._pause,
            "step": self._step,
            "place-ball": self._place_ball,
            "place-robot": self._place_robot,
            "scenario": self._scenario,
        }

    def update(self, watched: bool) -> None:
        self._truth.set_active(watched and bool(self._paused.value))
        self._post()

    def _post(self) -> None:
        truth = self._truth.value
        state = {"paused": bool(self._paused.value), "ball": to_jsonable(truth and truth.ball)}
        self._node.board.post(simulator=state if self._pause_client.ready else None)

    async def _pause(self, paused: bool) -> None:
        await self._pause_client.call(data=paused)

    async def _step(self) -> None:
        await self._step_client.call()

    async def _place_ball(self, x: float, y: float, vx: float = 0.0, vy: float = 0.0) -> None:
        settings, velocity = self._node.settings, Vec(vx, vy)
        velocity *= _MAX_BALL_SPEED / max(velocity.length, _MAX_BALL_SPEED)
        position = inside_walls(settings.pitch, Vec(x, y), settings.ball.radius)
        self._place(World(0.0, 0, Ball(position, velocity), ()))

    async def _place_robot(self, robot: str, x: float, y: float, heading: float) -> None:
        settings, placed = self._node.settings, driven_robot(self._node, robot)
        position = inside_walls(settings.pitch, Vec(x, y), settings.chassis(placed).radius)
        self._place(World(0.0, 0, None, (Robot(placed, position, heading),)))

    def _place(self, world: World) -> None:
        if not self._pause_client.ready:
            raise UserError("no simulator is running")
        self._placements.publish(world)

    async def _scenario(self) -> str:
        """Returns this moment as a scenario. The tracker's world serves where there is no truth."""
        moment = self._match.moment()
        world = self._truth.value or moment.world or World(0.0, 0, None, ())
        return scenario_text(world, self._node.settings, moment.game)


class ReplayPanel(Panel):
    def __init__(self, node: PageNode) -> None:
        self._board = node.board
        self._player = ServiceClient(node, "player", ReplayCall, topics.REPLAY_CALL)
        self._state = node.subscribe_lazy(topics.REPLAY_STATE, self._post)

    def actions(self) -> Mapping[str, Action]:
        return {"replay": self._call}

    def _post(self) -> None:
        if not (state := self._state.value):
            return
        fields: dict[str, Any] = {
            name: getattr(state, name) for name in state.get_fields_and_field_types()
        }
        marks = {name: list(fields.pop(name)) for name in ("goals", "differences")}
        self._board.post(replay=to_jsonable(fields), marks=to_jsonable(marks))

    async def _call(self, call: str, value: float = 0.0) -> None:
        await self._player.call(call=call, value=value)
