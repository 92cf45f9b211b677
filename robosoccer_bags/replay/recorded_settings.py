"""The settings under which a bag is read."""

from pathlib import Path

from robosoccer_bags.reader import Bag
from robosoccer_core.settings import Settings


def as_recorded(bag: Bag, preset: Settings, scratch: Path, *, any_game: bool) -> Settings:
    """Returns the bag's settings if it has any and they are of `preset`'s game or `any_game`."""
    recorded = bag.settings(scratch)
    if not (recorded and (any_game or recorded.game == preset.game)):
        return preset
    # Which ports are opened is for the user to say, not for a bag.
    return recorded.model_copy(update={"console": preset.console, "stream": preset.stream})
