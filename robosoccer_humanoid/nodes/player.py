"""A node for each robot's mind: senses in, a decision out."""

import math

from robosoccer_core.ros.node import SettingsNode
from robosoccer_humanoid.kinematic.carpet import Shirt, name_of
from robosoccer_humanoid.kinematic.match import new_player
from robosoccer_humanoid.kinematic.world import SHIRTS, Conditions
from robosoccer_humanoid.mind.interface import Senses, Stage
from robosoccer_humanoid.mind.player import Player
from robosoccer_humanoid.nodes import team_topics

_PARTICLES_EVERY = 0.5  # s


class PlayerNode(SettingsNode):
    def __init__(self, shirt: Shirt) -> None:
        name = name_of(shirt)
        super().__init__(name, ["simulator.seed"])
        self._shirt, self._time = shirt, math.inf
        self._decisions = self.advertise(team_topics.decision(name))
        self.subscribe_fast(team_topics.senses(name), self._decide)

    def _new_player(self, senses: Senses) -> Player:
        player = new_player(self._shirt, Conditions.of(self.settings))
        # Started in mid-play, it cannot count on being in its own half.
        player.localiser.confused = senses.game.stage is Stage.PLAYING
        return player

    def _decide(self, senses: Senses) -> None:
        if senses.time < self._time:  # the first step, or a bag that starts again
            self._player = self._new_player(senses)
            self._particles_at = -math.inf
        self._time = senses.time
        output, particles = self._player.step(*senses), []
        if senses.time - self._particles_at >= _PARTICLES_EVERY:
            self._particles_at, particles = senses.time, self._player.particles.ravel().tolist()
        belief = self._player.belief
        self._decisions.publish(team_topics.Decision(senses.time, output, belief, particles))


def players() -> list[SettingsNode]:
    """They share a process, to spare memory, and nothing else."""
    return [PlayerNode(shirt) for shirt in SHIRTS]
