"""The step controller: where each foot goes, and how the ZMP and the torso move meanwhile."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.settings.humanoid import Gait
from robosoccer_humanoid.description import FOOT_INSIDE, HEEL
from robosoccer_humanoid.pose import FlatPose

_REACH_ALONG, _REACH_ACROSS = 0.08, 0.17  # m from the other foot, within which a foot may land
_MAX_SPLAY = 0.6  # rad, with the toes apart
_CLEARANCE = 0.015  # m between the soles


class Side(IntEnum):
    """Left or right. Its value is the sign of y on that side."""

    LEFT = 1
    RIGHT = -1

    @property
    def other(self) -> Side:
        return Side(-self)


class Velocity(NamedTuple):
    """A walking velocity in the robot's own frame, in m/s and rad/s."""

    forward: float = 0.0
    left: float = 0.0
    turn: float = 0.0


STILL = Velocity()


class Stance(NamedTuple):
    left: FlatPose
    right: FlatPose

    @staticmethod
    def around(middle: FlatPose, width: float) -> Stance:
        return Stance(middle.moved(0, width / 2), middle.moved(0, -width / 2))

    @property
    def middle(self) -> FlatPose:
        return self.left.towards(self.right, 0.5)

    def foot(self, side: Side) -> FlatPose:
        return self.left if side is Side.LEFT else self.right

    def with_foot(self, side: Side, pose: FlatPose) -> Stance:
        return Stance(pose, self.right) if side is Side.LEFT else Stance(self.left, pose)


def next_stance(stance: Stance, swing: Side, velocity: Velocity, gait: Gait) -> Stance:
    """Returns the feet after a step at this velocity, within reach and clear of each other."""
    forward, left, turn = (speed * gait.step_time for speed in velocity)
    # Sideways and in turns the feet cannot pass each other, so the leading foot does it all.
    across = gait.stance_width + max(0.0, 2 * left * swing)
    splay = clamp(2 * turn * swing, 0.0, _MAX_SPLAY)
    heel_swings_in = HEEL * math.sin(splay / 2)
    across = clamp(across, 2 * (FOOT_INSIDE + heel_swings_in) + _CLEARANCE, _REACH_ACROSS)
    along = clamp(forward, -_REACH_ALONG, _REACH_ALONG)
    half_turn = swing * splay / 2
    support = stance.foot(swing.other).moved(0, 0, half_turn)
    return stance.with_foot(swing, support.moved(along, swing * across, half_turn))


@dataclass(frozen=True)
class Step:
    """One step. Its phase runs from 0 to 1, and one foot is in the air from `lift` to `land`."""

    swing: Side
    seconds: float
    before: Stance
    after: Stance
    lift: float
    land: float
    pendulum_time: float

    def single_support(self, phase: float) -> float:
        return clamp((phase - self.lift) / (self.land - self.lift), 0.0, 1.0)

    def zmp(self, phase: float) -> Vec:
        """Returns the reference ZMP: from between the feet, to the support foot, and on."""
        start, support, end = self._corners
        if phase < self.lift:
            return start + (support - start) * (phase / self.lift)
        return support + (end - support) * (max(0.0, phase - self.land) / (1 - self.land))

    def torso(self, phase: float) -> FlatPose:
        """Solves zmp = x - pendulum_time² x'' for the x that starts and ends between the feet."""
        scale = self.pendulum_time / self.seconds
        lean = (
            self._free_swing(phase, scale)
            - self._free_swing(0.0, scale) * (math.sinh((1 - phase) / scale) / math.sinh(1 / scale))
            - self._free_swing(1.0, scale) * (math.sinh(phase / scale) / math.sinh(1 / scale))
        )
        heading = self.before.middle.towards(self.after.middle, self.single_support(phase)).heading
        return FlatPose(*(self.zmp(phase) + lean), heading)

    def _free_swing(self, phase: float, scale: float) -> Vec:
        """Returns the pendulum's swing that cancels the jump in speed at a corner of the ZMP."""
        start, support, end = self._corners
        if phase < self.lift:
            slope, since = (support - start) / self.lift, phase - self.lift
        else:
            slope, since = (end - support) / (1 - self.land), max(0.0, phase - self.land)
        return slope * (-scale * math.sinh(since / scale))

    @cached_property
    def _corners(self) -> tuple[Vec, Vec, Vec]:
        support = self.before.foot(self.swing.other)
        return self.before.middle.position, support.position, self.after.middle.position
