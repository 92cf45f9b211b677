"""PD feedback from the IMU to the ankles, knees and hips."""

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
_HARMLESS = 0.015  # m of catching step, which the soles absorb
_MOST = 0.35  # rad of correction at any joint


class Balancer:
    def __init__(self, balance: Balance) -> None:
        leg = np.zeros((6, 4))  # by pitch, its rate, roll, its rate
        leg[HIP_PITCH, :2] = balance.hip_gain, balance.hip_damping
        leg[KNEE, :2] = balance.knee_gain, balance.knee_damping
        leg[ANKLE_PITCH, :2] = balance.ankle_pitch_gain, balance.ankle_pitch_damping
        leg[ANKLE_ROLL, 2:] = balance.ankle_roll_gain, balance.ankle_roll_damping
        self._gains = np.zeros((len(JOINTS), 4))
        if balance.feedback:
            self._gains[LEFT_LEG] = self._gains[RIGHT_LEG] = leg
        self._balance = balance
        self._errors = np.zeros(4)

    def correction(self, senses: Senses) -> Angles:
        """What to add to an upright posture. Call it once a tick."""
        errors = (senses.pitch, senses.gyro[1], senses.roll, senses.gyro[0])
        self._errors += _SMOOTHING * (errors - self._errors)
        return np.clip(self._gains @ self._errors, -_MOST, _MOST)

    @property
    def catch(self) -> Vec:
        """How far from its planned place the swinging foot should land, to stop a topple."""
        if not self._balance.feedback:
            return ZERO
        pitch, pitching, roll, rolling = self._errors.tolist()
        lean = Vec(pitch, -roll) * self._balance.catch_gain
        lean += Vec(pitching, -rolling) * self._balance.catch_damping
        return lean - lean.limited(_HARMLESS)
