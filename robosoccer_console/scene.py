"""A match as solids, lines and labels in three dimensions, for rviz."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from robosoccer_console.look import Moment, colours
from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.pitch import goal_outline, markings, outline
from robosoccer_core.plates import Box, load_plates
from robosoccer_core.settings import Settings
from robosoccer_core.world import Robot

_LINE_WIDTH = 0.012  # m wide
_LAYER = 0.002  # m between layers, so that they do not flicker through each other
_NOSE = (1.0, 1.6)  # radii from a robot's centre, between which its heading is drawn
_TEXT_HEIGHT = 0.06  # m high
_LABEL_LIFT = 0.15  # m above a plate


class Shape(NamedTuple):
    group: str  # what can be switched off together
    kind: Literal["cube", "cylinder", "sphere", "line_strip", "triangle_list", "text_view_facing"]
    colour: str  # a key of `look.colours`, which `scene` replaces with "#rrggbb"
    size: tuple[float, float, float]  # m
    centre: Vec = ZERO
    height: float = 0.0  # m, of the centre
    heading: float = 0.0
    points: Sequence[Vec] = ()
    text: str = ""


def scene(settings: Settings, moment: Moment) -> list[Shape]:
    palette = colours(settings)
    shapes = (*_pitch(settings, moment), *_play(settings, moment))
    return [shape._replace(colour=palette[shape.colour]) for shape in shapes]


def _play(settings: Settings, moment: Moment) -> Iterator[Shape]:
    if not moment.world:
        return
    for robot in moment.world.robots:
        yield from _robot(settings, robot)
    if ball := moment.world.ball:
        radius = settings.ball.radius
        yield Shape("ball", "sphere", "ball", (2 * radius,) * 3, ball.position, radius)
        if ball.path:
            yield _line("paths", "ball", [ball.position, *ball.path], radius)
    for decision in moment.decisions:
        if not (decider := moment.world.robot(decision.id)):
            continue
        team, place = decision.id.team.value, decider.position
        if decision.target is not None:
            yield _line("paths", team, [place, decision.target], 2 * _LAYER)
        if text := "\n".join(filter(None, (decision.role, decision.action))):
            lift, size = settings.plates.height + _LABEL_LIFT, (0.0, 0.0, _TEXT_HEIGHT)
            yield Shape("decisions", "text_view_facing", team, size, place, lift, text=text)


def _pitch(settings: Settings, moment: Moment) -> Iterator[Shape]:
    pitch = settings.pitch
    if pitch.corner_walls:
        fan = [point for wall in pitch.walls for point in (ZERO, wall.start, wall.end)]
        yield Shape("pitch", "triangle_list", "floor", (1, 1, 1), height=-_LAYER, points=fan)
    else:
        yield Shape("pitch", "cube", "floor", (pitch.length, pitch.width, _LAYER), height=-_LAYER)
    for line in (outline(pitch), *markings(pitch)):
        yield _line("pitch", "line", line, _LAYER)
    left = moment.game.left_team if moment.game else None
    teams = (left.value, left.opponent.value) if left else ("line", "line")
    for colour, side in zip(teams, (-1, 1), strict=True):
        yield _line("pitch", colour, goal_outline(pitch, side), _LAYER)


def _robot(settings: Settings, robot: Robot) -> Iterator[Shape]:
    radius, top = settings.chassis(robot.id).radius, max(settings.plates.height, _LAYER)
    team, place = robot.id.team.value, robot.position
    yield Shape("robots", "cylinder", team, (2 * radius, 2 * radius, top), place, top / 2)
    nose = [place + Vec.polar(robot.heading, reach * radius) for reach in _NOSE]
    yield _line("robots", team, nose, top)
    for layer, part in enumerate(load_plates(settings.plates.style).shapes(robot.id), 1):
        centre, height = place + part.centre.rotated(robot.heading), top + layer * _LAYER
        if isinstance(part, Box):
            size = (part.length, part.width, _LAYER)
            yield Shape("robots", "cube", part.colour, size, centre, height, robot.heading)
        else:
            size = (2 * part.radius, 2 * part.radius, _LAYER)
            yield Shape("robots", "cylinder", part.colour, size, centre, height)


def _line(group: str, colour: str, points: Sequence[Vec], height: float) -> Shape:
    return Shape(group, "line_strip", colour, (_LINE_WIDTH, 0.0, 0.0), height=height, points=points)
