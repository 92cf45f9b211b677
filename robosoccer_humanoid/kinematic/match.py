"""Players and the kinematic world in lock-step: seeded, and with no ROS."""

from collections.abc import Callable, Mapping

from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition.blackboard import Tactics
from robosoccer_humanoid.cognition.interface import Senses
from robosoccer_humanoid.cognition.player import Player
from robosoccer_humanoid.kinematic.scorecard import Scorecard
from robosoccer_humanoid.kinematic.world import STEP, Conditions, KinematicWorld


def player_seed(robot: RobotId, match_seed: int) -> int:
    return 2 * match_seed + (robot.team is Team.YELLOW)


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
            seed = player_seed(robot, conditions.seed)
            own = (tactics or {}).get(robot.team, Tactics())
            self.players[robot] = Player(robot.number, seed=seed, start=start, tactics=own)

    def step(self) -> None:
        # All sense before any acts, so that a message takes a step to arrive.
        self.senses = {robot: self.world.sense(robot) for robot in self.players}
        for robot, player in self.players.items():
            self.world.act(robot, player.step(*self.senses[robot]))
        beliefs = {robot: player.belief for robot, player in self.players.items()}
        self.scorecard.update(self.world, beliefs)
        self.world.step()

    def play(self, seconds: float, on_step: Callable[[], None] = lambda: None) -> None:
        for _ in range(round(seconds / STEP)):
            self.step()
            on_step()
