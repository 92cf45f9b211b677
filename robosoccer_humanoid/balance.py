"""Feedback from the IMU: PD control of ankles, knees and hips, and reflexes of the step."""

from typing import NamedTuple

import numpy as np

from robosoccer_core.geometry import ZERO, Vec, clamp
from robosoccer_core.settings.humanoid import Balance
from robosoccer_humanoid import description as nao
from robosoccer_humanoid.body import Senses

_SMOOTHING = 0.3  # the share of each new reading
_MAX_CORRECTION = 0.35  # rad of correction at any joint
_LEAN_DEAD_BAND = 0.02  # rad, as in an undisturbed walk
_PACE_DEAD_BAND = 0.25  # share of a step's pace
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
        self._gains[nao.HIP_PITCH, :2] = balance.hip_gain, balance.hip_damping
        self._gains[nao.KNEE, :2] = balance.knee_gain, balance.knee_damping
        self._gains[nao.ANKLE_PITCH, :2] = balance.ankle_pitch_gain, balance.ankle_pitch_damping
        self._gains[nao.ANKLE_ROLL, 2:] = balance.ankle_roll_gain, balance.ankle_roll_damping
        self._errors = np.zeros(4)

    def update(self, senses: Senses) -> None:
        """Filters an IMU reading. Call it once a tick."""
        if self._balance.feedback:
            errors = (senses.pitch, senses.gyro[1], senses.roll, senses.gyro[0])
            self._errors += _SMOOTHING * (errors - self._errors)

    def correction(self, left_load: float, right_load: float) -> nao.Angles:
        """Returns the rad to add to an upright posture. A leg in the air gets none, or it trips."""
        leg = np.clip(self._gains @ self._errors, -_MAX_CORRECTION, _MAX_CORRECTION)
        angles = np.zeros(len(nao.JOINTS))
        angles[nao.LEFT_LEG], angles[nao.RIGHT_LEG] = left_load * leg, right_load * leg
        return angles

    @property
    def reflex(self) -> Reflex:
        pitch, _, roll, rolling = self._errors.tolist()
        lean = Vec(pitch, -roll)
        hurry = -self._balance.phase_gain * (roll + _LOOK_AHEAD * rolling)
        return Reflex(
            (lean - lean.limited(_LEAN_DEAD_BAND)) * self._balance.swing_gain,
            hurry - clamp(hurry, -_PACE_DEAD_BAND, _PACE_DEAD_BAND),
        )
