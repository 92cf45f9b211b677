"""What the page and rviz both draw, and in which colours."""

from typing import NamedTuple

from robosoccer_core.decision import Decision
from robosoccer_core.game import GameState
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.identity import MARKERS, RobotId
from robosoccer_core.plate_design import DOT_RADIUS, Box, Disc, plate_shapes
from robosoccer_core.settings.game import Pitch
from robosoccer_core.world import World

COLOURS = {
    "ball": "#ff5a3c",
    "black": "#11161c",
    "blue": "#4aa8ff",
    "floor": "#17503a",
    "green": "#8ff06a",
    "line": "#d5ebe0",
    "pink": "#ff6fb5",
    "plate": "#1f7a4a",
    "yellow": "#ffd43b",
}


class Moment(NamedTuple):
    """The newest that the graph has said. A part that it lacks is empty."""

    world: World | None = None
    game: GameState | None = None
    decisions: tuple[Decision, ...] = ()


def plate(style: str, robot: RobotId) -> list[Box | Disc]:
    """A robot whose number has no dot pattern shows its team's dot alone."""
    if style == "dots" and robot.number >= len(MARKERS):
        return [Disc(robot.team.value, ZERO, DOT_RADIUS)]
    return plate_shapes(style, robot)


def pitch_lines(pitch: Pitch) -> list[list[Vec]]:
    """The walls, the halfway line and the defence areas, each as a run of points."""
    x, y = pitch.length / 2, pitch.width / 2
    lines = [[Vec(-x, -y), Vec(x, -y), Vec(x, y), Vec(-x, y), Vec(-x, -y)], [Vec(0, -y), Vec(0, y)]]
    if pitch.has_defence_areas:
        front = x - pitch.defence_depth
        lines += [_bay(side * x, side * front, pitch.defence_width) for side in (-1, 1)]
    return lines


def goal_lines(pitch: Pitch) -> list[list[Vec]]:
    """The left goal, then the right."""
    x = pitch.length / 2
    return [_bay(side * x, side * (x + pitch.goal_depth), pitch.goal_width) for side in (-1, 1)]


def _bay(mouth: float, back: float, width: float) -> list[Vec]:
    y = width / 2
    return [Vec(mouth, -y), Vec(back, -y), Vec(back, y), Vec(mouth, y)]
