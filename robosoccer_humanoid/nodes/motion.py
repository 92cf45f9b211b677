"""The motion controller behind standard ROS interfaces."""

import math
import pkgutil
import time
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue

from geometry_msgs.msg import Quaternion, Twist, Vector3
from nav_msgs.msg import Odometry
from scipy.spatial.transform import Rotation
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import String

from robosoccer_core.errors import UserError
from robosoccer_core.ros.conversions import header
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.topics import Delivery, Topic, Value
from robosoccer_core.settings.humanoid import Humanoid
from robosoccer_humanoid.body import TICK, Body, Senses
from robosoccer_humanoid.description import HEAD, JOINT_NAMES, TORSO
from robosoccer_humanoid.model_files import urdf
from robosoccer_humanoid.motion import Kick, Motion
from robosoccer_humanoid.pose import FlatPose
from robosoccer_humanoid.simulation import SimulatedBody
from robosoccer_humanoid.steps import STILL, Side, Velocity
from robosoccer_humanoid.walk import Walk


def _text_topic(name: str, delivery: Delivery) -> Topic[str]:
    return Topic(name, String, lambda text: String(data=text), lambda m: m.data, delivery)


VELOCITY: Topic[Twist] = Topic("cmd_vel", Twist)
LOOK: Topic[JointState] = Topic("motion/head", JointState)
REQUEST = _text_topic("motion/request", Delivery.QUEUED)
STATE = _text_topic("motion/state", Delivery.LATCHED)
DESCRIPTION = _text_topic("robot_description", Delivery.LATCHED)
JOINT_STATES: Topic[JointState] = Topic("joint_states", JointState)
IMU: Topic[Imu] = Topic("imu", Imu)
ODOMETRY: Topic[Odometry] = Topic("odom", Odometry)

_OUR_SETTINGS = ("gait", "balance", "low_battery", "get_up", "keyframes", "command_timeout")


class MotionNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("humanoid_motion", [f"humanoid.{name}" for name in _OUR_SETTINGS])
        settings = self.settings.humanoid
        driver = self.option("body", "", "MODULE:FUNCTION that makes a Body; empty for MuJoCo")
        self._motion = Motion(settings)
        self._body = _open_body(driver, settings)
        self._velocity_until = -math.inf
        self._announced = ""
        self._joints, self._imu = self.advertise(JOINT_STATES), self.advertise(IMU)
        self._odometry, self._states = self.advertise(ODOMETRY), self.advertise(STATE)
        self.advertise(DESCRIPTION).publish(urdf())
        self._inbox: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._relay(VELOCITY, self._walk)
        self._relay(LOOK, self._look)
        self._relay(REQUEST, self._request)
        self.start_thread(self._control)

    def _relay(self, topic: Topic[Value], handle: Callable[[Value], None]) -> None:
        """Subscribes, and queues each message for the control thread, which owns the controller."""
        self.subscribe(topic, lambda value: self._inbox.put(partial(handle, value)))

    def _control(self) -> None:
        due = time.monotonic()
        while not self.closing.wait(due - time.monotonic()):
            for _ in range(self._inbox.qsize()):
                self._inbox.get()()
            self._tick()
            due = max(due + TICK, time.monotonic())  # late ticks are not made up for

    def _tick(self) -> None:
        if time.monotonic() > self._velocity_until:
            self._motion.walk(STILL)
        senses, stamp, before = self._body.sense(), time.time(), self._motion.odometry
        self._body.move(*self._motion.step(senses))
        if self._joints.has_subscribers:
            self._joints.publish(_joint_state(senses, stamp))
        if self._imu.has_subscribers:
            self._imu.publish(_imu(senses, self._motion.odometry.heading, stamp))
        if self._odometry.has_subscribers:
            self._odometry.publish(_odometry(before, self._motion.odometry, stamp))
        if (state := self._motion.state.value) != self._announced:
            self._announced = state
            self._states.publish(state)

    def _walk(self, twist: Twist) -> None:
        self._motion.walk(Velocity(twist.linear.x, twist.linear.y, twist.angular.z))
        self._velocity_until = time.monotonic() + self.settings.humanoid.command_timeout

    def _look(self, target: JointState) -> None:
        angles = dict(zip(target.name, target.position, strict=False))
        if all(name in angles for name in JOINT_NAMES[HEAD]):
            self._motion.look(*(angles[name] for name in JOINT_NAMES[HEAD]))
        else:
            self.log_throttled(f"ignoring a message on {LOOK.name}", "give HeadYaw and HeadPitch")

    def _request(self, text: str) -> None:
        motion = self._motion
        actions: dict[str, Callable[[Side], object]] = {
            **{name: partial(motion.perform, name) for name in motion.scripts},
            **{f"kick_{kind.value}": partial(motion.kick, kind) for kind in Kick},
            "stand": lambda _: motion.stand(),
        }
        name, *side = text.lower().split() or [""]
        if name not in actions or side not in ([], ["left"], ["right"]):
            known = f"use {', '.join(sorted(actions))}, and then left or right"
            self.get_logger().error(f"ignoring the request {text[:80]!r}: {known}")
        elif actions[name](Side.RIGHT if side == ["right"] else Side.LEFT) is False:
            self.get_logger().warning(f"ignoring '{name}': the robot is {motion.state.value}")


def _open_body(driver: str, settings: Humanoid) -> Body:
    if not driver:
        return SimulatedBody(Walk(settings.gait).posture())
    try:
        make = pkgutil.resolve_name(driver)
    except (ImportError, AttributeError, ValueError) as error:
        raise UserError(f"body: cannot load '{driver}': {error}; give MODULE:FUNCTION") from None
    return make()


def _joint_state(senses: Senses, stamp: float) -> JointState:
    return JointState(
        header=header(stamp, TORSO.name),
        name=JOINT_NAMES,
        position=senses.angles.tolist(),
        velocity=senses.speeds.tolist(),
        effort=senses.torques.tolist(),
    )


def _imu(senses: Senses, heading: float, stamp: float) -> Imu:
    return Imu(
        header=header(stamp, TORSO.name),
        orientation=_quaternion(senses.roll, senses.pitch, heading),
        angular_velocity=_vector(*senses.gyro),
        linear_acceleration=_vector(*senses.acceleration),
    )


def _odometry(before: FlatPose, now: FlatPose, stamp: float) -> Odometry:
    message = Odometry(header=header(stamp, "odom"), child_frame_id="base_footprint")
    message.pose.pose.position.x, message.pose.pose.position.y = now.position
    message.pose.pose.orientation = _quaternion(0.0, 0.0, now.heading)
    forward, left, turn = (moved / TICK for moved in now.seen_from(before))
    message.twist.twist = Twist(linear=Vector3(x=forward, y=left), angular=Vector3(z=turn))
    return message


def _vector(x: float, y: float, z: float) -> Vector3:
    return Vector3(x=x, y=y, z=z)


def _quaternion(roll: float, pitch: float, heading: float) -> Quaternion:
    """Composes heading, then roll, then pitch, the order in which `Senses` gives them."""
    x, y, z, w = Rotation.from_euler("ZXY", (heading, roll, pitch)).as_quat().tolist()
    return Quaternion(x=x, y=y, z=z, w=w)
