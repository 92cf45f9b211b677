"""The picture in an image message."""

from contextlib import suppress

import cv2
import numpy as np
from cv_bridge import CvBridge
from sensor_msgs import msg

from robosoccer_core.frame import Image
from robosoccer_vision.image_encodings import decode_compressed, decode_image
from robosoccer_vision.image_files import MAX_SIDE

# Bytes a pixel, of what both ROS's cv_bridge and its port on PyPI convert. The port knows no YUV,
# 16 bits, padded rows or bayer_grbg8, and ROS's own would show 12-bit samples as nearly black.
_BRIDGED = {
    "rgb8": 3,
    "rgba8": 4,
    "bgra8": 4,
    "mono8": 1,
    "bayer_rggb8": 1,
    "bayer_bggr8": 1,
    "bayer_gbrg8": 1,
}
_BRIDGE = CvBridge()


def picture_of(message: msg.Image | msg.CompressedImage) -> Image:
    """Returns BGR, which for bgr8 is a view of the message. Raises `UserError` if there is none."""
    if isinstance(message, msg.CompressedImage):
        return decode_compressed(message.data, message.format)
    if _suits_cv_bridge(message):
        with suppress(TypeError, cv2.error):  # decode_image explains what is wrong
            return np.asarray(_BRIDGE.imgmsg_to_cv2(message, "bgr8"), np.uint8)
    width, height, step = message.width, message.height, message.step
    return decode_image(
        message.encoding, width, height, step, message.data, bool(message.is_bigendian)
    )


def _suits_cv_bridge(message: msg.Image) -> bool:
    return (
        message.encoding in _BRIDGED
        and message.step == message.width * _BRIDGED[message.encoding]
        and 0 < len(message.data) == message.step * message.height
        and max(message.width, message.height) <= MAX_SIDE
        and not message.is_bigendian
    )
