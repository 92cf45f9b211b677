"""The settings of a match, from what both the command line and the launch files let you choose."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from robosoccer_core.errors import UserError
from robosoccer_core.identity import RobotId
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.settings.vision import SIMULATED


def chosen_settings(
    game: str | None,
    config: Path | None,
    *,
    sim: bool | None = None,
    colour: str | None = None,
    changes: Mapping[str, Any] | None = None,
) -> Settings:
    """`sim` forces simulation or demands hardware; None leaves that to the settings file."""
    settings = load_settings(game, config).changed(changes or {})
    if colour:
        settings = with_colour(settings, colour)
    if sim:
        return _simulated(settings)
    if sim is False and (settings.simulated or not settings.has_real_robots):
        raise UserError(
            "playing on hardware needs a settings file that names a camera and the robots' ports; "
            "`robosoccer init` writes one"
        )
    return settings


def with_colour(settings: Settings, colour: str) -> Settings:
    """The home team keeps its robots, which now wear plates of this colour."""
    changed = settings.changed({"teams.colour": colour})
    if changed.teams.colour is settings.teams.colour:
        return changed
    swapped = {
        str(RobotId(robot.team.opponent, robot.number)): link
        for robot, link in settings.driven().items()
    }
    return changed.model_copy(update={"robots": swapped})


def _simulated(settings: Settings) -> Settings:
    ports = {
        f"robots.{name}.port": f"sim:{robot.port}"
        for name, robot in settings.robots.items()
        if not robot.simulated
    }
    # A real camera's calibration does not fit the simulator's.
    camera = {} if settings.simulated else {"camera.source": SIMULATED, "detector.calibration": ""}
    return settings.changed(ports | camera)
