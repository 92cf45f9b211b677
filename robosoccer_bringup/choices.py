"""The settings of a match, from what both the command line and the launch files let you choose."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.settings.vision import SIMULATED

_BRAINS = frozenset(("teams.home", "teams.away"))


def chosen_settings(
    game: str | None,
    config: Path | None,
    *,
    sim: bool | None = None,
    colour: str | None = None,
    changes: Mapping[str, Any] | None = None,
) -> Settings:
    """Returns the settings. `sim` forces simulation or hardware; None leaves that to the file."""
    settings = load_settings(game, config).changed(changes or {})
    opponent = settings.pitch.game.first_opponent
    if config is None and opponent and _BRAINS.isdisjoint(changes or ()):
        settings = settings.changed({"teams.away": opponent})
    if colour:
        settings = settings.with_colour(colour)
    if sim:
        return _simulated(settings)
    if sim is False and (settings.simulated or not settings.has_real_robots):
        raise UserError(
            "playing on hardware needs a settings file that names a camera and the robots' ports; "
            "`robosoccer init` writes one"
        )
    return settings


def _simulated(settings: Settings) -> Settings:
    ports = {
        f"robots.{name}.port": f"sim:{robot.port}"
        for name, robot in settings.robots.items()
        if not robot.simulated
    }
    # A real camera's calibration does not fit the simulator's.
    camera = {} if settings.simulated else {"camera.source": SIMULATED, "detector.calibration": ""}
    return settings.changed(ports | camera)
