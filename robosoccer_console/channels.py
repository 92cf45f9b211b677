"""A football match as channels of the state stream, in metres and radians on the pitch."""

import bisect
import math
from enum import Enum
from typing import Any

from robosoccer_console.look import COLOURS, Moment, goal_lines, pitch_lines, plate
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import MAX_TEAM_SIZE, RobotId, Team
from robosoccer_core.pitch import penalty_spot
from robosoccer_core.settings import Settings

_DECIMALS = 3


def setup_channel(settings: Settings) -> Any:
    """Returns the channel `setup`, which changes only with the settings."""
    pitch = settings.pitch
    everyone = [RobotId(team, number) for team in Team for number in range(MAX_TEAM_SIZE)]
    bodies = {
        str(robot): {
            "team": robot.team,
            "number": robot.number,
            "radius": settings.chassis(robot).radius,
            "holonomic": settings.chassis(robot).holonomic,
            "plate": plate(settings.plates.style, robot),
        }
        for robot in everyone
    }
    return to_jsonable(
        {
            "game": settings.game,
            "colours": COLOURS,
            "pitch": pitch.model_dump(),
            "lines": pitch_lines(pitch),
            "goals": goal_lines(pitch),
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
