"""Film strips, drawn straight from the simulator's shapes, so they need no screen or OpenGL."""

import itertools
import math
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_humanoid.kinematics import Array, about_y, about_z
from robosoccer_humanoid.motion import State
from robosoccer_humanoid.simulation import SimulatedBody
from robosoccer_humanoid.trials import SimulatedRobot

Picture = NDArray[np.uint8]

_WIDTH, _HEIGHT = 240, 230
_SCALE = 320  # pixels a metre
_ELEVATION, _FOCUS_HEIGHT, _GRID_STEP = 0.2, 0.27, 0.2  # rad, m, m
_COLUMNS, _MAX_PICTURES = 6, 30
_MIN_INTERVAL = 7  # ticks between pictures; it does not divide a stride, so they differ
_SPHERE, _CAPSULE, _BOX = 2, 3, 6  # MuJoCo's mjtGeom
_CORNERS = np.array(list(itertools.product((-1, 1), repeat=3)))
_INK, _CARPET, _GRID = (40, 40, 40), (150, 200, 150), (125, 175, 125)


class FilmStrip:
    """Keeps evenly spaced pictures of a robot, however long it runs."""

    def __init__(self, robot: SimulatedRobot) -> None:
        self._robot = robot
        self._pictures: list[Picture] = []
        self._ticks, self._interval = 0, _MIN_INTERVAL
        robot.watchers.append(self._record)

    def draw(self) -> Picture:
        """Returns the pictures side by side, in rows."""
        blanks = [np.full_like(self._pictures[0], 255)] * (-len(self._pictures) % _COLUMNS)
        cells = [*self._pictures, *blanks]
        rows = range(0, len(cells), _COLUMNS)
        return np.vstack([np.hstack(cells[first : first + _COLUMNS]) for first in rows])

    def _record(self) -> None:
        robot = self._robot
        # A ball that rolls on after a kick would crowd the kick out.
        if robot.motion.state is State.STANDING and robot.body.ball_rolling and self._ticks:
            return
        if self._ticks % self._interval == 0:
            if len(self._pictures) == _MAX_PICTURES:
                self._pictures, self._interval = self._pictures[::2], 2 * self._interval
            caption = f"{robot.time:.2f} s  {robot.motion.state.value}"
            self._pictures.append(snapshot(robot.body, caption))
        self._ticks += 1


def write_text(picture: Picture, text: str, x: int, y: int) -> None:
    cv2.putText(picture, text, (x, y), cv2.FONT_HERSHEY_SIMPLEX, 0.42, _INK, 1, cv2.LINE_AA)


def snapshot(body: SimulatedBody, caption: str, azimuth: float = math.radians(65)) -> Picture:
    """Draws the robot from a little above, and `azimuth` rad to the right of the world's x."""
    picture = np.full((_HEIGHT, _WIDTH, 3), _CARPET, np.uint8)
    view = about_z(-azimuth) @ about_y(-_ELEVATION)  # its x points at the eye
    focus = np.array((body.pose.x, body.pose.y, _FOCUS_HEIGHT))

    def pixels(points: Array) -> Any:
        across_and_down = ((points - focus) @ view)[:, 1:] * (_SCALE, -_SCALE)
        return np.rint(across_and_down + np.array((_WIDTH, _HEIGHT)) / 2).astype(np.int32)

    corner = np.append(np.round(focus[:2] / _GRID_STEP) * _GRID_STEP, 0)
    for offset in np.arange(-4, 4, _GRID_STEP):
        for line in (((offset, -4, 0), (offset, 4, 0)), ((-4, offset, 0), (4, offset, 0))):
            cv2.polylines(picture, [pixels(corner + line)], False, _GRID, 1, cv2.LINE_AA)
    model, data = body.model, body.data
    for geom in np.argsort(data.geom_xpos @ view[:, 0]):
        centre, size, kind = data.geom_xpos[geom], model.geom_size[geom], model.geom_type[geom]
        rotation = data.geom_xmat[geom].reshape(3, 3)
        if kind == _BOX:
            points = centre + (_CORNERS * size) @ rotation.T
        elif kind in (_SPHERE, _CAPSULE):
            turns = np.linspace(0, math.tau, 24)
            disc = size[0] * np.column_stack((np.cos(turns), np.sin(turns))) @ view.T[1:]
            half = rotation[:, 2] * (size[1] if kind == _CAPSULE else 0)
            points = centre + np.vstack((disc + half, disc - half))
        else:
            continue
        outline = cv2.convexHull(pixels(points))
        cv2.fillConvexPoly(picture, outline, (255 * model.geom_rgba[geom][2::-1]).tolist())
        cv2.polylines(picture, [outline], True, _INK, 1, cv2.LINE_AA)
    write_text(picture, caption, 6, 16)
    cv2.rectangle(picture, (0, 0), (_WIDTH - 1, _HEIGHT - 1), (255, 255, 255))
    return picture
