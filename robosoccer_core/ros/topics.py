"""Every topic between the nodes: its name, its message, and how it is delivered."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Generic, TypeVar

from diagnostic_msgs.msg import DiagnosticArray
from std_msgs.msg import Bool

from robosoccer_core.commands import Commands
from robosoccer_core.decision import Decisions
from robosoccer_core.ros import conversions as convert
from robosoccer_msgs import msg

Value = TypeVar("Value")


class Delivery(Enum):
    NEWEST = auto()  # a slow reader skips to the latest message
    QUEUED = auto()  # a slow reader catches up
    LATCHED = auto()  # a reader that starts late still gets the latest message
    PICTURES = auto()  # as NEWEST, and read at best effort, which suits any camera driver


def _as_is(message: Any) -> Any:
    return message


@dataclass(frozen=True)
class Topic(Generic[Value]):
    name: str
    message_type: Any
    write: Callable[[Value], Any] = _as_is
    read: Callable[[Any], Value] = _as_is
    delivery: Delivery = Delivery.NEWEST


DETECTIONS = Topic("detections", msg.Detections, convert.write_detections, convert.read_detections)
WORLD = Topic("world", msg.World, convert.write_world, convert.read_world)
GAME_STATE = Topic(
    "game_state", msg.GameState, convert.write_ruling, convert.read_ruling, Delivery.LATCHED
)
COMMANDS_SENT = Topic(
    "commands_sent", msg.CommandsSent, convert.write_sent, convert.read_sent, Delivery.QUEUED
)
ROBOT_STATUS = Topic(
    "robot_status", msg.RobotStatuses, convert.write_statuses, convert.read_statuses
)
EMERGENCY_STOPPED: Topic[bool] = Topic(
    "emergency_stopped", Bool, lambda on: Bool(data=on), lambda m: m.data, Delivery.LATCHED
)
TRUTH = Topic("simulator/truth", msg.World, convert.write_world, convert.read_world)
DIAGNOSTICS: Topic[DiagnosticArray] = Topic(
    "/diagnostics", DiagnosticArray, delivery=Delivery.QUEUED
)

REPLAY_STATE: Topic[msg.ReplayState] = Topic(
    "player/state", msg.ReplayState, delivery=Delivery.LATCHED
)

REPLAY_CALL = "player/call"
REFEREE_CALL = "referee/call"
EMERGENCY_STOP = "emergency_stop"


def commands(sender: str) -> Topic[Commands]:
    """`home`, `away` or `manual`. Each has a topic, so that none displaces another's newest."""
    return Topic(f"{sender}/commands", msg.Commands, convert.write_commands, convert.read_commands)


def decisions(bench: str) -> Topic[Decisions]:
    name = f"{bench}/decisions"
    return Topic(name, msg.Decisions, convert.write_decisions, convert.read_decisions)
