"""The state of the match, as the referee calls it."""

from enum import IntEnum
from typing import NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team


class Phase(IntEnum):
    HALTED = 0  # every robot stands still
    PREPARE_KICKOFF = 1  # robots take their places and leave the ball alone
    KICKOFF = 2  # only the awarded team may play the ball
    PREPARE_PENALTY = 3
    PENALTY = 4
    PLAY = 5
    FINISHED = 6


class GameState(NamedTuple):
    phase: Phase = Phase.HALTED
    left_team: Team = Team.BLUE  # defends the goal at negative x
    awarded: Team | None = None  # takes the kick-off or penalty
    blue_score: int = 0
    yellow_score: int = 0
    half: int = 1
    clock: float = 0.0  # s of match time
    ball_spot: Vec | None = None  # where a person, or the simulator, should put the ball
    reason: str = ""  # why the referee last stopped play

    def score(self, team: Team) -> int:
        return self.blue_score if team is Team.BLUE else self.yellow_score

    def attack_direction(self, team: Team) -> float:
        """Returns the sign of x at the goal that `team` shoots at."""
        return 1.0 if team is self.left_team else -1.0

    def attacker_of(self, x: float) -> Team:
        """Returns the team that attacks the half in which `x` lies."""
        return self.left_team if x > 0 else self.left_team.opponent


class Ruling(NamedTuple):
    """A game state, and how recent it is."""

    stamp: float  # s, when the last frame that the referee saw was captured
    game: GameState
