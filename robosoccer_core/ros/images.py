"""Image topics. They are apart from the other topics, so that most nodes never load OpenCV."""

import array

import cv2
from sensor_msgs import msg

from robosoccer_core.frame import Frame
from robosoccer_core.ros.conversions import header
from robosoccer_core.ros.node import SettingsNode
from robosoccer_core.ros.topics import Delivery, Topic

CAMERA = "camera/image_raw"
OVERLAY = "detector/overlay"
MASKS = "detector/masks"

_CAMERA_FRAME = "camera"
_JPEG_QUALITY = 92


def raw(name: str) -> Topic[msg.Image]:
    return Topic(name, msg.Image, delivery=Delivery.PICTURES)


def compressed(name: str) -> Topic[msg.CompressedImage]:
    """Returns a topic's JPEG version, under the name that image_transport gives it."""
    return Topic(f"{name}/compressed", msg.CompressedImage, delivery=Delivery.PICTURES)


class ImagePublisher:
    """Publishes frames raw and as JPEG, each only while somebody subscribes."""

    def __init__(self, node: SettingsNode, name: str, with_raw: bool = True) -> None:
        self._raw = node.advertise(raw(name)) if with_raw else None
        self._compressed = node.advertise(compressed(name))

    @property
    def has_subscribers(self) -> bool:
        return bool(self._raw and self._raw.has_subscribers) or self._compressed.has_subscribers

    def publish(self, frame: Frame) -> None:
        if self._raw and self._raw.has_subscribers:
            height, width, channels = frame.image.shape
            picture = msg.Image(
                header=header(frame.stamp, _CAMERA_FRAME),
                height=height,
                width=width,
                encoding="bgr8",
                step=width * channels,
            )
            picture.data = array.array("B", frame.image.tobytes())
            self._raw.publish(picture)
        if self._compressed.has_subscribers:
            _, jpeg = cv2.imencode(".jpg", frame.image, [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])
            packed = msg.CompressedImage(header=header(frame.stamp, _CAMERA_FRAME), format="jpeg")
            packed.data = array.array("B", jpeg.tobytes())
            self._compressed.publish(packed)
