"""A video file, by its own stamps."""

from contextlib import suppress
from pathlib import Path

import cv2
import numpy as np

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_vision import jpeg
from robosoccer_vision.image_files import check_size, decode_file
from robosoccer_vision.sources._source import FileSource, SourceLog
from robosoccer_vision.sources._timeline import Timeline
from robosoccer_vision.sources._video_losses import FrameLossDetector

_PLAUSIBLE_FPS = (0.1, 1000.0)
# OpenCV fails alike at a damaged frame and at the end, so only this many in a row are the end.
_FAILURES_AT_END = 1000
_UNDECODED = (cv2.CAP_PROP_FORMAT, -1)


class VideoSource(FileSource):
    _grabbed: bool  # frame `_number` is waiting to be read
    _failures: int  # frames that were lost just before it

    def __init__(self, path: Path, fallback_fps: float, log: SourceLog) -> None:
        self._path, self._log = path, log
        self._capture = _open(path)
        fps, count = map(self._capture.get, (cv2.CAP_PROP_FPS, cv2.CAP_PROP_FRAME_COUNT))
        self.fps = fps if _PLAUSIBLE_FPS[0] < fps < _PLAUSIBLE_FPS[1] else fallback_fps
        self.count = round(count) if count >= 1 else None
        self.duration = (self.count or 0) / self.fps
        sides = (cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT)
        width, height = (round(self._capture.get(side)) for side in sides)
        check_size(width, height, str(path))
        # FFmpeg hides a hole in a JPEG, so those are decoded here.
        self._of_jpegs = _holds_upright_jpegs(path, width, height)
        self._losses = FrameLossDetector(path, log, self.fps, self.count)
        self._rewind()
        if not self._grabbed:
            raise UserError(
                f"{path} has no frames: it is empty, cut short or not a video; "
                f"copy or record it again"
            )

    def read(self) -> Frame | None:
        while self._grabbed or self._grab():
            self._grabbed = False
            self._skip(range(self._number - self._failures, self._number))
            if (image := self._retrieve()) is not None:
                return Frame(image, self._stamp, self._number, self._path.name)
            self._skip(range(self._number, self._number + 1))
        self._losses.report(self._count_stored)
        return None

    def seek(self, number: int) -> None:
        # OpenCV's own seeking lands on the wrong frame in MPEG streams, so frames are counted.
        if number < self._number + (not self._grabbed):
            self._rewind()
        while self._number < number and self._grab():
            self._failures = 0

    def close(self) -> None:
        self._capture.release()

    def _seek_stamp(self, least: float) -> None:
        if least <= self._stamp and not (self._grabbed and self._number == self._failures):
            self._rewind()
        while self._stamp < least and self._grab():
            self._failures = 0

    def _rewind(self) -> None:
        self._capture.release()
        self._capture = _open(self._path, *(_UNDECODED if self._of_jpegs else ()))
        self._timeline = Timeline()
        self._number, self._stamp, self._origin = -1, 0.0, 0.0
        self._ended = False
        self._losses.rewind()
        self._grab()

    def _grab(self) -> bool:
        """Moves to the next frame that the decoder gives, and notes its number and stamp."""
        failures = None if self._ended else _grab_past_damage(self._capture)
        self._grabbed, self._ended = failures is not None, failures is None
        if failures is None:
            return False
        stated = self._capture.get(cv2.CAP_PROP_POS_MSEC) / 1000
        if not failures and self._losses.is_left_over(stated):
            return self._grab()
        is_first = self._number < 0
        if is_first and not failures:
            self._origin = stated
        # Zero is also what OpenCV says of a frame with no stamp.
        stamp = stated - self._origin if stated or is_first else None
        self._stamp = round(self._timeline.next(stamp, (failures + 1) / self.fps), 9)
        self._number += failures + 1
        self._failures = failures
        self._losses.note(self._number, stated, self._stamp, failures)
        return True

    def _retrieve(self) -> Image | None:
        with suppress(UserError, cv2.error):
            found, data = self._capture.retrieve()
            if found and data is not None:
                if self._of_jpegs:
                    return decode_file(data.tobytes(), self._path.name)
                return np.asarray(data, np.uint8)
        return None

    def _skip(self, numbers: range) -> None:
        for number in numbers:
            self._log.skip(f"{self._path} is damaged at frame {number}")

    def _count_stored(self) -> int:
        """Returns the frames in the file, whether or not they can be decoded."""
        packets, stored = _open(self._path, *_UNDECODED), 0
        while (failures := _grab_past_damage(packets)) is not None:
            stored += failures + 1
        return stored


def _open(path: Path, *parameters: int) -> cv2.VideoCapture:
    # By descriptor, since FFmpeg takes some names for patterns or URLs.
    with path.open("rb") as file:
        capture = cv2.VideoCapture(f"/proc/self/fd/{file.fileno()}", cv2.CAP_FFMPEG, parameters)
    capture.set(cv2.CAP_PROP_ORIENTATION_AUTO, 1)  # not the default in every OpenCV
    return capture


def _grab_past_damage(capture: cv2.VideoCapture) -> int | None:
    """Returns how many frames failed before one was grabbed; None at the end."""
    return next((failures for failures in range(_FAILURES_AT_END) if capture.grab()), None)


def _holds_upright_jpegs(path: Path, width: int, height: int) -> bool:
    """Returns whether each frame is one upright JPEG, and not two interlaced fields."""
    packets = _open(path, *_UNDECODED)
    with suppress(ValueError, cv2.error):
        found, packet = packets.read()
        if found and packet is not None and (data := packet.tobytes()).startswith(jpeg.START):
            turned = packets.get(cv2.CAP_PROP_ORIENTATION_META)
            return not turned and jpeg.layout(data)[:2] == (width, height)
    return False
