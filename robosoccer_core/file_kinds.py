"""Identifies a file by its first bytes, whatever its name."""

import codecs
import re
from enum import Enum
from pathlib import Path

_HEAD = 4096  # bytes


class Kind(Enum):
    """Each value completes "the file is ...". After it comes a pattern for the first bytes."""

    EMPTY = "empty", rb"\Z"
    JPEG = "a JPEG image", rb"\xff\xd8"
    PNG = "a PNG image", rb"\x89PNG"
    BMP = "a BMP image", rb"BM.{13}\0\0\0"
    NETPBM = "a PPM image", rb"P[1-6]\s"
    TIFF = "a TIFF image", rb"II\*\0|MM\0\*"
    WEBP = "a WebP image", rb"RIFF....WEBP"
    AVIF = "an AVIF image", rb"....ftyp(avi[fs]|mif1(....){1,4}avif)"
    HEIC = "a HEIC image", rb"....ftyp(hei[cxms]|hev[cx]|m[is]f1)"
    JPEG_XL = "a JPEG XL image", rb"\xff\x0a|\0\0\0\x0cJXL "
    JPEG_2000 = "a JPEG 2000 image", rb"\xff\x4f\xff\x51|\0\0\0\x0cjP  "
    VIDEO = (
        "a video",
        rb"\0...(ftyp|moov|mdat|wide)|RIFF....AVI |\x1a\x45\xdf\xa3|\0\0\x01[\xb3\xba]|FLV\x01"
        rb"|\x30\x26\xb2\x75|GIF8[79]a|YUV4MPEG2|\x47[\0\x40].{186}\x47.{187}\x47",
    )
    MCAP = "a ROS 2 bag (MCAP)", rb"\x89MCAP"
    SQLITE = "a ROS 2 bag (sqlite3)", rb"SQLite format 3\0"
    ZSTD = "a compressed ROS 2 bag (zstd)", rb"\x28\xb5\x2f\xfd"
    BAG_METADATA = "the metadata of a ROS 2 bag", rb"rosbag2_bagfile_information:"
    ROS1_BAG = "a ROS 1 bag", rb"#ROSBAG V"
    ARCHIVE = "an archive", rb"PK\x03\x04|\x1f\x8b|\xfd7zXZ|7z\xbc\xaf|Rar!|BZh\d1AY|.{257}ustar"
    PDF = "a PDF document", rb"%PDF-"
    WEB_PAGE = "a web page", rb"\s*<(?i:!doctype html|html)"
    LFS_POINTER = "a Git LFS pointer", rb"version https://git-lfs"
    YAML = "a YAML text, such as a settings or calibration file"
    TEXT = "a text file"
    UNKNOWN = "of an unknown kind"

    signature: re.Pattern[bytes] | None

    def __new__(cls, words: str, signature: bytes | None = None) -> "Kind":
        kind = object.__new__(cls)
        kind._value_ = words
        kind.signature = re.compile(signature, re.DOTALL) if signature else None
        return kind


IMAGES = frozenset((Kind.JPEG, Kind.PNG, Kind.BMP, Kind.NETPBM, Kind.TIFF, Kind.WEBP, Kind.HEIC))
"""The kinds of image that can be read."""
BAG_STORAGE = frozenset((Kind.MCAP, Kind.SQLITE, Kind.ZSTD))

_CONTROL_CHARACTER = re.compile(rb"[\0-\x08\x0e-\x1a]")
_YAML_KEY = re.compile(rb"^[\w/*]+:(\s|$)", re.MULTILINE)

_REMEDIES = {
    **dict.fromkeys(
        (*IMAGES, Kind.VIDEO), "`robosoccer detect` and `robosoccer replay` take pictures"
    ),
    **dict.fromkeys(
        (*BAG_STORAGE, Kind.BAG_METADATA), "`robosoccer replay`, `detect` and `report` take bags"
    ),
    **dict.fromkeys((Kind.AVIF, Kind.JPEG_XL, Kind.JPEG_2000), "save it as JPEG or PNG"),
    Kind.EMPTY: "copy or record it again",
    Kind.ROS1_BAG: "convert it with `rosbags-convert --src FILE --dst DIR` (pip install rosbags)",
    Kind.ARCHIVE: "unpack it first",
    Kind.LFS_POINTER: "run `git lfs pull` to get the file itself",
    Kind.YAML: "settings go after --config",
}


def kind_of(path: Path) -> Kind:
    """Raises `OSError` if the file cannot be read."""
    with path.open("rb") as file:
        return kind_of_bytes(file.read(_HEAD))


def kind_of_bytes(data: bytes) -> Kind:
    head = data[:_HEAD]
    for kind in Kind:
        if kind.signature and kind.signature.match(head):
            return kind
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        head = head.decode("utf-16", "ignore").encode()
    if _CONTROL_CHARACTER.search(head):
        return Kind.UNKNOWN
    return Kind.YAML if _YAML_KEY.search(head.removeprefix(codecs.BOM_UTF8)) else Kind.TEXT


def wrong_kind(name: object, kind: Kind, wanted: str) -> str:
    """Returns the message for a file of this kind that was given as `wanted`, such as "a video"."""
    remedy = _REMEDIES.get(kind, "name another file")
    return f"{name} is {kind.value}, not {wanted}; {remedy}"
