"""Players and the kinematic world in lock-step: seeded, and with no ROS."""

from collections.abc import Mapping

from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition.blackboard import Tactics
from robosoccer_humanoid.cognition.interface import Senses
from robosoccer_humanoid.cognition.player import Player
from robosoccer_humanoid.kinematic.scorecard import Scorecard
from robosoccer_humanoid.kinematic.world import STEP, Conditions, KinematicWorld


def new_player(
    robot: RobotId,
    conditions: Conditions,
    start: Pose2D | None = None,
    tactics: Tactics | None = None,
) -> Player:
    seed, abilities = 2 * conditions.seed + (robot.team is Team.YELLOW), conditions.abilities
    return Player(
        robot.number, seed=seed, start=start, abilities=abilities, tactics=tactics or Tactics()
    )


class Match:
    """Steps players and world in turn. Players that start in mid-play, at `poses`, know where."""

    def __init__(
        self,
        conditions: Conditions,
        poses: dict[RobotId, Pose2D] | None = None,
        tactics: Mapping[Team, Tactics] | None = None,
    ) -> None:
        self.world, self.scorecard = KinematicWorld(conditions, poses), Scorecard()
        self.senses: dict[RobotId, Senses] = {}
        self.players = {}
        for robot in self.world.physics.bodies:
            start = self.world.true_pose(robot) if poses else None
            self.players[robot] = new_player(
                robot, conditions, start, (tactics or {}).get(robot.team)
            )

    def step(self) -> None:
        # All sense before any acts, so that a message takes a step to arrive.
        self.senses = {robot: self.world.sense(robot) for robot in self.players}
        for robot, player in self.players.items():
            self.world.act(robot, player.step(*self.senses[robot]))
        self.scorecard.update(
            self.world, {robot: one.belief for robot, one in self.players.items()}
        )
        self.world.step()

    def play(self, seconds: float) -> None:
        for _ in range(round(seconds / STEP)):
            self.step()
