"""What the page and rviz both draw, and in which colours."""

from typing import NamedTuple

from robosoccer_core.decision import Decision
from robosoccer_core.game import GameState
from robosoccer_core.plates import load_plates
from robosoccer_core.settings import Settings
from robosoccer_core.world import World

_COLOURS = {
    "ball": "#ff5a3c",
    "black": "#11161c",
    "blue": "#4aa8ff",
    "floor": "#17503a",
    "green": "#8ff06a",
    "line": "#d5ebe0",
    "pink": "#ff6fb5",
    "plate": "#1f7a4a",
    "yellow": "#ffd43b",
}


class Moment(NamedTuple):
    """The latest world, game state and decisions. A part that has not arrived is empty."""

    world: World | None = None
    game: GameState | None = None
    decisions: tuple[Decision, ...] = ()


def colours(settings: Settings) -> dict[str, str]:
    """Returns "#rrggbb" by name, with any further inks of the plate pattern."""
    return {**load_plates(settings.plates.style).inks, **_COLOURS}
