"""Reads and writes image files, refusing those that are damaged or absurdly large."""

import io
import re
import struct
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.errors import UserError, explaining_os_errors
from robosoccer_core.file_kinds import IMAGES, Kind, kind_of_bytes, wrong_kind
from robosoccer_core.frame import Image
from robosoccer_vision import jpeg

IMAGE_SUFFIXES = (".jpg", ".jpeg", ".png", ".bmp", ".ppm", ".pgm", ".tif", ".tiff", ".webp")
"""Of the files that we write, and read."""
READ_ONLY_SUFFIXES = (".heic", ".heif", ".hif", ".jfif", ".jpe", ".pnm")
MAX_SIDE = 8192  # px
MAX_PHOTO_SIDE = 16384  # px, of a JPEG or HEIC: 200 megapixels
MAX_BYTES = 4 * MAX_SIDE**2

_NETPBM = re.compile(rb"P[1-6](?:\s|#.*\n)+(\d{1,12})(?:\s|#.*\n)+(\d{1,12})")
_TIFF_WIDTH, _TIFF_HEIGHT, _TIFF_DNG_VERSION, _TIFF_SHORT = 256, 257, 50706, 3
_SENSOR_BITS = (8, 10, 12, 14, 16)
_BRIGHTEST_UNIT_FLOAT = 2.0  # samples of 0 to 1 overshoot a little after filtering


def read_image(path: Path) -> Image:
    with explaining_os_errors(f"cannot read {path}", "check the path"):
        if path.stat().st_size > MAX_BYTES:
            raise UserError(f"{path} is over {MAX_BYTES // 2**20} MiB; is it the right file?")
        return decode_file(path.read_bytes(), str(path))


def write_image(path: Path, image: Image) -> None:
    if path.suffix.lower() not in IMAGE_SUFFIXES:
        raise UserError(f"cannot write {path}: end its name with .png or .jpg")
    try:
        with explaining_os_errors(f"cannot write {path}", "choose another place"):
            path.write_bytes(cv2.imencode(path.suffix, image)[1].tobytes())
    except cv2.error:
        raise UserError(f"cannot write {path} in colour; end its name with .png") from None


def decode_file(data: bytes, name: str) -> Image:
    """Returns the upright picture in a file's bytes. Its size is checked before it is decoded."""
    kind = kind_of_bytes(data)
    if kind is Kind.UNKNOWN:
        raise UserError(f"{name} is damaged, or is not an image; save it again as PNG or JPEG")
    if kind not in IMAGES:
        raise UserError(wrong_kind(name, kind, "an image that can be read"))
    try:
        if kind is Kind.JPEG:
            return _decode_jpeg(data, name)
        if kind is Kind.HEIC:
            return _decode_heic(data, name)
        check_size(*_stated_size(data, kind, name), name)
        return _decode_with_opencv(data)
    except (ValueError, EOFError, KeyError, RuntimeError, struct.error, cv2.error):
        raise UserError(
            f"{name} is cut short or damaged, though it begins as {kind.value}; copy it again"
        ) from None


def check_size(width: int, height: int, name: str, limit: int = MAX_SIDE) -> None:
    if max(width, height) > limit:
        raise UserError(
            f"{name} is {width}x{height}, and the limit is {limit} pixels a side; scale it down"
        )


def to_8_bits(samples: NDArray[Any]) -> Image:
    """Scales samples to 0-255. The brightest shows how many of its bits the sensor fills."""
    if samples.dtype == np.uint8:
        return samples
    if samples.dtype == np.int8:
        return (samples.astype(np.int16) + 128).astype(np.uint8)
    if samples.dtype.kind == "f":
        samples = np.nan_to_num(samples, posinf=0, neginf=0)
        if samples.max() <= _BRIGHTEST_UNIT_FLOAT:
            samples = np.minimum(samples, 1) * 255
        samples = np.rint(samples.clip(0, 2**31)).astype(np.uint32)
    elif samples.dtype.kind == "i":
        samples = samples.clip(0)
    used = int(samples.max()).bit_length()
    bits = next((bits for bits in _SENSOR_BITS if bits >= used), used)
    return (samples >> (bits - 8)).astype(np.uint8)


def _decode_with_opencv(data: bytes) -> Image:
    image = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_COLOR | cv2.IMREAD_ANYDEPTH)
    if image is None:
        raise ValueError("OpenCV cannot decode it")
    return to_8_bits(image)


def _decode_jpeg(data: bytes, name: str) -> Image:
    layout = jpeg.layout(data)
    check_size(layout.width, layout.height, name, MAX_PHOTO_SIDE)
    data = data[: layout.end]
    image = jpeg.decode_strictly(data)
    if image is None or layout.has_exif:  # OpenCV applies EXIF's orientation
        return _decode_with_opencv(data)
    return image


def _decode_heic(data: bytes, name: str) -> Image:
    """Decodes with libheif, which joins the tiles and turns the picture upright."""
    import pi_heif  # which loads Pillow, and so is slow to import

    photo = pi_heif.open_heif(io.BytesIO(data))
    check_size(photo.size[0], photo.size[1], name, MAX_PHOTO_SIDE)
    return np.asarray(cv2.cvtColor(np.asarray(photo.to_pillow().convert("RGB")), cv2.COLOR_RGB2BGR))


def _stated_size(data: bytes, kind: Kind, name: str) -> tuple[int, int]:
    if kind is Kind.PNG:
        if data.rfind(b"IEND") < 0:
            raise EOFError
        return struct.unpack_from(">II", data, 16)
    if kind is Kind.BMP:
        width, height = struct.unpack_from("<ii", data, 18)
        return width, abs(height)
    if kind is Kind.WEBP:
        return _webp_size(data)
    if kind is Kind.TIFF:
        tags = _tiff_tags(data)
        if _TIFF_DNG_VERSION in tags:  # OpenCV would give its thumbnail
            raise UserError(f"{name} is a raw photo (DNG); export it as JPEG")
        return tags[_TIFF_WIDTH], tags[_TIFF_HEIGHT]
    if netpbm := _NETPBM.match(data[:1024]):
        return int(netpbm[1]), int(netpbm[2])
    raise EOFError


def _webp_size(data: bytes) -> tuple[int, int]:
    if data[12:16] == b"VP8X":
        width, height = (int.from_bytes(data[at : at + 3], "little") for at in (24, 27))
        return width + 1, height + 1
    if data[12:16] == b"VP8L":
        (sides,) = struct.unpack_from("<I", data, 21)
        return (sides & 0x3FFF) + 1, (sides >> 14 & 0x3FFF) + 1
    width, height = struct.unpack_from("<HH", data, 26)
    return width & 0x3FFF, height & 0x3FFF


def _tiff_tags(data: bytes) -> dict[int, int]:
    order = "<" if data.startswith(b"II") else ">"
    (directory,) = struct.unpack_from(f"{order}I", data, 4)
    (entries,) = struct.unpack_from(f"{order}H", data, directory)
    tags = {}
    for entry in range(directory + 2, directory + 2 + 12 * entries, 12):
        tag, kind = struct.unpack_from(f"{order}HH", data, entry)
        layout = order + ("H" if kind == _TIFF_SHORT else "I")
        (tags[tag],) = struct.unpack_from(layout, data, entry + 8)
    return tags
