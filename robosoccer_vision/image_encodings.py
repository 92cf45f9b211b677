"""Turns the fields of ROS's `Image` and `CompressedImage` into BGR pictures.

Nodes use cv_bridge for the 8-bit encodings that it knows, and this module for the rest.
"""

import re
from array import array
from typing import Any, NamedTuple, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_vision.image_files import check_size, decode_file, to_8_bits

Buffer: TypeAlias = "bytes | memoryview | array[int]"


class _Packed(NamedTuple):
    """An encoding that keeps a pixel's samples together."""

    sample: str  # NumPy's code for its type
    channels: int
    conversion: int | None  # to BGR


_UYVY, _YUYV = cv2.COLOR_YUV2BGR_UYVY, cv2.COLOR_YUV2BGR_YUY2
# OpenCV names a Bayer pattern from its second row and column.
_BAYER = {
    "bayer_rggb": cv2.COLOR_BayerBG2BGR,
    "bayer_bggr": cv2.COLOR_BayerRG2BGR,
    "bayer_gbrg": cv2.COLOR_BayerGR2BGR,
    "bayer_grbg": cv2.COLOR_BayerGB2BGR,
}
_LAYOUTS = {
    "bgr": (3, None),
    "rgb": (3, cv2.COLOR_RGB2BGR),
    "bgra": (4, cv2.COLOR_BGRA2BGR),
    "rgba": (4, cv2.COLOR_RGBA2BGR),
    "mono": (1, cv2.COLOR_GRAY2BGR),
    **{name: (1, conversion) for name, conversion in _BAYER.items()},
}
_SAMPLES = {"8u": "u1", "8s": "i1", "16u": "u2", "16s": "i2", "32s": "i4", "32f": "f4", "64f": "f8"}
_PACKED = {
    **{f"{name}8": _Packed("u1", *layout) for name, layout in _LAYOUTS.items()},
    **{f"{name}16": _Packed("u2", *layout) for name, layout in _LAYOUTS.items()},
    **dict.fromkeys(("uyvy", "yuv422"), _Packed("u1", 2, _UYVY)),
    **dict.fromkeys(("yuyv", "yuv422_yuy2"), _Packed("u1", 2, _YUYV)),
    # The generic types name no colours, so they are taken in OpenCV's order.
    **{f"{name}c1": _Packed(_SAMPLES[name], *_LAYOUTS["mono"]) for name in ("8u", "8s")},
    **{f"{name}c3": _Packed(sample, *_LAYOUTS["bgr"]) for name, sample in _SAMPLES.items()},
    **{f"{name}c4": _Packed(sample, *_LAYOUTS["bgra"]) for name, sample in _SAMPLES.items()},
}
_PLANAR = {"nv12": cv2.COLOR_YUV2BGR_NV12, "nv21": cv2.COLOR_YUV2BGR_NV21, "nv24": None}
_DEPTH = re.compile(r"(16[us]|32[sf]|64f)c1?\b|.*compresseddepth", re.IGNORECASE)
_VIDEO_CODEC = re.compile(r"h\.?26[45]|x26[45]|hevc|av1|vp[89]|theora", re.IGNORECASE)


def is_depth(encoding_or_format: str) -> bool:
    return bool(_DEPTH.match(encoding_or_format))


def decode_image(
    encoding: str, width: int, height: int, step: int, data: Buffer, big_endian: bool = False
) -> Image:
    """Returns the picture in an `Image`. For bgr8 it is a view of `data`, not a copy."""
    _refuse_depth(encoding)
    name = encoding.lower()
    if name not in _PACKED and name not in _PLANAR:
        raise UserError(
            f"The camera sends '{encoding}' images, whose colours are not known. Set its driver "
            f"to bgr8, rgb8, yuyv or another colour encoding of sensor_msgs."
        )
    check_size(width, height, "The camera's image")
    flat = np.frombuffer(data, np.uint8)
    try:
        if name in _PLANAR:
            return _decode_planar(_PLANAR[name], width, height, step, flat)
        return _decode_packed(_PACKED[name], width, height, step, flat, big_endian)
    except (ValueError, cv2.error):
        raise UserError(
            f"The camera sent {flat.size} bytes in rows of {step}, which is not a "
            f"{width}x{height} {encoding} image. Check its driver's size and format."
        ) from None


def decode_compressed(data: Buffer, stated_format: str = "") -> Image:
    """Decodes a `CompressedImage`, whose format is as in "rgb8; jpeg compressed bgr8"."""
    _refuse_depth(stated_format)
    if _VIDEO_CODEC.search(stated_format):
        raise UserError(
            f"The camera sends '{stated_format}' video packets, not pictures. Publish raw or "
            f"JPEG images, as `ros2 run image_transport republish` can."
        )
    image = decode_file(bytes(data), "The camera's compressed image")
    original, _, stored = stated_format.lower().partition(";")
    if "compressed rgb" in stored:
        return _converted(image, cv2.COLOR_RGB2BGR)
    mosaic = _BAYER.get(original.rstrip("0123456789 "))
    # image_transport compresses a Bayer mosaic as if it were a grey picture.
    return image if mosaic is None or "bgr" in stored else _converted(image[..., 0], mosaic)


def _refuse_depth(encoding_or_format: str) -> None:
    if is_depth(encoding_or_format):
        raise UserError(
            f"The camera sends '{encoding_or_format}', which is a depth image and has no colours. "
            f"Use its colour topic."
        )


def _decode_packed(
    packed: _Packed, width: int, height: int, step: int, flat: Image, big_endian: bool
) -> Image:
    if packed.conversion in (_UYVY, _YUYV) and width % 2:
        raise ValueError("pixels come in pairs")
    sample = np.dtype(packed.sample).newbyteorder(">" if big_endian else "<")
    rows = _rows(flat, height, width * packed.channels * sample.itemsize, step)
    pixels = to_8_bits(rows.view(sample).reshape(height, width, packed.channels))
    return pixels if packed.conversion is None else _converted(pixels, packed.conversion)


def _decode_planar(
    conversion: int | None, width: int, height: int, step: int, flat: Image
) -> Image:
    """Decodes a plane of Y and one of UV, which is of half the size if there is a `conversion`."""
    rows = 3 * height if conversion is None else 3 * height // 2
    if flat.size < step * (rows - 1):  # some drivers count both planes in `step`
        step = flat.size // rows
    if conversion is not None:
        return _converted(_rows(flat, rows, width, step), conversion)
    # OpenCV lacks NV24, so each pixel is made into a pair of YUYV.
    pairs = np.empty((height, 2 * width, 2), np.uint8)
    pairs[..., 0] = _rows(flat, height, width, step).repeat(2, axis=1)
    pairs[..., 1] = _rows(flat[step * height :], height, 2 * width, 2 * step)
    return np.ascontiguousarray(_converted(pairs, _YUYV)[:, ::2])


def _rows(flat: Image, count: int, length: int, step: int) -> Image:
    """Returns a view of `count` rows of `length` bytes, without their padding."""
    if min(count, length) < 1 or step < length or flat.size < step * (count - 1) + length:
        raise ValueError("the rows do not fit")
    return np.ndarray((count, length), np.uint8, flat, strides=(step, 1))


def _converted(pixels: NDArray[Any], conversion: int) -> Image:
    return np.asarray(cv2.cvtColor(pixels, conversion), np.uint8)
