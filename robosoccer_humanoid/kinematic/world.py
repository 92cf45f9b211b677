"""Everything outside the robots' minds: senses go out, and their wishes come in."""

from random import Random
from typing import NamedTuple

from robosoccer_core.identity import MAX_TEAM_SIZE, Team
from robosoccer_core.settings import Settings
from robosoccer_humanoid.kinematic.carpet import Carpet, Shirt, seen_by
from robosoccer_humanoid.kinematic.eyes import Eyes
from robosoccer_humanoid.kinematic.referee import Referee
from robosoccer_humanoid.mind import places
from robosoccer_humanoid.mind.interface import (
    Abilities,
    Output,
    Percepts,
    Pose,
    Posture,
    Senses,
    Stage,
    TeamMessage,
)

STEP = 0.1  # s
SHIRTS = tuple((team, number + 1) for team in Team for number in range(MAX_TEAM_SIZE))


class Conditions(NamedTuple):
    seed: int = 0
    message_loss: float = 0.2  # for each listener apart
    abilities: Abilities = Abilities()

    @staticmethod
    def of(settings: Settings) -> "Conditions":
        return Conditions(settings.simulator.seed, settings.humanoid.message_loss)


class KinematicWorld:
    """A whole match from the touchlines, or with `poses`, in blue's frame, play from there."""

    def __init__(self, conditions: Conditions, poses: dict[Shirt, Pose] | None = None) -> None:
        self.time = 0.0
        self._loss, self._random = conditions.message_loss, Random(conditions.seed)
        start = poses or {s: seen_by(s[0], places.before_the_game(s[1])) for s in SHIRTS}
        self.carpet = Carpet(start, conditions.abilities, self._random)
        self.referee = Referee(self.carpet, Stage.PLAYING if poses else Stage.INITIAL)
        self._eyes = {shirt: Eyes(self._random) for shirt in start}
        self._inboxes: dict[Shirt, list[TeamMessage]] = {shirt: [] for shirt in start}

    def true_pose(self, shirt: Shirt) -> Pose:
        """In its team's frame. This is for keeping score, and no player is told it."""
        return seen_by(shirt[0], self.carpet.figures[shirt].pose)

    def sense(self, shirt: Shirt) -> Senses:
        figures = self.carpet.figures
        figure, game, percepts = figures[shirt], self.referee.game(shirt), Percepts()
        if figure.posture < Posture.FALLEN and not game.penalised:
            others = [other.pose.position for other in figures.values() if other is not figure]
            percepts = self._eyes[shirt].see(figure.pose, figure.head, self.carpet.ball, others)
        heard, self._inboxes[shirt] = tuple(self._inboxes[shirt]), []
        return Senses(self.time, percepts, figure.odometry, figure.posture, game, heard)

    def act(self, shirt: Shirt, output: Output) -> None:
        figure = self.carpet.figures[shirt]
        figure.request, figure.wanted_head, message = output
        for mate, inbox in self._inboxes.items():
            listens = mate[0] is shirt[0] and mate != shirt
            if message and listens and self._random.random() >= self._loss:
                inbox.append(message)

    def step(self) -> None:
        self.carpet.step(STEP)
        self.referee.step(STEP)
        self.time += STEP
