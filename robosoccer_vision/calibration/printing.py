"""Plates to print at true size, as SVG sheets that fit both A4 and US Letter."""

from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Box, Disc, PlatePattern, load_plates
from robosoccer_core.settings import Settings

_WIDTH, _HEIGHT = 180, 245  # mm, the unit of everything on a sheet
_CENTRE = (90, 110)
_RULER, _RULER_AT = 100, (40, 226)
_MM = 1000


def plate_sheets(settings: Settings) -> dict[RobotId, str]:
    """Returns a sheet for each robot of the game."""
    pattern = load_plates(settings.plates.style)
    size, driven = settings.rules.team_size, settings.driven()
    robots = [robot for robot in pattern.robots() if robot.number < size or robot in driven]
    return {robot: _sheet(pattern, robot) for robot in robots}


def _sheet(pattern: PlatePattern, robot: RobotId) -> str:
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}mm" height="{_HEIGHT}mm"'
            f' viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="sans-serif" font-size="4">',
            _text(10, f"{robot}: this edge is the front"),
            *(_shape(shape, pattern.inks[shape.colour]) for shape in pattern.shapes(robot)),
            _ruler(),
            _text(233, f"This ruler must measure {_RULER} mm. Print at 100%, on matt paper."),
            "</svg>\n",
        ]
    )


def _shape(shape: Box | Disc, ink: str) -> str:
    """Returns a shape's SVG, seen from above with the robot's front at the top."""
    x, y = _CENTRE[0] - _MM * shape.centre.y, _CENTRE[1] - _MM * shape.centre.x
    if isinstance(shape, Disc):
        return f'<circle cx="{x:g}" cy="{y:g}" r="{_MM * shape.radius:g}" fill="{ink}"/>'
    width, height = _MM * shape.width, _MM * shape.length
    return (
        f'<rect x="{x - width / 2:g}" y="{y - height / 2:g}" width="{width:g}"'
        f' height="{height:g}" fill="{ink}"/>'
    )


def _ruler() -> str:
    x, y = _RULER_AT
    ticks = "".join(f"M{x + mm} {y}v{-2 if mm % 10 else -4}" for mm in range(0, _RULER + 1, 5))
    return f'<path d="M{x} {y}h{_RULER}{ticks}" stroke="#000" stroke-width="0.25"/>'


def _text(y: int, words: str) -> str:
    return f'<text x="{_CENTRE[0]}" y="{y}" text-anchor="middle">{words}</text>'
