"""The simulated referee: calls the game, puts the ball back, and carries robots."""

import math
from collections.abc import Mapping

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition import field, positioning
from robosoccer_humanoid.cognition.interface import Action, Game, Posture, Stage
from robosoccer_humanoid.kinematic.physics import FieldPhysics, in_team_frame

_STAGE_TIMEOUTS = {Stage.INITIAL: 1.0, Stage.READY: 45.0, Stage.SET: 3.0}  # s
_MIN_READY_TIME = 2.0  # s
_PENALTY_TIME, _PENALTY_SPACING = 45.0, 0.3  # s, and m between penalised teammates
_CARRY_BEYOND = 1.0  # m from its kick-off place
_THROW_IN_SETBACK = 1.0  # m towards the goal of the team that touched the ball last


def start_pose(robot: RobotId) -> Pose2D:
    return in_team_frame(robot.team, positioning.before_the_game(robot.number))


class Referee:
    """Makes the calls itself, until it is first told to `obey` a GameController."""

    def __init__(self, physics: FieldPhysics, stage: Stage) -> None:
        self.stage, self.kicking = stage, Team.BLUE
        self.score = dict.fromkeys(Team, 0)
        self._physics, self._in_stage = physics, 0.0
        self._penalties: dict[RobotId, float] = {}  # s left of each
        self._own_calls = True

    def game(self, robot: RobotId) -> Game:
        return Game(self.stage, robot.team is self.kicking, robot in self._penalties)

    def obey(self, games: Mapping[RobotId, Game]) -> None:
        self._own_calls = False
        for robot, game in games.items():
            self.kicking = robot.team if game.our_kickoff else robot.team.opponent
            if game.stage is not self.stage:
                self._enter(game.stage)
            if game.penalised and robot not in self._penalties:
                self.penalise(robot, math.inf)
            elif not game.penalised:
                self._penalties.pop(robot, None)

    def penalise(self, robot: RobotId, seconds: float = _PENALTY_TIME) -> None:
        """Carries a player to the touchline away from the ball, beside any others."""
        team, _ = robot
        left, right = positioning.after_a_penalty()
        pose = right if in_team_frame(team, Pose2D(self._physics.ball)).position.y > 0 else left
        aside = _PENALTY_SPACING * sum(other is team for other, _ in self._penalties)
        pose = pose.moved(Pose2D(Vec(0.0, aside)))
        self._physics.bodies[robot].carry_to(in_team_frame(team, pose))
        self._penalties[robot] = seconds

    def step(self, seconds: float) -> None:
        self._in_stage += seconds
        self._penalties = {s: left - seconds for s, left in self._penalties.items() if left > 0}
        if self.stage is Stage.PLAYING:
            self._check_ball()
        if not self._own_calls:
            return
        for robot, body in self._physics.bodies.items():
            x, y = body.pose.position
            off_carpet = max(abs(x) - field.HALF_LENGTH, abs(y) - field.HALF_WIDTH) > field.BORDER
            if off_carpet or robot in self._physics.pushers:
                self.penalise(robot)
        if self._in_stage > _STAGE_TIMEOUTS.get(self.stage, math.inf) or self._all_ready():
            self._enter(Stage(self.stage + 1))

    def _all_ready(self) -> bool:
        if self.stage is not Stage.READY or self._in_stage < _MIN_READY_TIME:
            return False
        states = {(each.request.action, each.posture) for each in self._physics.bodies.values()}
        return states == {(Action.STAND, Posture.UPRIGHT)}

    def _enter(self, stage: Stage) -> None:
        self.stage, self._in_stage = stage, 0.0
        if stage is Stage.SET:
            self._physics.put_ball(ZERO)
        for robot, body in self._physics.bodies.items():
            if robot in self._penalties:
                continue
            if stage is Stage.INITIAL:
                body.carry_to(start_pose(robot))
            elif stage is Stage.SET:
                pose = positioning.at_kickoff(robot.number, robot.team is self.kicking)
                pose = in_team_frame(robot.team, pose)
                if body.pose.position.distance(pose.position) > _CARRY_BEYOND:
                    body.carry_to(pose)

    def _check_ball(self) -> None:
        x, y = self._physics.ball
        over_end = abs(x) > field.HALF_LENGTH + field.BALL_RADIUS
        if over_end and abs(y) < field.POST_Y:
            scorer = Team.BLUE if x > 0 else Team.YELLOW
            self.score[scorer] += 1
            self._physics.put_ball(ZERO)
            if self._own_calls:
                self.kicking = scorer.opponent
                self._enter(Stage.READY)
        elif over_end or abs(y) > field.HALF_WIDTH + field.BALL_RADIUS:
            x += _THROW_IN_SETBACK * (-1 if self._physics.last_touch is Team.BLUE else 1)
            self._physics.put_ball(field.throw_in_place(x, y))
