"""Scale drawings of the built-in pitches and chassis, as SVG."""

import math
from collections.abc import Iterable, Sequence

from robosoccer_core import pitch as geometry
from robosoccer_core.geometry import Vec
from robosoccer_core.plugins import CHASSIS, GAMES
from robosoccer_core.settings import load_settings
from robosoccer_core.settings.game import Pitch
from robosoccer_core.settings.robots import Chassis

_INK, _DIMENSION, _X, _Y = "#333333", "#1565c0", "#c62828", "#2e7d32"


class _Sheet:
    """Takes metres, with y upwards, about an origin that is given in pixels."""

    def __init__(self, origin: tuple[float, float], pixels_per_metre: float) -> None:
        self._origin, self._scale = origin, pixels_per_metre
        self.elements: list[str] = []

    def _pixel(self, point: Sequence[float]) -> tuple[int, int]:
        x, y = self._origin
        return round(x + point[0] * self._scale), round(y - point[1] * self._scale)

    def line(
        self, points: Iterable[Sequence[float]], colour: str, width: int = 1, fill: str = "none"
    ) -> None:
        path = " ".join("{},{}".format(*self._pixel(point)) for point in points)
        style = f'stroke="{colour}" stroke-width="{width}" fill="{fill}"'
        self.elements.append(f'<polyline points="{path}" {style}/>')

    def text(self, at: Sequence[float], words: str, colour: str = _INK, turn: int = 0) -> None:
        x, y = self._pixel(at)
        place = f'transform="translate({x} {y}) rotate({-turn})" y="4"'
        self.elements.append(f'<text {place} fill="{colour}">{words}</text>')

    def arrow(self, start: Vec, end: Vec, colour: str, width: int = 1) -> None:
        back = (start - end).unit() * (7 / self._scale)
        self.line([start, end], colour, width)
        self.line([end + back.rotated(0.4), end, end + back.rotated(-0.4)], colour, width)

    def dimension(self, start: Vec, end: Vec, name: str) -> None:
        """Draws a double arrow, labelled on its left with `name` and its length."""
        self.arrow(start, end, _DIMENSION)
        self.arrow(end, start, _DIMENSION)
        along = (end - start).unit()
        beside = (start + end) * 0.5 + along.rotated(math.pi / 2) * (11 / self._scale)
        turn = round(math.degrees(math.atan2(along.y, along.x)))
        self.text(beside, f"{name} {start.distance(end):.3g}", _DIMENSION, turn)


def _svg(width: int, height: int, sheets: Iterable[_Sheet]) -> str:
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica,Arial,sans-serif" font-size="12" '
        'text-anchor="middle">\n<rect width="100%" height="100%" fill="white"/>'
    )
    return "\n".join([head, *(each for sheet in sheets for each in sheet.elements), "</svg>\n"])


def pitches() -> str:
    scale, top, sheets = 190, 0, []
    for game in GAMES.built_in:
        pitch = load_settings(game).pitch
        height = round(pitch.width * scale) + 80
        sheet = _Sheet((360, top + height / 2), scale)
        _draw_pitch(sheet, pitch)
        sheet.text((0, pitch.width / 2 + 0.09), f"{game}, in metres")
        sheets.append(sheet)
        top += height
    return _svg(720, top, sheets)


def _draw_pitch(sheet: _Sheet, pitch: Pitch) -> None:
    x, y, post = pitch.length / 2, pitch.width / 2, pitch.goal_width / 2
    sheet.line(geometry.outline(pitch), _INK, 2, "#eef7ee")
    for marking in geometry.markings(pitch):
        sheet.line(marking, "#999999")
    for side in (-1, 1):
        sheet.line(geometry.goal_outline(pitch, side), _INK, 2, "#dddddd")
        sheet.text(geometry.penalty_spot(pitch, side), "+")
    sheet.text(geometry.penalty_spot(pitch, 1) + Vec(-0.1, -0.09), "penalty spot")
    for end, name, colour in ((Vec(0.33, 0), "x", _X), (Vec(0, 0.33), "y", _Y)):
        sheet.arrow(Vec(0, 0), end, colour, 2)
        sheet.text(end + Vec(0.05, 0.05), name, colour)
    sheet.dimension(Vec(-x, -y - 0.15), Vec(x, -y - 0.15), "length")
    outside = x + pitch.goal_depth
    sheet.dimension(Vec(-outside - 0.07, -y), Vec(-outside - 0.07, y), "width")
    sheet.dimension(Vec(outside + 0.15, -post), Vec(outside + 0.15, post), "goal_width")
    if pitch.has_defence_areas:
        front, flank = pitch.defence_depth - x, pitch.defence_width / 2
        sheet.dimension(Vec(-x, flank + 0.05), Vec(front, flank + 0.05), "defence_depth")
        sheet.dimension(Vec(front - 0.05, -flank), Vec(front - 0.05, flank), "defence_width")


def chassis() -> str:
    sheets = []
    for column, kind in enumerate(CHASSIS.built_in):
        body = Chassis(kind=kind)
        sheet = _Sheet((120 + 240 * column, 125), 720)
        outline = body.outline()
        sheet.line([*outline, outline[0]], _INK, 1, "#f4f4f4")
        sheet.arrow(Vec(0, 0), Vec(body.front, 0), _X, 2)
        sheet.text((body.front / 2, 0.012), "front", _X)
        for socket, bearing in enumerate(body.layout.wheel_bearings):
            angle = math.radians(bearing)
            hub, rim = Vec.polar(angle, body.wheel_distance), Vec.polar(angle + math.pi / 2, 0.025)
            sheet.line([hub - rim, hub + rim], _INK, 9)
            label = f"{socket}: {bearing:g}°"
            sheet.text(Vec.polar(angle, 1.32 * body.radius), label, _DIMENSION)
        sheet.text((0, -1.7 * body.radius), kind)
        sheets.append(sheet)
    return _svg(240 * len(sheets), 265, sheets)


DRAWINGS = {"pitches.svg": pitches, "chassis.svg": chassis}
