"""Turns the fields of ROS's `Image` and `CompressedImage` into BGR pictures."""

from array import array

import cv2
import numpy as np

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_vision.image_files import check_size, decode_file

_UYVY, _YUYV = cv2.COLOR_YUV2BGR_UYVY, cv2.COLOR_YUV2BGR_YUY2

# Bytes a pixel, and the conversion. OpenCV names a Bayer pattern from its second row and column.
_ENCODINGS: dict[str, tuple[int, int | None]] = {
    "bgr8": (3, None),
    "8uc3": (3, None),
    "rgb8": (3, cv2.COLOR_RGB2BGR),
    "bgra8": (4, cv2.COLOR_BGRA2BGR),
    "rgba8": (4, cv2.COLOR_RGBA2BGR),
    "mono8": (1, cv2.COLOR_GRAY2BGR),
    "uyvy": (2, _UYVY),
    "yuv422": (2, _UYVY),
    "yuyv": (2, _YUYV),
    "yuv422_yuy2": (2, _YUYV),
    "bayer_rggb8": (1, cv2.COLOR_BayerBG2BGR),
    "bayer_bggr8": (1, cv2.COLOR_BayerRG2BGR),
    "bayer_gbrg8": (1, cv2.COLOR_BayerGR2BGR),
    "bayer_grbg8": (1, cv2.COLOR_BayerGB2BGR),
}


def decode_image(
    encoding: str, width: int, height: int, step: int, data: "bytes | memoryview | array[int]"
) -> Image:
    """The picture in an `Image`. For bgr8 it is a view of `data`, not a copy."""
    if encoding.lower() not in _ENCODINGS:
        raise UserError(
            f"The camera sends '{encoding}' images. Set its driver to one of "
            f"{', '.join(_ENCODINGS)}."
        )
    depth, conversion = _ENCODINGS[encoding.lower()]
    check_size(width, height, "The camera's image")
    flat = np.frombuffer(data, np.uint8)
    row = width * depth
    whole = min(width, height) > 0 and step >= row and flat.size >= step * (height - 1) + row
    if not whole or (conversion in (_UYVY, _YUYV) and width % 2):
        raise UserError(
            f"The camera sent {flat.size} bytes in rows of {step}, which is not a "
            f"{width}x{height} {encoding} image. Check its driver's size and format."
        )
    pixels: Image = np.ndarray((height, width, depth), np.uint8, flat, strides=(step, depth, 1))
    return pixels if conversion is None else np.asarray(cv2.cvtColor(pixels, conversion), np.uint8)


def decode_compressed(data: "bytes | memoryview | array[int]") -> Image:
    """The picture in a `CompressedImage`."""
    return decode_file(bytes(data), "The camera's compressed image")
