"""Where each camera is, from the joints and the IMU, and where its pixels meet the ground."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from robosoccer_humanoid import description as nao
from robosoccer_humanoid.body import Senses
from robosoccer_humanoid.kinematics import Array, about_x, about_y

_NEAR_HORIZON = 1e-3  # the slope given to rays that never meet the ground
_CROSSES = [np.cross(np.eye(3), joint.axis) for joint in nao.JOINTS]


class CameraPose(NamedTuple):
    """A camera in the robot's frame, whose origin is on the ground between the ankles."""

    position: Array  # m
    rotation: Array  # its columns point along the lens, to the picture's left, and to its top


def camera_poses(senses: Senses) -> dict[str, CameraPose]:
    """Returns each camera's pose by forward kinematics, with the lower sole on the ground."""
    tilt = about_x(senses.roll) @ about_y(senses.pitch)
    links: dict[str, tuple[Array, Array]] = {nao.TORSO.name: (np.zeros(3), tilt)}
    for joint, cross, angle in zip(nao.JOINTS, _CROSSES, senses.angles.tolist(), strict=True):
        place, rotation = links[joint.parent]
        turn = np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross
        links[joint.link.name] = place + rotation @ joint.origin, rotation @ turn
    feet = (links[f"{side}_foot"] for side in ("left", "right"))
    soles = np.array([ankle - nao.FOOT_HEIGHT * rotation[:, 2] for ankle, rotation in feet])
    between = (*soles[:, :2].mean(axis=0), soles[:, 2].min())
    neck, head = links["head"]
    return {
        name: CameraPose(neck + head @ origin - between, head @ about_y(pitch))
        for name, origin, pitch in nao.CAMERAS
    }


class PinholeCamera:
    """A pinhole camera at a pose. Pixels are (column, row), and whole at their centres."""

    def __init__(self, pose: CameraPose, shape: tuple[int, ...]) -> None:
        self.position, self._rotation = pose
        self.height, self.width = shape[:2]
        self.focal = self.height / 2 / math.tan(nao.CAMERA_VERTICAL_VIEW / 2)
        self._centre = np.array((self.width - 1, self.height - 1)) / 2

    def rays(self, pixels: ArrayLike) -> Array:
        """Returns the pixels' rays in the robot's frame, each reaching 1 m along the lens."""
        left_and_up = (self._centre - np.asarray(pixels)) / self.focal
        return np.asarray(self._rotation[:, 0] + left_and_up @ self._rotation[:, 1:].T)

    def depth(self, pixels: ArrayLike, height: float = 0.0) -> Array:
        """Returns the m along the lens to a level plane: very far for pixels above the horizon."""
        return (self.position[2] - height) / np.maximum(-self.rays(pixels)[..., 2], _NEAR_HORIZON)

    def ground(self, pixels: ArrayLike, height: float = 0.0) -> Array:
        """Returns where the pixels' rays meet a level plane, as x and y in m."""
        reach = self.rays(pixels)[..., :2] * self.depth(pixels, height)[..., None]
        return np.asarray(self.position[:2] + reach)

    def height_over(self, pixel: ArrayLike, place: ArrayLike) -> float:
        """Returns the height, in m, at which a pixel's ray is as far away as `place`."""
        x, y, z = self.rays(pixel).tolist()
        reach = math.hypot(*(np.asarray(place) - self.position[:2]))
        return float(self.position[2] + reach * z / math.hypot(x, y))

    @property
    def horizon(self) -> int:
        """The first row that is all under the horizon."""
        along, left, up = self._rotation[2].tolist()
        drop = (along * self.focal + abs(left) * self._centre[0]) / max(up, _NEAR_HORIZON)
        return int(np.clip(self._centre[1] + drop, 0, self.height))

    def pixels(self, points: ArrayLike) -> Array:
        """Projects points of x, y and height to pixels. Those behind the lens land far outside."""
        local = (np.asarray(points) - self.position) @ self._rotation
        return np.asarray(self._centre - self.focal * local[..., 1:] / local[..., :1].clip(1e-3))


View = PinholeCamera
