"""Closed-form inverse kinematics of the legs."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from robosoccer_core.geometry import clamp
from robosoccer_humanoid.description import FOOT_HEIGHT, HIP_DROP, HIP_WIDTH, THIGH, TIBIA

Array = NDArray[np.float64]

_HIP = np.array([0.0, HIP_WIDTH, -HIP_DROP])
_FLIP = np.array([1.0, -1.0, 1.0])
_FLIP_ROTATION = np.outer(_FLIP, _FLIP)
_FLIP_ROLLS = np.array([1, -1, 1, 1, 1, -1])


class Sole(NamedTuple):
    """The point under an ankle, and the foot's rotation, in the torso's frame."""

    position: Array
    rotation: Array


def about_x(angle: float) -> Array:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array(((1.0, 0.0, 0.0), (0.0, cos, -sin), (0.0, sin, cos)))


def about_y(angle: float) -> Array:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array(((cos, 0.0, sin), (0.0, 1.0, 0.0), (-sin, 0.0, cos)))


def about_z(angle: float) -> Array:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array(((cos, -sin, 0.0), (sin, cos, 0.0), (0.0, 0.0, 1.0)))


_SLANT = about_x(math.pi / 4)  # turns -z onto the left hip's first axis


def leg_angles(left: Sole, right: Sole) -> tuple[Array, Array]:
    """Returns each leg's six angles, in rad. A leg points straight at a sole that is out of reach.

    The hips share a motor. If the soles ask different angles of it, it takes the mean, and the
    feet keep their places and stay flat but turn a little about their ankles.
    """
    as_left = Sole(right.position * _FLIP, right.rotation * _FLIP_ROTATION)
    shared = (_yaw_pitch(left) + _yaw_pitch(as_left)) / 2
    return _left_leg(left, shared), _left_leg(as_left, shared) * _FLIP_ROLLS


def _hip_to_ankle(sole: Sole) -> Array:
    return sole.position + FOOT_HEIGHT * sole.rotation[:, 2] - _HIP


def _yaw_pitch(sole: Sole) -> float:
    """Returns the angle that puts the knee's axis square to the foot and to the hip-ankle line."""
    _, y, z = _hip_to_ankle(sole) @ sole.rotation
    knee_axis = _SLANT.T @ sole.rotation @ (0.0, -z, y)
    return math.atan2(knee_axis[0], knee_axis[1])


def _left_leg(sole: Sole, yaw_pitch: float) -> Array:
    pelvis = _SLANT @ about_z(-yaw_pitch) @ _SLANT.T
    x, y, z = (_hip_to_ankle(sole) @ pelvis).tolist()
    bend = (x * x + y * y + z * z - THIGH**2 - TIBIA**2) / (2 * THIGH * TIBIA)
    knee = math.acos(clamp(bend, -1.0, 1.0))
    hip_roll = math.atan2(y, -z)
    knee_ahead = math.atan2(TIBIA * math.sin(knee), THIGH + TIBIA * math.cos(knee))
    hip_pitch = math.atan2(-x, math.hypot(y, z)) - knee_ahead
    up = sole.rotation[:, 2] @ pelvis @ about_x(hip_roll) @ about_y(hip_pitch + knee)
    ankle_pitch, ankle_roll = math.atan2(up[0], up[2]), -math.asin(clamp(up[1], -1.0, 1.0))
    return np.array((yaw_pitch, hip_roll, hip_pitch, knee, ankle_pitch, ankle_roll))
