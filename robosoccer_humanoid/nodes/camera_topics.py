"""The topics from a robot's head to its vision. The messages of one moment share a stamp."""

import array
import dataclasses

import numpy as np
from geometry_msgs.msg import PoseStamped
from scipy.spatial.transform import Rotation
from sensor_msgs.msg import Image

from robosoccer_core.ros.conversions import header, stamp_of
from robosoccer_core.ros.topics import Delivery, Topic
from robosoccer_humanoid.cognition.interface import Senses
from robosoccer_humanoid.nodes import team_topics
from robosoccer_humanoid.vision.pipeline import check_size
from robosoccer_humanoid.vision.view import CameraPose
from robosoccer_humanoid.vision.yuyv import Yuyv

_YUYV = "yuv422_yuy2"
_MAX_MAGNITUDE = 10.0  # of each number of a pose


def body_senses(player: str) -> Topic[Senses]:
    """Returns the topic of a player's senses without percepts, which vision fills in."""
    return dataclasses.replace(team_topics.senses(player), name=f"{player}/body_senses")


def picture(player: str, camera: str) -> Topic[tuple[float, Yuyv]]:
    def write(value: tuple[float, Yuyv]) -> Image:
        stamp, pixels = value
        message = Image(header=header(stamp, f"{camera}_camera"), encoding=_YUYV)
        message.height, message.width, _ = pixels.shape
        message.step, message.data = 2 * message.width, array.array("B", pixels.tobytes())
        return message

    name = team_topics.pictures(player)[camera]
    return Topic(name, Image, write, _read_picture, Delivery.PICTURES)


def pose(player: str, camera: str) -> Topic[tuple[float, CameraPose]]:
    return Topic(f"{player}/{camera}/pose", PoseStamped, _write_pose, _read_pose)


def _read_picture(message: Image) -> tuple[float, Yuyv]:
    if message.encoding != _YUYV:
        raise ValueError(f"its encoding is '{message.encoding}'; set the camera to {_YUYV}")
    check_size(message.width, message.height)
    rows = np.frombuffer(message.data, np.uint8).reshape(message.height, message.step)
    return stamp_of(message), rows[:, : 2 * message.width].reshape(message.height, message.width, 2)


def _write_pose(value: tuple[float, CameraPose]) -> PoseStamped:
    stamp, (position, rotation) = value
    message = PoseStamped(header=header(stamp, "base_footprint"))
    place, turn = message.pose.position, message.pose.orientation
    place.x, place.y, place.z = position.tolist()
    turn.x, turn.y, turn.z, turn.w = Rotation.from_matrix(rotation).as_quat().tolist()
    return message


def _read_pose(message: PoseStamped) -> tuple[float, CameraPose]:
    place, turn = message.pose.position, message.pose.orientation
    written = (place.x, place.y, place.z, turn.x, turn.y, turn.z, turn.w)
    numbers = np.array(team_topics.checked(written, _MAX_MAGNITUDE))
    return stamp_of(message), CameraPose(numbers[:3], Rotation.from_quat(numbers[3:]).as_matrix())
