"""A plot of the ZMP and the torso against time, as planned and as they really moved."""

import math
from collections import deque

import cv2
import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.body import TICK
from robosoccer_humanoid.film_strip import Picture, write_text
from robosoccer_humanoid.kinematics import Array
from robosoccer_humanoid.motion import State
from robosoccer_humanoid.trials import SimulatedRobot

_WIDTH, _PANEL, _LEFT, _MARGIN = 1100, 300, 70, 30
_CURVES = {
    "ZMP, measured": (170, 190, 245),
    "ZMP, planned": (30, 30, 200),
    "torso, measured": (90, 160, 60),
    "torso, planned": (190, 100, 20),
}
_MISSING = Vec(math.nan, math.nan)


class ZmpPlot:
    """Records the last `seconds` of a robot's planned and measured ZMP and torso."""

    def __init__(self, robot: SimulatedRobot, seconds: float) -> None:
        self._robot = robot
        self._times: deque[float] = deque(maxlen=round(seconds / TICK))
        self._points: deque[tuple[Vec, ...]] = deque(maxlen=self._times.maxlen)
        robot.watchers.append(self._record)

    def _record(self) -> None:
        body, motion = self._robot.body, self._robot.motion
        zmp = torso = _MISSING
        if motion.state is State.WALKING:
            # Odometry drifts, so the plan is laid out from where its support foot really is.
            assert motion.engine.step
            side = motion.engine.step.swing.other
            planned, real = motion.engine.step.before.foot(side), body.foot(side)
            ahead = motion.engine.torso.moved(motion.settings.gait.torso_ahead)
            torso = real.moved(*ahead.seen_from(planned)).position
            zmp = real.pose2d.to_world(planned.pose2d.to_local(motion.engine.zmp))
        self._times.append(self._robot.time)
        self._points.append((body.centre_of_pressure or _MISSING, zmp, body.pose.position, torso))

    def draw(self) -> Picture:
        times, points = np.array(self._times), np.array(self._points)
        legend = np.full((_MARGIN, _WIDTH, 3), 255, np.uint8)
        for index, (name, colour) in enumerate(_CURVES.items()):
            left = _LEFT + 190 * index
            cv2.line(legend, (left, 16), (left + 30, 16), colour, 2)
            write_text(legend, name, left + 36, 20)
        panels = (_panel(times, points[:, :, n], f"{axis} (m)") for n, axis in enumerate("xy"))
        return np.vstack((legend, *panels))


def _panel(times: Array, curves: Array, label: str) -> Picture:
    picture = np.full((_PANEL, _WIDTH, 3), 255, np.uint8)
    span = (times[0], times[-1] + TICK)
    extent = (np.nanmin(curves) - 0.01, np.nanmax(curves) + 0.01)
    across, down = (_LEFT, _WIDTH - _MARGIN), (_PANEL - _MARGIN, _MARGIN)
    for moment in _ticks(*span):
        x = round(float(np.interp(moment, span, across)))
        cv2.line(picture, (x, down[0]), (x, down[1]), (230, 230, 230))
        write_text(picture, f"{moment:.4g} s", x - 14, _PANEL - 10)
    for value in _ticks(*extent):
        y = round(float(np.interp(value, extent, down)))
        cv2.line(picture, (across[0], y), (across[1], y), (230, 230, 230))
        write_text(picture, f"{value:.4g}", 12, y + 4)
    write_text(picture, label, 12, 18)
    for curve, colour in zip(curves.T, _CURVES.values(), strict=True):
        line = np.column_stack((np.interp(times, span, across), np.interp(curve, extent, down)))
        runs = np.ma.clump_unmasked(np.ma.masked_invalid(curve))
        pieces = [np.rint(line[run]).astype(np.int32) for run in runs]
        cv2.polylines(picture, pieces, False, colour, 1, cv2.LINE_AA)
    return picture


def _ticks(low: float, high: float) -> Array:
    decade = 10 ** math.floor(math.log10((high - low) / 8))
    step = next(decade * n for n in (1, 2, 5, 10) if decade * n * 8 >= high - low)
    return np.arange(math.ceil(low / step), high / step) * step
