"""A `Body` in MuJoCo: free, with limited torques, and held up by contact alone."""

import math
import os
from types import ModuleType
from typing import Any

import numpy as np

from robosoccer_core.errors import UserError
from robosoccer_core.geometry import ZERO, Vec, clamp
from robosoccer_humanoid.body import TICK, Senses
from robosoccer_humanoid.cognition.field import BALL_RADIUS
from robosoccer_humanoid.description import JOINT_NAMES, TOP_SPEEDS, Angles
from robosoccer_humanoid.model_files import mjcf
from robosoccer_humanoid.pose import ORIGIN, FlatPose
from robosoccer_humanoid.steps import Side

_TILT_NOISE = 0.003  # rad
_GYRO_NOISE = 0.01  # rad/s
_ACCELERATION_NOISE = 0.05  # m/s²
_NOISE = np.repeat((_TILT_NOISE, _GYRO_NOISE, _ACCELERATION_NOISE), (2, 3, 3))
_ENCODER_STEP = math.tau / 4096
_FLAT_BATTERY_TORQUE = 0.8  # of the full torque
_FALLEN = math.radians(60)
_BALL_AT_REST = 0.01  # m/s
_OUT_OF_THE_WAY = Vec(0.0, -100.0)


def import_mujoco() -> ModuleType:
    try:
        import mujoco
    except ImportError as error:
        raise UserError(
            f"the humanoid needs MuJoCo ({error}); start it with `./run humanoid`, "
            "or install it with `pip install mujoco`"
        ) from None
    except (RuntimeError, AttributeError, OSError) as error:  # it loads OpenGL as it is imported
        if not (backend := os.environ.get("MUJOCO_GL")):
            raise
        raise UserError(f"MuJoCo cannot use MUJOCO_GL={backend} ({error}); unset it") from None
    return mujoco


def _on_the_ground(link: Any) -> FlatPose:
    """Returns a link's pose on the ground. Its y axis gives the heading, even when lying down."""
    x, y, _ = link.xpos.tolist()
    return FlatPose(x, y, math.atan2(-link.xmat[1], link.xmat[4]))


class SimulatedBody:
    """Implements `Body`. Its other members are ground truth, for scoring and setting up."""

    def __init__(
        self,
        angles: Angles,
        seed: int = 0,
        battery: float = 1.0,
        scenery: str = "",
        at: FlatPose = ORIGIN,
    ) -> None:
        self._mujoco = import_mujoco()
        self.model = self._mujoco.MjModel.from_xml_string(mjcf(scenery))
        self.data = self._mujoco.MjData(self.model)
        self.battery = battery
        self._random = np.random.default_rng(seed)
        joints = [self.model.joint(name) for name in JOINT_NAMES]
        self._angle_at = np.array([joint.qposadr[0] for joint in joints])
        self._speed_at = np.array([joint.dofadr[0] for joint in joints])
        self._full_torque = self.model.actuator_forcerange.copy()
        self._substeps = round(TICK / self.model.opt.timestep)
        self._torso, self._ball = self.data.body("torso"), self.data.joint("ball")
        self._push, self._pushed_until = ZERO, 0.0
        self.place_ball(_OUT_OF_THE_WAY)
        self.place(angles, at)

    def sense(self) -> Senses:
        x, y, z = self._torso.xmat[6:].tolist()  # upwards, in the torso's frame
        tilt = (math.atan2(y, math.hypot(x, z)), math.atan2(-x, z))
        imu = (np.append(tilt, self.data.sensordata[:6]) + self._random.normal(0, _NOISE)).tolist()
        return Senses(
            time=self.data.time,
            angles=np.rint(self.data.qpos[self._angle_at] / _ENCODER_STEP) * _ENCODER_STEP,
            speeds=self.data.qvel[self._speed_at],
            torques=self.data.actuator_force.copy(),
            roll=imu[0],
            pitch=imu[1],
            gyro=tuple(imu[2:5]),
            acceleration=tuple(imu[5:]),
            battery=self.battery,
        )

    def move(self, angles: Angles, stiffness: float) -> None:
        charge = _FLAT_BATTERY_TORQUE + (1 - _FLAT_BATTERY_TORQUE) * self.battery
        self.model.actuator_forcerange[:] = self._full_torque * (charge * stiffness)
        furthest = TOP_SPEEDS * TICK
        self.data.ctrl += np.minimum(np.maximum(angles - self.data.ctrl, -furthest), furthest)
        pushed = self.data.time < self._pushed_until - TICK / 2
        self._torso.xfrc_applied[:2] = self._push if pushed else ZERO
        self._mujoco.mj_step(self.model, self.data, self._substeps)

    def place(
        self, angles: Angles, at: FlatPose = ORIGIN, pitch: float = 0.0, roll: float = 0.0
    ) -> None:
        """Sets the robot down at rest, just touching the ground."""
        root, turn = self.data.joint("torso"), np.zeros(4)
        self._mujoco.mju_euler2Quat(turn, np.array((at.heading, pitch, roll)), "zyx")
        root.qpos[:] = (at.x, at.y, 1.0, *turn)
        root.qvel[:] = self.data.qvel[self._speed_at] = 0
        self.data.qpos[self._angle_at] = self.data.ctrl[:] = angles
        self._mujoco.mj_forward(self.model, self.data)
        ground = self.model.geom("ground").id
        ours = np.flatnonzero(self.model.body_rootid[self.model.geom_bodyid] == self._torso.id)
        distance = self._mujoco.mj_geomDistance
        root.qpos[2] -= min(distance(self.model, self.data, ground, g, 2.0, None) for g in ours)
        self._mujoco.mj_forward(self.model, self.data)

    def place_ball(self, at: Vec) -> None:
        self._ball.qpos[:3] = (*at, BALL_RADIUS)
        self._ball.qvel[:] = 0

    def push(self, impulse: Vec, seconds: float = 0.1) -> None:
        """Pushes the torso with an impulse in N s, in the world's frame."""
        self._push, self._pushed_until = impulse / seconds, self.data.time + seconds

    @property
    def pose(self) -> FlatPose:
        return _on_the_ground(self._torso)

    def foot(self, side: Side) -> FlatPose:
        return _on_the_ground(self.data.body(f"{side.name.lower()}_foot"))

    @property
    def height(self) -> float:
        return float(self._torso.xpos[2])

    @property
    def tilt(self) -> float:
        """The torso's angle from upright, in rad."""
        return math.acos(clamp(self._torso.xmat[8], -1.0, 1.0))

    @property
    def fallen(self) -> bool:
        return self.tilt > _FALLEN

    @property
    def ball(self) -> Vec:
        return Vec(*self._ball.qpos[:2].tolist())

    @property
    def ball_speed(self) -> float:
        return math.hypot(*self._ball.qvel[:2])

    @property
    def ball_rolling(self) -> bool:
        return self.ball_speed > _BALL_AT_REST

    @property
    def centre_of_pressure(self) -> Vec | None:
        """The true ZMP, in m. None while the robot is in the air."""
        wrench, moment, load = np.zeros(6), np.zeros(2), 0.0
        ground, ball = self.model.geom("ground").id, self.model.geom("ball").id
        for index, contact in enumerate(self.data.contact):
            if ground in contact.geom and ball not in contact.geom:
                self._mujoco.mj_contactForce(self.model, self.data, index, wrench)
                moment += wrench[0] * contact.pos[:2]
                load += wrench[0]
        return Vec(*(moment / load).tolist()) if load else None
