"""Recorded frames. Each is stamped with its number over the frame rate."""

import re
from pathlib import Path

import cv2
import numpy as np

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_vision.image_files import IMAGE_SUFFIXES, check_size, read_image
from robosoccer_vision.sources._source import FrameSource

_PLAUSIBLE_FPS = (0.1, 1000.0)


def images_in(folder: Path) -> list[Path]:
    """A folder's images, with 2 before 10."""
    images = [
        path
        for path in folder.iterdir()
        if path.suffix.lower() in IMAGE_SUFFIXES and path.name[0] != "." and path.is_file()
    ]
    if not images:
        raise UserError(
            f"{folder} holds no images ({', '.join(IMAGE_SUFFIXES)}); name the folder that "
            f"holds the frames, or a video itself"
        )
    return sorted(images, key=_natural_order)


def _natural_order(path: Path) -> tuple[list[str | int], str]:
    parts = re.split(r"(\d+)", path.stem.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], path.name


class Images(FrameSource):
    def __init__(self, paths: list[Path], fps: float) -> None:
        self.fps, self.count = fps, len(paths)
        self._paths = paths
        self._next = 0

    def read(self) -> Frame | None:
        number = self._next
        if number >= len(self._paths):
            return None
        self._next += 1
        path = self._paths[number]
        return Frame(read_image(path), number / self.fps, number, path.name)

    def seek(self, number: int) -> None:
        self._next = max(0, number)


class Video(FrameSource):
    def __init__(self, path: Path, fallback_fps: float) -> None:
        self._path = path
        self._grabbed = False  # the next frame is already decoded
        self._rewind()
        fps, count = map(self._capture.get, (cv2.CAP_PROP_FPS, cv2.CAP_PROP_FRAME_COUNT))
        self.fps = fps if _PLAUSIBLE_FPS[0] < fps < _PLAUSIBLE_FPS[1] else fallback_fps
        self.count = round(count) if count >= 1 else None

    def read(self) -> Frame | None:
        found, image = self._capture.retrieve() if self._grabbed else self._capture.read()
        self._grabbed = False
        if not found:
            return None
        number = self._next
        self._next += 1
        return Frame(np.asarray(image, np.uint8), number / self.fps, number, self._path.name)

    def seek(self, number: int) -> None:
        # OpenCV's own seeking lands on the wrong frame in MPEG streams, so frames are counted.
        if number < self._next:
            self.close()
            self._rewind()
        while self._next < number and (self._grabbed or self._capture.grab()):
            self._grabbed = False
            self._next += 1

    def close(self) -> None:
        self._capture.release()

    def _rewind(self) -> None:
        # By descriptor, since FFmpeg takes some names for patterns or URLs.
        with self._path.open("rb") as file:
            self._capture = cv2.VideoCapture(f"/proc/self/fd/{file.fileno()}", cv2.CAP_FFMPEG)
        sides = (cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT)
        width, height = (round(self._capture.get(side)) for side in sides)
        check_size(width, height, str(self._path))
        self._next, self._grabbed = 0, self._capture.grab()
        if not self._grabbed:
            raise UserError(
                f"{self._path} has no frames: it is empty, cut short or not a video; "
                f"copy or record it again"
            )
