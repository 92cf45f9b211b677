"""Who is who on the pitch."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

MAX_TEAM_SIZE = 5


class Team(str, Enum):
    BLUE = "blue"
    YELLOW = "yellow"

    @property
    def opponent(self) -> Team:
        return Team.YELLOW if self is Team.BLUE else Team.BLUE

    def __str__(self) -> str:
        return self.value


class RobotId(NamedTuple):
    """A robot as its plate names it. Written `blue_0` in settings and logs."""

    team: Team
    number: int

    @classmethod
    def parse(cls, name: str) -> RobotId:
        for team in Team:
            for number in range(MAX_TEAM_SIZE):
                if name == f"{team}_{number}":
                    return cls(team, number)
        raise ValueError(f"'{name}' names no robot; write a team and a number, such as blue_0")

    def __str__(self) -> str:
        return f"{self.team}_{self.number}"
