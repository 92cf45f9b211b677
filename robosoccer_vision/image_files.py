"""Reads and writes image files, refusing those that are cut short or absurdly large."""

import re
import struct
from pathlib import Path

import cv2
import numpy as np

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image

IMAGE_SUFFIXES = (".jpg", ".jpeg", ".png", ".bmp", ".ppm", ".pgm", ".tif", ".tiff")
MAX_SIDE = 8192  # px
MAX_BYTES = 4 * MAX_SIDE**2

_JPEG_MARKER = re.compile(rb"\xff[^\x00\xff]")
_JPEG_SIZE_MARKERS = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_JPEG_SCAN, _JPEG_END = 0xDA, b"\xff\xd9"
_NETPBM = re.compile(rb"P[1-6](?:\s|#.*\n)+(\d{1,12})(?:\s|#.*\n)+(\d{1,12})")
_TIFF_WIDTH, _TIFF_HEIGHT, _TIFF_SHORT = 256, 257, 3


def read_image(path: Path) -> Image:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise UserError(f"{path} is over {MAX_BYTES // 2**20} MiB; is it the right file?")
        return decode_file(path.read_bytes(), str(path))
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}; check the path") from None


def write_image(path: Path, image: Image) -> None:
    if path.suffix.lower() not in IMAGE_SUFFIXES:
        raise UserError(f"cannot write {path}: end its name with .png or .jpg")
    try:
        path.write_bytes(cv2.imencode(path.suffix, image)[1].tobytes())
    except cv2.error:
        raise UserError(f"cannot write {path} in colour; end its name with .png") from None
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}; choose another place") from None


def decode_file(data: bytes, name: str) -> Image:
    """The picture in a file's bytes. Its header is checked before any memory is spent on it."""
    damaged = UserError(f"{name} is cut short or damaged; copy or record it again")
    try:
        size = _stated_size(data)
    except (struct.error, KeyError, EOFError):
        raise damaged from None
    if size is None:
        what = "is not a JPEG, PNG, BMP, PPM or TIFF image" if data else "is empty"
        raise UserError(f"{name} {what}; save the picture as PNG or JPEG")
    check_size(*size, name)
    try:
        image = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_COLOR)
    except cv2.error:
        raise damaged from None
    if image is None:
        raise damaged
    return np.asarray(image, np.uint8)


def check_size(width: int, height: int, name: str) -> None:
    if max(width, height) > MAX_SIDE:
        raise UserError(
            f"{name} is {width}x{height}, and the limit is {MAX_SIDE} pixels a side; scale it down"
        )


def _stated_size(data: bytes) -> tuple[int, int] | None:
    if data.startswith(b"\xff\xd8"):
        return _jpeg_size(data)
    if data.startswith(b"\x89PNG"):
        if data.rfind(b"IEND") < 0:
            raise EOFError
        return struct.unpack_from(">II", data, 16)
    if data.startswith(b"BM"):
        width, height = struct.unpack_from("<ii", data, 18)
        return width, abs(height)
    if data.startswith((b"II*\0", b"MM\0*")):
        return _tiff_size(data)
    netpbm = _NETPBM.match(data[:1024])
    return (int(netpbm[1]), int(netpbm[2])) if netpbm else None


def _jpeg_size(data: bytes) -> tuple[int, int]:
    """Also looks for the end marker, since some decoders paint a missing part grey."""
    place, width, height = 2, 0, 0
    while marker := _JPEG_MARKER.search(data, place):
        place, kind = marker.end(), marker[0][1]
        if kind == _JPEG_SCAN and data.rfind(_JPEG_END) > place:
            return width, height
        if kind in _JPEG_SIZE_MARKERS and not width:
            height, width = struct.unpack_from(">HH", data, place + 3)
        place += struct.unpack_from(">H", data, place)[0]
    raise EOFError


def _tiff_size(data: bytes) -> tuple[int, int]:
    order = "<" if data.startswith(b"II") else ">"
    (directory,) = struct.unpack_from(f"{order}I", data, 4)
    (entries,) = struct.unpack_from(f"{order}H", data, directory)
    tags = {}
    for entry in range(directory + 2, directory + 2 + 12 * entries, 12):
        tag, kind = struct.unpack_from(f"{order}HH", data, entry)
        layout = order + ("H" if kind == _TIFF_SHORT else "I")
        (tags[tag],) = struct.unpack_from(layout, data, entry + 8)
    return tags[_TIFF_WIDTH], tags[_TIFF_HEIGHT]
