"""Feedback from the IMU: PD control of ankles, knees and hips, and reflexes of the step."""

from typing import NamedTuple

import numpy as np

from robosoccer_core.geometry import ZERO, Vec
from robosoccer_core.settings.humanoid import Balance
from robosoccer_humanoid.body import Senses
from robosoccer_humanoid.description import (
    ANKLE_PITCH,
    ANKLE_ROLL,
    HIP_PITCH,
    JOINTS,
    KNEE,
    LEFT_LEG,
    RIGHT_LEG,
    Angles,
)

_SMOOTHING = 0.3  # the share of each new reading
_MOST = 0.35  # rad of correction at any joint
_HARMLESS_LEAN = 0.02  # rad, as in an undisturbed walk
_HARMLESS_HURRY = 0.25
_LOOK_AHEAD = 0.2  # s


class Reflex(NamedTuple):
    lean: Vec = ZERO
    """Radians forwards and to the left. The foot in the air turns back by as much."""
    hurry: float = 0.0
    """How much faster a left step should go, and a right step slower, as a share."""


NO_REFLEX = Reflex()


class Balancer:
    def __init__(self, balance: Balance) -> None:
        self._balance = balance
        self._gains = np.zeros((6, 4))  # a leg's joints, by pitch, its rate, roll, its rate
        self._gains[HIP_PITCH, :2] = balance.hip_gain, balance.hip_damping
        self._gains[KNEE, :2] = balance.knee_gain, balance.knee_damping
        self._gains[ANKLE_PITCH, :2] = balance.ankle_pitch_gain, balance.ankle_pitch_damping
        self._gains[ANKLE_ROLL, 2:] = balance.ankle_roll_gain, balance.ankle_roll_damping
        self._errors = np.zeros(4)

    def feel(self, senses: Senses) -> None:
        """Call it once a tick."""
        if self._balance.feedback:
            errors = (senses.pitch, senses.gyro[1], senses.roll, senses.gyro[0])
            self._errors += _SMOOTHING * (errors - self._errors)

    def correction(self, left_load: float, right_load: float) -> Angles:
        """What to add to an upright posture. A leg in the air gets none, or it stubs its toe."""
        leg = np.clip(self._gains @ self._errors, -_MOST, _MOST)
        angles = np.zeros(len(JOINTS))
        angles[LEFT_LEG], angles[RIGHT_LEG] = left_load * leg, right_load * leg
        return angles

    @property
    def reflex(self) -> Reflex:
        pitch, _, roll, rolling = self._errors.tolist()
        lean = Vec(pitch, -roll)
        hurry = -self._balance.phase_gain * (roll + _LOOK_AHEAD * rolling)
        return Reflex(
            (lean - lean.limited(_HARMLESS_LEAN)) * self._balance.swing_gain,
            hurry - max(-_HARMLESS_HURRY, min(hurry, _HARMLESS_HURRY)),
        )
