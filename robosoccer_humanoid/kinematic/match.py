"""Players and the kinematic world in lock-step: seeded, and with no ROS."""

from collections.abc import Mapping

from robosoccer_core.identity import Team
from robosoccer_humanoid.kinematic.carpet import Shirt
from robosoccer_humanoid.kinematic.scorecard import Scorecard
from robosoccer_humanoid.kinematic.world import STEP, Conditions, KinematicWorld
from robosoccer_humanoid.mind.interface import Pose, Senses
from robosoccer_humanoid.mind.player import Player
from robosoccer_humanoid.mind.situation import Tactics


def new_player(
    shirt: Shirt, conditions: Conditions, start: Pose | None = None, tactics: Tactics | None = None
) -> Player:
    team, number = shirt
    seed, can = 2 * conditions.seed + (team is Team.YELLOW), conditions.abilities
    return Player(number, seed=seed, start=start, abilities=can, tactics=tactics or Tactics())


class Match:
    """Players that start in mid-play, at `poses`, are told roughly where they are put."""

    def __init__(
        self,
        conditions: Conditions,
        poses: dict[Shirt, Pose] | None = None,
        tactics: Mapping[Team, Tactics] | None = None,
    ) -> None:
        self.world, self.scorecard = KinematicWorld(conditions, poses), Scorecard()
        self.senses: dict[Shirt, Senses] = {}
        self.players = {
            shirt: new_player(
                shirt,
                conditions,
                self.world.true_pose(shirt) if poses else None,
                (tactics or {}).get(shirt[0]),
            )
            for shirt in self.world.carpet.figures
        }

    def step(self) -> None:
        # All sense before any acts, so that a message takes a step to arrive.
        self.senses = {shirt: self.world.sense(shirt) for shirt in self.players}
        for shirt, player in self.players.items():
            self.world.act(shirt, player.step(*self.senses[shirt]))
        self.scorecard.mark(self.world, {shirt: one.belief for shirt, one in self.players.items()})
        self.world.step()

    def play(self, seconds: float) -> None:
        for _ in range(round(seconds / STEP)):
            self.step()
