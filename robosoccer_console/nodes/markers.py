"""Publishes the match as markers and transforms for rviz."""

import importlib
import math
from typing import Any

from geometry_msgs.msg import Point, Pose, Quaternion, Transform, TransformStamped, Vector3
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from robosoccer_console.nodes._match_subscriptions import SECTIONS, MatchSubscriptions
from robosoccer_console.nodes.lazy_subscription import DEMAND_PERIOD
from robosoccer_console.scene import Shape, scene
from robosoccer_core.ros.conversions import header
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.sides import follow_sides
from robosoccer_core.ros.topics import Topic
from robosoccer_core.world import World

_FRAMES_PER_DRAWING = 2


def _write_scene(shapes: list[Shape]) -> MarkerArray:
    # Each array stands alone, so nothing lingers when rviz misses one.
    wipe = Marker(header=header(0.0), action=Marker.DELETEALL)
    return MarkerArray(markers=[wipe, *(_marker(*each) for each in enumerate(shapes))])


MARKERS: Topic[list[Shape]] = Topic("markers", MarkerArray, _write_scene)


class MarkersNode(SettingsNode):
    def __init__(self) -> None:
        super().__init__("markers", SECTIONS)
        self._markers = self.advertise(MARKERS)
        self._broadcaster = _transform_broadcaster(self)
        self._transforms_wanted = False
        self._frames = 0
        self._match = MatchSubscriptions(self, self._on_world)
        follow_sides(self)
        self.create_timer(DEMAND_PERIOD, self._check_subscribers)

    def _check_subscribers(self) -> None:
        self._transforms_wanted = bool(self._broadcaster and self.count_subscribers("/tf"))
        self._match.set_active(self._markers.has_subscribers or self._transforms_wanted)
        if not self._match.world.fresh:
            self._draw()

    def _on_world(self) -> None:
        self._frames += 1
        if self._frames % _FRAMES_PER_DRAWING == 0:
            self._draw()
        if self._transforms_wanted and (world := self._match.world.value):
            self._broadcaster.sendTransform(_transforms(world))

    def _draw(self) -> None:
        if self._markers.has_subscribers:
            moment = self._match.moment()._replace(world=self._match.world.fresh)
            self._markers.publish(scene(self.settings, moment))


def _transform_broadcaster(node: SettingsNode) -> Any:
    try:
        return importlib.import_module("tf2_ros").TransformBroadcaster(node)
    except ImportError:
        return None


def _transforms(world: World) -> list[TransformStamped]:
    poses = [(str(robot.id), robot.position, robot.heading) for robot in world.robots]
    if world.ball:
        poses.append(("ball", world.ball.position, 0.0))
    return [
        TransformStamped(
            header=header(world.stamp + world.lead),
            child_frame_id=name,
            transform=Transform(
                translation=Vector3(x=float(x), y=float(y)), rotation=_yaw_quaternion(heading)
            ),
        )
        for name, (x, y), heading in poses
    ]


def _marker(number: int, shape: Shape) -> Marker:
    red, green, blue = (part / 255 for part in bytes.fromhex(shape.colour[1:]))
    length, width, height = map(float, shape.size)
    centre = Point(x=float(shape.centre.x), y=float(shape.centre.y), z=float(shape.height))
    return Marker(
        header=header(0.0),  # to rviz, time zero is "the latest"
        ns=shape.group,
        id=number,
        type=getattr(Marker, shape.kind.upper()),
        pose=Pose(position=centre, orientation=_yaw_quaternion(shape.heading)),
        scale=Vector3(x=length, y=width, z=height),
        color=ColorRGBA(r=red, g=green, b=blue, a=1.0),
        points=[Point(x=float(x), y=float(y)) for x, y in shape.points],
        text=shape.text,
    )


def _yaw_quaternion(heading: float) -> Quaternion:
    return Quaternion(z=math.sin(heading / 2), w=math.cos(heading / 2))
