"""Every topic between the nodes: its name, its message, and how it is delivered."""

import array
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial
from typing import Any, Generic, TypeVar

from diagnostic_msgs.msg import DiagnosticArray
from std_msgs.msg import Bool, Float64, String

from robosoccer_core.commands import Commands
from robosoccer_core.decision import Decisions
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.ros import conversions as convert
from robosoccer_core.settings.game import Sides
from robosoccer_msgs import msg

Value = TypeVar("Value")


class Delivery(Enum):
    NEWEST = auto()  # a slow reader skips to the latest message
    QUEUED = auto()  # a slow reader catches up
    LATCHED = auto()  # a reader that starts late still gets the latest message
    PICTURES = auto()  # as NEWEST, and read at best effort, which suits any camera driver


def _as_is(message: Any) -> Any:
    return message


def _read_sides(message: String) -> Sides:
    colour, side = message.data.split()
    if side not in ("left", "right"):
        raise ValueError(f"'{side}' is not a side; use left or right")
    return Sides(Team(colour), side)


@dataclass(frozen=True)
class Topic(Generic[Value]):
    """A topic, with the functions that convert plain data to its message and back."""

    name: str
    message_type: Any
    write: Callable[[Value], Any] = _as_is
    read: Callable[[Any], Value] = _as_is
    delivery: Delivery = Delivery.NEWEST
    every_frame: bool = False  # so a lost message is soon made good, with no acknowledgements


@dataclass(frozen=True)
class LatchInterface:
    """Where a `Latch` is reported and released."""

    topic: Topic[msg.Latch]
    release: str  # a service
    refusal: str  # for a release that does not name the latest press


def _latched(name: str, message_type: Any) -> Topic[Any]:
    """Returns a latched topic of one of the std_msgs types, which carries its `data`."""
    write, read = lambda data: message_type(data=data), lambda message: message.data
    return Topic(name, message_type, write, read, Delivery.LATCHED)


_streamed = partial(Topic, every_frame=True)

DETECTIONS = _streamed(
    "detections", msg.Detections, convert.write_detections, convert.read_detections
)
WORLD = _streamed("world", msg.World, convert.write_world, convert.read_world)
GAME_STATE = _streamed(
    "game_state", msg.GameState, convert.write_ruling, convert.read_ruling, Delivery.LATCHED
)
COMMANDS_SENT = _streamed(
    "commands_sent", msg.CommandsSent, convert.write_sent, convert.read_sent, Delivery.QUEUED
)
ROBOT_STATUS = Topic(
    "robot_status", msg.RobotStatuses, convert.write_statuses, convert.read_statuses
)
EMERGENCY_STOPPED: Topic[bool] = _latched("emergency_stopped", Bool)
TRUTH = replace(WORLD, name="simulator/truth", every_frame=False)
PLACE = replace(TRUTH, name="simulator/place", delivery=Delivery.QUEUED)
PAUSED: Topic[bool] = _latched("simulator/paused", Bool)
LAG: Topic[float] = _latched("simulator/lag", Float64)  # s
SIDES: Topic[Sides] = Topic(
    "referee/sides",
    String,
    lambda sides: String(data=f"{sides.colour.value} {sides.side}"),
    _read_sides,
    Delivery.LATCHED,
)
CAMERA_MODEL: Topic[str] = _latched("detector/camera_model", String)
"""The CameraModel in use, as JSON; empty while the pitch is not found."""
DIAGNOSTICS: Topic[DiagnosticArray] = Topic(
    "/diagnostics", DiagnosticArray, delivery=Delivery.QUEUED
)

REPLAY_STATE: Topic[msg.ReplayState] = Topic(
    "player/state", msg.ReplayState, delivery=Delivery.LATCHED
)

REPLAY_CALL = "player/call"
REFEREE_CALL = "referee/call"
EMERGENCY_STOP = "emergency_stop"
PAUSE = "simulator/pause"
STEP = "simulator/step"

STOP_LATCH = LatchInterface(
    Topic("emergency_stop/latch", msg.Latch, delivery=Delivery.QUEUED),
    "emergency_stop/release",
    "the emergency stop has been pressed again since, so it stays latched; "
    "find out why, and then release it again",
)
HALT_LATCH = LatchInterface(
    Topic("halt/latch", msg.Latch, delivery=Delivery.QUEUED),
    "halt/release",
    "a halt has been called since, and it stands; find out why, and then start again",
)


def commands(sender: str) -> Topic[Commands]:
    """Returns the topic of `home`, `away` or `manual`. Each has its own, so none is displaced."""
    write, read = convert.write_commands, convert.read_commands
    return Topic(f"{sender}/commands", msg.Commands, write, read, every_frame=sender != "manual")


def decisions(bench: str) -> Topic[Decisions]:
    name = f"{bench}/decisions"
    return Topic(name, msg.Decisions, convert.write_decisions, convert.read_decisions)


def potential(robot: RobotId) -> Topic[list[list[float]]]:
    """A grid over the pitch, laid out as a picture: rows from +y, each of cells from -x."""
    from sensor_msgs.msg import Image  # late, since most nodes need none of that package

    def write(grid: list[list[float]]) -> Image:
        cells = array.array("f", [cell for row in grid for cell in row])
        image = Image(header=convert.header(0.0), encoding="32FC1")
        image.height, image.width, image.step = len(grid), len(grid[0]), 4 * len(grid[0])
        image.data = array.array("B", cells.tobytes())
        return image

    def read(image: Image) -> list[list[float]]:
        cells, width = array.array("f", bytes(image.data)).tolist(), image.width
        if image.encoding != "32FC1" or not 0 < len(cells) == width * image.height:
            raise ValueError("it is not a 32FC1 image with unpadded rows")
        return [cells[start : start + width] for start in range(0, len(cells), width)]

    return Topic(f"potential/{robot}", Image, write, read)
