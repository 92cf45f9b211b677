"""Cameras, vision, mind and body in lock-step: seeded, and with no ROS."""

from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid.mind.player import Player
from robosoccer_humanoid.solo.world import NUMBER, SoloWorld, abilities
from robosoccer_humanoid.vision.sight import see
from robosoccer_vision.calibration.colour_table import ColourTable


class Solo:
    """The player is told nothing of where it starts. Close it when it is over."""

    def __init__(self, settings: Humanoid, seed: int, table: ColourTable) -> None:
        self.world, self._table = SoloWorld(settings, seed), table
        self.player = Player(NUMBER, seed=seed, abilities=abilities(settings))

    def close(self) -> None:
        self.world.close()

    def step(self) -> None:
        """The body obeys a step after the pictures were taken, as it does on the graph."""
        world = self.world
        self.sight = see(world.cameras.shoot(), self._table)
        output = self.player.step(*world.sense()._replace(percepts=self.sight.percepts))
        world.step()
        world.act(output)
