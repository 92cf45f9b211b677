"""Finds where a JPEG ends, and decodes it without painting over a missing part."""

import re
import struct
from typing import NamedTuple

import numpy as np
import simplejpeg

from robosoccer_core.frame import Image

START, END = b"\xff\xd8", b"\xff\xd9"

_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd7\xff]")  # those left out occur within a scan
_SIZE_MARKERS = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_SCAN, _APP1, _APP2 = 0xDA, 0xE1, 0xE2
# Of libjpeg's warnings, those for lost data. Sound webcams cause others, as of extraneous bytes.
_LOSS = re.compile(
    r"premature end|bad \w+ code|instead of RST|unsupported marker|file structure|SOF type|bogus",
    re.IGNORECASE,
)
# Zeros decode as blocks, so real data is left over after them. Padding ends at a marker.
_ZEROED = re.compile(rb"\0{64}[^\0\xff]")


class Layout(NamedTuple):
    width: int
    height: int
    end: int  # bytes into the data; a phone may put a video or a gain map after it
    has_exif: bool
    has_companions: bool  # the JPEGs after it are previews or maps, not further frames


class InterruptedJpegError(ValueError):
    """Another JPEG begins, at byte `at`, before this one has ended."""

    def __init__(self, at: int) -> None:
        super().__init__("the JPEG has no end")
        self.at = at


def layout(data: bytes, start: int = 0) -> Layout:
    """Parses the JPEG that begins at `start`. Raises `ValueError` if it is cut short."""
    place, width, height, scanned, labels = start + 2, 0, 0, False, set[tuple[int, bytes]]()
    while marker := _MARKER.search(data, place):
        if marker[0] == START:
            raise InterruptedJpegError(marker.start())
        place, kind = marker.end(), marker[0][1]
        if marker[0] == END:
            if not scanned:
                continue
            return Layout(
                width, height, place, (_APP1, b"Exif") in labels, (_APP2, b"MPF\0") in labels
            )
        if len(data) < place + 7:
            break
        if kind in _SIZE_MARKERS and not width:
            height, width = struct.unpack_from(">HH", data, place + 3)
        scanned |= kind == _SCAN
        labels.add((kind, data[place + 2 : place + 6]))
        place += struct.unpack_from(">H", data, place)[0]
    raise ValueError("the JPEG has no end")


def decode_strictly(data: bytes) -> Image | None:
    """Returns the picture as it is stored, or None if it needs a more tolerant decoder.

    Raises `ValueError` if part of it is missing, which OpenCV would fill with grey.
    """
    try:
        return np.asarray(simplejpeg.decode_jpeg(data, "BGR", strict=True), np.uint8)
    except ValueError as complaint:
        overran = "extraneous" in str(complaint) and _ZEROED.search(data, data.rfind(b"\xff\xda"))
        if overran or _LOSS.search(str(complaint)):
            raise
        return None


def is_sequence(data: bytes) -> bool:
    """Returns whether a second frame follows the first, as in an MJPEG video with no container.

    A photo is none, though a phone may store a second version of it in the same file.
    """
    try:
        first = layout(data)
        if first.has_exif or first.has_companions:
            return False
        return layout(data, data.index(START + b"\xff", first.end))[:2] == first[:2]
    except ValueError:
        return False
