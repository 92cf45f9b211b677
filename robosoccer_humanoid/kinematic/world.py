"""The world outside the players: their senses go out, and their requests come in."""

from random import Random
from typing import NamedTuple

from robosoccer_core.identity import MAX_TEAM_SIZE, RobotId, Team
from robosoccer_core.pose import Pose2D
from robosoccer_core.settings import Settings
from robosoccer_humanoid.cognition.interface import (
    Output,
    Percepts,
    Posture,
    Senses,
    Stage,
    TeamMessage,
)
from robosoccer_humanoid.kinematic.physics import FieldPhysics, in_team_frame
from robosoccer_humanoid.kinematic.referee import Referee, start_pose
from robosoccer_humanoid.kinematic.simulated_vision import SimulatedVision

STEP = 0.1  # s
PLAYERS = tuple(RobotId(team, number + 1) for team in Team for number in range(MAX_TEAM_SIZE))


class Conditions(NamedTuple):
    seed: int = 0
    message_loss: float = 0.2  # for each listener apart

    @staticmethod
    def of(settings: Settings) -> "Conditions":
        return Conditions(settings.simulator.seed, settings.humanoid.message_loss)


class KinematicWorld:
    """A match from the touchlines or, given `poses` in blue's frame, play from there."""

    def __init__(self, conditions: Conditions, poses: dict[RobotId, Pose2D] | None = None) -> None:
        self.time = 0.0
        self._loss, self._random = conditions.message_loss, Random(conditions.seed)
        start = poses or {robot: start_pose(robot) for robot in PLAYERS}
        self.physics = FieldPhysics(start, self._random)
        self.referee = Referee(self.physics, Stage.PLAYING if poses else Stage.INITIAL)
        self._vision = {robot: SimulatedVision(self._random) for robot in start}
        self._inboxes: dict[RobotId, list[TeamMessage]] = {robot: [] for robot in start}

    def true_pose(self, robot: RobotId) -> Pose2D:
        """Returns the ground truth in the player's team's frame. It is only for scoring."""
        return in_team_frame(robot.team, self.physics.bodies[robot].pose)

    def sense(self, robot: RobotId) -> Senses:
        bodies = self.physics.bodies
        body, game, percepts = bodies[robot], self.referee.game(robot), Percepts()
        if body.posture < Posture.FALLEN and not game.penalised:
            others = [other.pose.position for other in bodies.values() if other is not body]
            percepts = self._vision[robot].detect(body.pose, body.head, self.physics.ball, others)
        messages, self._inboxes[robot] = tuple(self._inboxes[robot]), []
        return Senses(self.time, percepts, body.odometry, body.posture, game, messages)

    def act(self, robot: RobotId, output: Output) -> None:
        body = self.physics.bodies[robot]
        body.request, body.head_target, message = output
        for mate, inbox in self._inboxes.items():
            listens = mate.team is robot.team and mate != robot
            if message and listens and self._random.random() >= self._loss:
                inbox.append(message)

    def step(self) -> None:
        self.physics.step(STEP)
        self.referee.step(STEP)
        self.time += STEP
