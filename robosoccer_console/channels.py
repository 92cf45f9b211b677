"""A football match as channels of the state stream, in metres and radians on the pitch."""

import bisect
import math
from enum import Enum
from typing import Any

from robosoccer_console.look import Moment, colours
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import goal_outline, markings, outline, penalty_spot
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import Settings
from robosoccer_core.world import ALL_ROBOTS

_DECIMALS = 3


def setup_channel(settings: Settings) -> Any:
    """Returns the channel `setup`, which changes only with the settings."""
    pitch = settings.pitch
    bodies = {
        str(robot): {
            "team": robot.team,
            "number": robot.number,
            "radius": settings.chassis(robot).radius,
            "holonomic": settings.chassis(robot).holonomic,
            "plate": load_plates(settings.plates.style).shapes(robot),
        }
        for robot in ALL_ROBOTS
    }
    return to_jsonable(
        {
            "game": settings.game,
            "colours": colours(settings),
            "pitch": pitch.model_dump(),
            "lines": [outline(pitch), *markings(pitch)],
            "goals": [goal_outline(pitch, side) for side in (-1, 1)],
            "spots": [penalty_spot(pitch, -1), Vec(), penalty_spot(pitch, 1)],
            "kickoff_distance": settings.rules.kickoff_distance,
            "ball_radius": settings.ball.radius,
            "bodies": bodies,
            "sides": settings.teams.sides,
            "driven": list(settings.driven()),
        }
    )


def moment_channels(moment: Moment) -> dict[str, Any]:
    """`world`, `game` and `decisions`, with the fields of the core's types."""
    return {name: to_jsonable(value) for name, value in moment._asdict().items()}


def field_channel(grid: list[list[float]]) -> list[list[int]]:
    """Returns each cell's rank from 0 to 255. On a linear scale, obstacles would hide all else."""
    known = [[math.inf if math.isnan(cell) else cell for cell in row] for row in grid]
    ranked = sorted(cell for row in known for cell in row)
    return [
        [256 * bisect.bisect_left(ranked, cell) // len(ranked) for cell in row] for row in known
    ]


def to_jsonable(value: Any) -> Any:
    """Converts the core's types to JSON-serialisable values, with floats to three decimals."""
    if isinstance(value, float):
        return round(value, _DECIMALS) if math.isfinite(value) else None  # JSON has no NaN
    if isinstance(value, RobotId):
        return str(value)
    if isinstance(value, Enum):
        return value.name.lower()
    if hasattr(value, "_asdict") and not isinstance(value, Vec):
        value = value._asdict()
    if isinstance(value, dict):
        return {name: to_jsonable(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [to_jsonable(each) for each in value]
    return value


plain = to_jsonable
