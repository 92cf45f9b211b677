"""A stretch of a lock-step match as one picture, for spotting dithering and pile-ups."""

import math
import zlib
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import ArrayLike

from robosoccer_core.decision import Decision
from robosoccer_core.errors import UserError, explaining_os_errors
from robosoccer_core.frame import Image
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pitch import goal_outline, markings, outline
from robosoccer_core.settings import Settings
from robosoccer_core.world import Robot, World
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_sim.rolling_ball import Kick
from robosoccer_world.referee import Event, EventKind

_Colour = tuple[int, ...]  # blue, green, red
_BACKGROUND, _FLOOR, _MARKING, _FOREGROUND = (255,) * 3, (240, 246, 240), (195, 205, 195), (45,) * 3
_BALL, _GOAL, _FOUL = (50, 40, 225), (60, 150, 20), (170, 40, 170)
_ROBOT_COLOURS = {
    Team.BLUE: ((200, 90, 20), (215, 185, 50), (130, 40, 20), (240, 140, 140), (130, 120, 0)),
    Team.YELLOW: ((0, 175, 235), (25, 100, 150), (0, 130, 255), (20, 160, 150), (110, 170, 210)),
}

_WIDTH, _MARGIN, _LINE = 620, 14, 16  # px: a panel, the space around its pitch, a row of text
_NAME_WIDTH = 66  # px
_FONT, _FONT_SIZE = cv2.FONT_HERSHEY_SIMPLEX, 0.4
_SUBPIXEL_BITS = 4
_DOT_INTERVAL = 0.5  # s
_LEGEND = (
    f"red: ball, thick when held   arrow: kick   dots: {_DOT_INTERVAL} s apart   bars: actions"
)
_KICK_ARROW = 0.12  # s of the ball's flight
_JUMP = 0.05  # m beyond what its speed explains: the ball was put somewhere


class Moment(NamedTuple):
    """One frame of a match, with what happened since the frame before."""

    truth: World
    game: GameState
    decisions: tuple[Decision, ...]
    kick: Kick | None
    events: tuple[Event, ...]


def record(
    match: LockstepMatch,
    seconds: float | None = None,
    until: Callable[[LockstepMatch], object] | None = None,
) -> list[Moment]:
    """Plays on as `LockstepMatch.run` does, and returns every frame."""
    moments = [Moment(match.truth, match.game, match.decisions, None, ())]
    known = match.referee.events

    def keep(match: LockstepMatch) -> object:
        nonlocal known
        events = match.referee.events
        new = () if events == known else tuple(each for each in events if each not in known)
        moments.append(Moment(match.truth, match.game, match.decisions, match.kick, new))
        known = events
        return until and until(match)

    match.run(seconds, until=keep)
    return moments


def draw_match(moments: Sequence[Moment], settings: Settings, panels: int = 6) -> Image:
    """Returns a BGR image with one panel for each equal stretch of time, in reading order."""
    if len(moments) < 2 or panels < 1:
        raise UserError(
            "there is nothing to plot; record at least one frame, for one panel or more"
        )
    panels = min(panels, len(moments) - 1)
    cuts = [round(index * (len(moments) - 1) / panels) for index in range(panels + 1)]
    images = [_Panel(moments[a : b + 1], settings).draw() for a, b in pairwise(cuts)]
    columns = math.ceil(math.sqrt(panels))
    images += [np.full_like(images[0], _BACKGROUND)] * (-panels % columns)
    rows = [np.hstack(images[at : at + columns]) for at in range(0, panels, columns)]
    key = np.full_like(rows[0][:_LINE], _BACKGROUND)
    cv2.putText(key, _LEGEND, (_MARGIN, _LINE - 6), _FONT, _FONT_SIZE, _FOREGROUND, 1, cv2.LINE_AA)
    return np.vstack([*rows, key])


def plot_match(moments: Sequence[Moment], settings: Settings, path: Path, panels: int = 6) -> None:
    """Writes `draw_match` to `path` as a PNG."""
    _, png = cv2.imencode(".png", draw_match(moments, settings, panels))
    with explaining_os_errors(f"cannot write {path}", "choose another place"):
        path.write_bytes(png.tobytes())


