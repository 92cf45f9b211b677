"""The robot, described once: its joints, masses, shapes and cameras.

Lengths, masses, ranges, torques and speeds are a Nao V4's (see docs/design/humanoid.md). The
shapes are our own. With every joint at zero the legs are straight and the arms point forwards.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Angles = NDArray[np.float64]
"""One value for each joint, in the order of `JOINTS`."""

Triple = tuple[float, float, float]

# Lengths in m.
NECK_HEIGHT = 0.1265
HIP_WIDTH = 0.05  # from the middle
HIP_DROP = 0.085
THIGH = 0.1
TIBIA = 0.1029
FOOT_HEIGHT = 0.04519
TOE, HEEL, FOOT_INSIDE, FOOT_OUTSIDE = 0.1, 0.056, 0.038, 0.05  # from the ankle


class Shape(NamedTuple):
    """A box with half sizes `size`, or a ball of radius `size[0]` drawn out by `size[1]`."""

    kind: Literal["box", "sphere", "capsule_x", "capsule_z"]
    centre: Triple
    size: tuple[float, ...]
    colour: Literal["shell", "jersey", "grey"] = "shell"


@dataclass(frozen=True)
class Link:
    name: str
    mass: float  # kg
    centre: Triple  # m
    inertia: Triple  # kg m^2
    shapes: tuple[Shape, ...] = ()


@dataclass(frozen=True)
class Joint:
    name: str
    parent: str
    origin: Triple
    axis: Triple
    degrees: tuple[float, float]
    torque: float  # N m at most
    speed: float  # rad/s at most
    link: Link


class Camera(NamedTuple):
    """On the link `head`. It looks along x, and `pitch` turns it down."""

    name: str
    origin: Triple
    pitch: float


CAMERAS = (
    Camera("top", (0.05871, 0.0, 0.06364), 0.0209),
    Camera("bottom", (0.05071, 0.0, 0.01774), 0.6929),
)
CAMERA_VERTICAL_VIEW = math.radians(47.6)

_ZERO: Triple = (0.0, 0.0, 0.0)
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_SLANTED = (0.0, math.sqrt(0.5), -math.sqrt(0.5))
_SOLE_THICKNESS = 0.03

_CHEST = Shape("box", (0.0, 0.0, 0.045), (0.05, 0.06, 0.07), "jersey")
_BELLY = Shape("box", (-0.005, 0.0, -0.05), (0.04, 0.04, 0.03), "grey")
_SKULL = Shape("sphere", (-0.002, 0.0, 0.053), (0.058,))
_UPPER_ARM = Shape("capsule_x", (0.055, 0.012, 0.0), (0.025, 0.045))
_FOREARM = Shape("capsule_x", (0.055, 0.0, 0.0), (0.023, 0.045), "grey")
_THIGH = Shape("capsule_z", (0.0, 0.0, -0.045), (0.038, 0.045))
_SHIN = Shape("capsule_z", (0.0, 0.0, -0.045), (0.037, 0.035))
_FOOT = Shape(
    "box",
    ((TOE - HEEL) / 2, (FOOT_OUTSIDE - FOOT_INSIDE) / 2, _SOLE_THICKNESS / 2 - FOOT_HEIGHT),
    ((TOE + HEEL) / 2, (FOOT_OUTSIDE + FOOT_INSIDE) / 2, _SOLE_THICKNESS / 2),
    "grey",
)

TORSO = Link("torso", 1.0496, (-0.0041, 0, 0.0434), (3.08e-3, 2.88e-3, 1.59e-3), (_CHEST, _BELLY))

# fmt: off
_HEAD = (
    Joint("HeadYaw", "torso", (0, 0, NECK_HEIGHT), _Z, (-119.5, 119.5), 1.547, 8.27,
          Link("neck", 0.0644, (0, 0, -0.0274), (2.7e-5, 2.8e-5, 6e-6))),
    Joint("HeadPitch", "neck", _ZERO, _Y, (-38.5, 29.5), 1.532, 7.19,
          Link("head", 0.6053, (-0.0011, 0, 0.0526), (9.6e-4, 8.2e-4, 9.9e-4), (_SKULL,))),
)
_LEFT_ARM = (
    Joint("LShoulderPitch", "torso", (0, 0.098, 0.1), _Y, (-119.5, 119.5), 1.329, 8.27,
          Link("left_shoulder", 0.075, (-0.0017, -0.0266, 0), (3.1e-5, 1.4e-5, 3.3e-5))),
    Joint("LShoulderRoll", "left_shoulder", _ZERO, _Z, (-18, 76), 1.783, 7.19,
          Link("left_arm", 0.1578, (0.0246, 0.0056, 0.0033), (8.7e-5, 2.8e-4, 2.4e-4),
               (_UPPER_ARM,))),
    Joint("LElbowYaw", "left_arm", (0.105, 0.015, 0), _X, (-119.5, 119.5), 1.547, 8.27,
          Link("left_elbow", 0.0648, (-0.0274, 0, 0), (6e-6, 2.7e-5, 2.8e-5))),
    # The wrist does not turn here, so the hand is part of the forearm.
    Joint("LElbowRoll", "left_elbow", _ZERO, _Z, (-88.5, -2), 1.532, 7.19,
          Link("left_forearm", 0.2629, (0.0712, 0, 0.0024), (9.4e-5, 4e-4, 4e-4), (_FOREARM,))),
)
_LEFT_LEG = (
    Joint("LHipYawPitch", "torso", (0, HIP_WIDTH, -HIP_DROP), _SLANTED, (-65.6, 42.4), 3.348, 4.16,
          Link("left_pelvis", 0.0698, (-0.0078, -0.0111, 0.0266), (2.3e-5, 4.8e-5, 5e-5))),
    Joint("LHipRoll", "left_pelvis", _ZERO, _X, (-21.7, 45.3), 3.348, 4.16,
          Link("left_hip", 0.1305, (-0.0155, 0, -0.0052), (2.4e-5, 6.3e-5, 5.7e-5))),
    Joint("LHipPitch", "left_hip", _ZERO, _Y, (-88, 27.7), 3.023, 6.4,
          Link("left_thigh", 0.3897, (0.0014, 0.0022, -0.0537), (5.1e-4, 4.7e-4, 3e-4), (_THIGH,))),
    Joint("LKneePitch", "left_thigh", (0, 0, -THIGH), _Y, (-5.3, 121), 3.023, 6.4,
          Link("left_shin", 0.2914, (0.0045, 0.0023, -0.0494), (4.7e-4, 4.1e-4, 1.9e-4), (_SHIN,))),
    Joint("LAnklePitch", "left_shin", (0, 0, -TIBIA), _Y, (-68.1, 52.9), 3.023, 6.4,
          Link("left_ankle", 0.1342, (0, 0, 0.0069), (3.2e-5, 6.8e-5, 5.5e-5))),
    Joint("LAnkleRoll", "left_ankle", _ZERO, _X, (-22.8, 44.1), 3.348, 4.16,
          Link("left_foot", 0.1618, (0.0254, 0.0033, -0.0324), (9.8e-5, 3.7e-4, 4.2e-4), (_FOOT,))),
)
# fmt: on


def _reflected(point: Triple) -> Triple:
    return (point[0], -point[1], point[2])


def _mirror_sign(joint: Joint) -> int:
    """Returns -1 for a joint about x or z, which turns the other way in a mirror."""
    return 1 if joint.axis[1] else -1


def _on_the_right(joint: Joint) -> Joint:
    link, (low, high) = joint.link, joint.degrees
    keeps_sign = _mirror_sign(joint) > 0
    return replace(
        joint,
        name="R" + joint.name[1:],
        parent=joint.parent.replace("left", "right"),
        origin=_reflected(joint.origin),
        axis=(0.0, joint.axis[1], -joint.axis[2]) if keeps_sign else joint.axis,
        degrees=(low, high) if keeps_sign else (-high, -low),
        link=replace(
            link,
            name=link.name.replace("left", "right"),
            centre=_reflected(link.centre),
            shapes=tuple(shape._replace(centre=_reflected(shape.centre)) for shape in link.shapes),
        ),
    )


JOINTS = (*_HEAD, *_LEFT_ARM, *_LEFT_LEG, *map(_on_the_right, _LEFT_LEG + _LEFT_ARM))
JOINT_NAMES = tuple(joint.name for joint in JOINTS)
HEAD, LEFT_ARM, LEFT_LEG = slice(0, 2), slice(2, 6), slice(6, 12)
RIGHT_LEG, RIGHT_ARM = slice(12, 18), slice(18, 22)
YAW_PITCH, HIP_ROLL, HIP_PITCH, KNEE, ANKLE_PITCH, ANKLE_ROLL = range(6)
"""Places within a leg. One motor turns both hips' `YAW_PITCH`, so the two are always equal."""

LOWEST, HIGHEST = np.radians([joint.degrees for joint in JOINTS]).T
TOP_SPEEDS = np.array([joint.speed for joint in JOINTS])

_MIRROR_SIGNS = np.array([_mirror_sign(joint) for joint in JOINTS])
_OTHER_SIDE = np.r_[HEAD, RIGHT_ARM, RIGHT_LEG, LEFT_LEG, LEFT_ARM]


def mirrored(angles: Angles) -> Angles:
    """Returns the same posture with left and right swapped."""
    return angles[_OTHER_SIDE] * _MIRROR_SIGNS
