"""A match as solids, lines and labels in three dimensions, for rviz."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from robosoccer_console.look import Moment, goal_lines, pitch_lines, plate
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.plate_design import Box
from robosoccer_core.settings import Settings
from robosoccer_core.world import Robot

_LINE = 0.012  # m wide
_PAINT = 0.002  # m between layers, so that they do not flicker through each other
_LETTERS = 0.06  # m high
_LABEL_LIFT = 0.15  # m above a plate


class Shape(NamedTuple):
    group: str  # what can be switched off together
    kind: Literal["cube", "cylinder", "sphere", "line_strip", "text_view_facing"]
    colour: str  # a key of `look.COLOURS`
    size: tuple[float, float, float]  # m
    centre: Vec = ZERO
    height: float = 0.0  # m, of the centre
    heading: float = 0.0
    points: Sequence[Vec] = ()
    text: str = ""


def scene(settings: Settings, moment: Moment) -> list[Shape]:
    shapes = list(_pitch(settings, moment))
    if not moment.world:
        return shapes
    for robot in moment.world.robots:
        shapes += _robot(settings, robot)
    if ball := moment.world.ball:
        radius = settings.ball.radius
        shapes.append(Shape("ball", "sphere", "ball", (2 * radius,) * 3, ball.position, radius))
        if ball.path:
            shapes.append(_line("paths", "ball", [ball.position, *ball.path], radius))
    for decision in moment.decisions:
        if not (decider := moment.world.robot(decision.id)):
            continue
        team, place = decision.id.team.value, decider.position
        if decision.target is not None:
            shapes.append(_line("paths", team, [place, decision.target], 2 * _PAINT))
        if text := "\n".join(filter(None, (decision.role, decision.action))):
            lift, size = settings.plates.height + _LABEL_LIFT, (0.0, 0.0, _LETTERS)
            shapes.append(
                Shape("decisions", "text_view_facing", team, size, place, lift, text=text)
            )
    return shapes


def _pitch(settings: Settings, moment: Moment) -> Iterator[Shape]:
    pitch = settings.pitch
    yield Shape("pitch", "cube", "floor", (pitch.length, pitch.width, _PAINT), height=-_PAINT)
    for line in pitch_lines(pitch):
        yield _line("pitch", "line", line, _PAINT)
    left = moment.game.left_team if moment.game else None
    colours = (left.value, left.opponent.value) if left else ("line", "line")
    for colour, goal in zip(colours, goal_lines(pitch), strict=True):
        yield _line("pitch", colour, goal, _PAINT)


def _robot(settings: Settings, robot: Robot) -> Iterator[Shape]:
    radius, top = settings.chassis(robot.id).radius, max(settings.plates.height, _PAINT)
    team, place = robot.id.team.value, robot.position
    yield Shape("robots", "cylinder", team, (2 * radius, 2 * radius, top), place, top / 2)
    nose = [place + Vec.polar(robot.heading, reach * radius) for reach in (1.0, 1.6)]
    yield _line("robots", team, nose, top)
    for layer, part in enumerate(plate(settings.plates.style, robot.id), 1):
        centre, height = place + part.centre.rotated(robot.heading), top + layer * _PAINT
        if isinstance(part, Box):
            size = (part.length, part.width, _PAINT)
            yield Shape("robots", "cube", part.colour, size, centre, height, robot.heading)
        else:
            size = (2 * part.radius, 2 * part.radius, _PAINT)
            yield Shape("robots", "cylinder", part.colour, size, centre, height)


def _line(group: str, colour: str, points: Sequence[Vec], height: float) -> Shape:
    return Shape(group, "line_strip", colour, (_LINE, 0.0, 0.0), height=height, points=points)
