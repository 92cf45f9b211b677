"""Cameras, vision, player and body in lock-step: seeded, and with no ROS."""

from collections.abc import Callable
from contextlib import closing
from typing import Any

from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid.solo.world import SoloWorld, new_player
from robosoccer_humanoid.vision.pipeline import perceive
from robosoccer_vision.calibration.colour_table import ColourTable


class LockstepSolo:
    """One start, whose place the player is not told. Close it when it is over."""

    def __init__(self, settings: Humanoid, seed: int, table: ColourTable) -> None:
        self.world, self._table = SoloWorld(settings, seed), table
        self.player = new_player(settings, seed)

    def close(self) -> None:
        self.world.close()

    def step(self) -> None:
        """Advances one step. The body obeys a step after the pictures, as it does on the graph."""
        world = self.world
        self.result = perceive(world.cameras.capture(), self._table)
        output = self.player.step(*world.sense()._replace(percepts=self.result.percepts))
        world.step()
        world.act(output)

    def play(self, duration: float, on_step: Callable[[], None] = lambda: None) -> dict[str, Any]:
        """Steps until a goal or `duration` s, closes, and returns the summary."""
        with closing(self):
            while not self.world.is_over(duration):
                self.step()
                on_step()
            return self.world.summary()
