"""The interface of a game: its preset, pitch outline, markings, look and rules.

The settings load games, so nothing in this package may import them.
"""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import NamedTuple, Protocol

from robosoccer_core.geometry import Vec
from robosoccer_core.plugins import GAMES

DEFAULT_GAME = "2v2"

Line = list[Vec]
"""Points in m, joined in order. It is closed if the last is the first."""

Colour = tuple[float, ...]
"""Blue, green and red, from 0 to 255."""


class Dimensions(Protocol):
    """The `pitch` settings, in m."""

    length: float
    width: float
    goal_width: float
    defence_width: float
    defence_depth: float


class Look(NamedTuple):
    """How the simulator renders the pitch. Calibration first looks for a pitch like it."""

    carpet: Colour = (98, 100, 104)  # of the room
    floor: Colour | None = None  # None if the pitch is marked out on the carpet
    wall: Colour = (92, 142, 182)
    wall_top: Colour = (140, 186, 218)
    line: Colour | None = (238, 243, 244)  # None if nothing is painted
    line_width: float = 0.05  # m
    wall_height: float = 0.16  # m


class Game(ABC):
    """A subclass needs only a `preset`. By default the pitch is a rectangle."""

    look = Look()
    first_opponent: str | None = None
    """The away brain of a match with no settings file and no brain named, if not the preset's."""
    rules: tuple[str, ...] = (
        "robosoccer_world.referee.ball_rules:Goal",
        "robosoccer_world.referee.fouls:Collision",
        "robosoccer_world.referee.fouls:Crowding",
        "robosoccer_world.referee.fouls:TouchInArea",
        "robosoccer_world.referee.fouls:Carrying",
        "robosoccer_world.referee.fouls:BadKickoff",
        "robosoccer_world.referee.ball_rules:LostBall",
        "robosoccer_world.referee.ball_rules:StuckBall",
    )
    """Subclasses of `robosoccer_world.referee.Rule`, as `module:Class`. The first to call wins."""

    @property
    @abstractmethod
    def preset(self) -> Path:
        """The settings file that the user's own builds on."""

    def outline(self, pitch: Dimensions) -> list[Vec]:
        """Returns the corners of the walls, counter-clockwise, as if the goals were shut.

        It is convex, the same after a half turn, and has a side on each side of the rectangle.
        """
        x, y = pitch.length / 2, pitch.width / 2
        return [Vec(-x, -y), Vec(x, -y), Vec(x, y), Vec(-x, y)]

    def markings(self, pitch: Dimensions) -> list[Line]:
        """Returns the lines that the console and plots draw: halfway, then any defence areas."""
        x, y = pitch.length / 2, pitch.width / 2
        lines = [[Vec(0, -y), Vec(0, y)]]
        if pitch.defence_width and pitch.defence_depth:
            front = x - pitch.defence_depth
            lines += [end_box(side * x, side * front, pitch.defence_width) for side in (-1, 1)]
        return lines

    def painted_lines(self, pitch: Dimensions) -> list[Line]:
        """Returns what a camera sees. Paint lies just inside a closed line, and astride others."""
        return [closed(self.outline(pitch)), *self.markings(pitch)]


def load_game(name: str) -> Game:
    return GAMES.load(name, Game)()


def closed(points: list[Vec]) -> Line:
    return [*points, points[0]]


def end_box(open_x: float, closed_x: float, width: float) -> Line:
    """Returns three sides of a box across the x axis, such as a goal or a defence area."""
    y = width / 2
    return [Vec(open_x, -y), Vec(closed_x, -y), Vec(closed_x, y), Vec(open_x, y)]
