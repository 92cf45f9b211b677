"""A node for each player: senses in, a decision out."""

import math

from robosoccer_core.identity import RobotId
from robosoccer_core.ros.node import SettingsNode
from robosoccer_humanoid.cognition.interface import Senses, Stage
from robosoccer_humanoid.cognition.player import Player
from robosoccer_humanoid.kinematic.match import player_seed
from robosoccer_humanoid.kinematic.world import PLAYERS
from robosoccer_humanoid.nodes import team_topics

_PARTICLES_PERIOD = 0.5  # s


class PlayerNode(SettingsNode):
    def __init__(self, robot: RobotId) -> None:
        name = str(robot)
        super().__init__(name, ["simulator.seed"])
        self._robot, self._time = robot, math.inf
        self._decisions = self.advertise(team_topics.decision(name))
        self.subscribe_fast(team_topics.senses(name), self._decide)

    def _new_player(self, senses: Senses) -> Player:
        seed = player_seed(self._robot, self.settings.simulator.seed)
        player = Player(self._robot.number, seed=seed)
        # Started in mid-play, it cannot count on being in its own half.
        player.localiser.confused = senses.game.stage is Stage.PLAYING
        return player

    def _decide(self, senses: Senses) -> None:
        if senses.time < self._time:  # the first step, or a bag that starts again
            self._player = self._new_player(senses)
            self._particles_at = -math.inf
        self._time = senses.time
        output, particles = self._player.step(*senses), []
        if senses.time - self._particles_at >= _PARTICLES_PERIOD:
            self._particles_at, particles = senses.time, self._player.particles.ravel().tolist()
        belief = self._player.belief
        self._decisions.publish(team_topics.Decision(senses.time, output, belief, particles))


def players() -> list[SettingsNode]:
    """Returns the ten nodes. They share a process, to save memory, and nothing else."""
    return [PlayerNode(robot) for robot in PLAYERS]