class _Panel:
    def __init__(self, moments: Sequence[Moment], settings: Settings) -> None:
        self._moments, self._settings = moments, settings
        pitch = settings.pitch
        self._scale = (_WIDTH - 2 * _MARGIN) / (pitch.length + 2 * pitch.goal_depth)
        top = 2 * _LINE + _MARGIN
        self._centre = (_WIDTH / 2, top + self._scale * pitch.width / 2)
        self._strips_top = round(top + self._scale * pitch.width + _MARGIN / 2)
        height = self._strips_top + len(settings.robots) * _LINE + _MARGIN
        self._image: Image = np.full((height, _WIDTH, 3), _BACKGROUND, np.uint8)

    def draw(self) -> Image:
        self._draw_pitch()
        tracks = zip(*(moment.truth.robots for moment in self._moments), strict=True)
        for row, track in enumerate(tracks):
            self._draw_robot(track)
            self._draw_actions(track[0].id, self._strips_top + row * _LINE)
        self._draw_ball()
        self._draw_captions()
        return self._image

    def _draw_pitch(self) -> None:
        pitch = self._settings.pitch
        cv2.fillPoly(self._image, [self._px(outline(pitch))], _FLOOR, shift=_SUBPIXEL_BITS)
        for line in markings(pitch):
            self._line(line, _MARKING)
        self._line(outline(pitch), _FOREGROUND)
        left = self._moments[-1].game.left_team
        for side, team in ((-1, left), (1, left.opponent)):
            self._line(goal_outline(pitch, side), _ROBOT_COLOURS[team][0], 2)

    def _draw_robot(self, track: Sequence[Robot]) -> None:
        last, colour = track[-1], _robot_colour(track[0].id)
        self._line([robot.position for robot in track], colour)
        for robot in track[:: max(1, round(_DOT_INTERVAL * self._settings.camera.fps))]:
            self._disc(robot.position, 2.2, colour)
        corners = self._settings.chassis(last.id).outline()
        placed = [last.position + Vec(*corner).rotated(last.heading) for corner in corners]
        self._line([*placed, placed[0]], colour, 2)
        x, y = self._whole_px(last.position)
        self._text(str(last.id.number), x - 4, y - 5)

    def _draw_ball(self) -> None:
        balls = [(moment, moment.truth.ball) for moment in self._moments if moment.truth.ball]
        for (_, before), (moment, ball) in pairwise(balls):
            reach = max(before.velocity.length, ball.velocity.length) / self._settings.camera.fps
            if before.position.distance(ball.position) <= reach + _JUMP:
                self._line([before.position, ball.position], _BALL, 3 if ball.holder else 1)
            if kick := moment.kick:
                ends = (kick.position, kick.position + kick.velocity * _KICK_ARROW)
                start, end = map(self._whole_px, ends)
                cv2.arrowedLine(
                    self._image, start, end, _FOREGROUND, 2, cv2.LINE_AA, tipLength=0.25
                )
            for event in moment.events:
                place, colour = self._whole_px(ball.position), _event_colour(event)
                marker = cv2.MARKER_STAR if event.kind is EventKind.GOAL else cv2.MARKER_DIAMOND
                cv2.drawMarker(self._image, place, colour, marker, 18, 2, cv2.LINE_AA)
        self._disc(balls[-1][1].position, max(3.0, self._settings.ball.radius * self._scale), _BALL)

    def _draw_actions(self, robot: RobotId, top: int) -> None:
        """Draws a time line with a colour for each action, so that dithering shows as stripes."""
        self._text(str(robot), _MARGIN, top + _LINE - 5, _robot_colour(robot))
        x = float(_MARGIN + _NAME_WIDTH)
        frame_width = (_WIDTH - _MARGIN - x) / (len(self._moments) - 1)
        for action, frames in groupby(_action(robot, moment) for moment in self._moments[:-1]):
            width = frame_width * len(list(frames))
            hashed = zlib.crc32(action.encode()).to_bytes(4, "big")[:3]
            pastel = [150 + byte * 100 // 255 for byte in hashed]
            self._image[top : top + _LINE - 2, round(x) : round(x + width)] = pastel
            self._image[top : top + _LINE - 2, round(x)] = _FOREGROUND
            if _text_width(action) + 4 < width:
                self._text(action, round(x) + 3, top + _LINE - 5)
            x += width

    def _draw_captions(self) -> None:
        first, last = self._moments[0], self._moments[-1]
        score = f"blue {last.game.blue_score} : {last.game.yellow_score} yellow"
        self._text(f"{first.truth.stamp:.1f} to {last.truth.stamp:.1f} s", _MARGIN, _LINE)
        self._text(score, _WIDTH - _MARGIN - _text_width(score), _LINE)
        x = _MARGIN
        for moment in self._moments[1:]:
            for event in moment.events:
                text = f"{moment.truth.stamp:.1f} {event.reason}   "
                self._text(text, x, 2 * _LINE + 3, _event_colour(event))
                x += _text_width(text)

    def _px(self, points: ArrayLike) -> np.ndarray:
        pixels = np.asarray(points, float) * (self._scale, -self._scale) + self._centre
        return np.round(pixels * (1 << _SUBPIXEL_BITS)).astype(np.int32)

    def _whole_px(self, point: Vec) -> tuple[int, int]:
        x, y = (self._px(point) >> _SUBPIXEL_BITS).tolist()
        return x, y

    def _line(self, points: Iterable[tuple[float, float]], colour: _Colour, width: int = 1) -> None:
        pixels = [self._px(list(points))]
        cv2.polylines(self._image, pixels, False, colour, width, cv2.LINE_AA, _SUBPIXEL_BITS)

    def _disc(self, point: Vec, radius_px: float, colour: _Colour) -> None:
        centre, radius = self._px(point).tolist(), round(radius_px * (1 << _SUBPIXEL_BITS))
        cv2.circle(self._image, centre, radius, colour, cv2.FILLED, cv2.LINE_AA, _SUBPIXEL_BITS)

    def _text(self, text: str, x: int, y: int, colour: _Colour = _FOREGROUND) -> None:
        cv2.putText(self._image, text, (x, y), _FONT, _FONT_SIZE, colour, 1, cv2.LINE_AA)


def _robot_colour(robot: RobotId) -> _Colour:
    return _ROBOT_COLOURS[robot.team][robot.number]


def _event_colour(event: Event) -> _Colour:
    return {EventKind.GOAL: _GOAL, EventKind.FOUL: _FOUL}.get(event.kind, _FOREGROUND)


def _action(robot: RobotId, moment: Moment) -> str:
    if moment.game.phase is not Phase.PLAY:
        return moment.game.phase.name.lower()
    return next((decision.action for decision in moment.decisions if decision.id == robot), "")


def _text_width(text: str) -> int:
    return int(cv2.getTextSize(text, _FONT, _FONT_SIZE, 1)[0][0])
