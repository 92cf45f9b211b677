"""A V4L2 camera."""

import os
import time

import cv2
import numpy as np

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.sources import _live, _v4l2
from robosoccer_vision.sources._source import SourceLog

_GRAB_WAIT = 1  # s; OpenCV's own 10 would keep a stalled device from being reopened
_MOST_FAILED_GRABS = 3  # in a row, once it has started
_RETRY = 0.05  # s
_OLDEST = 1.0  # s; a buffer that claims to be older was stamped by some other clock
_LEAST_RATE_SHARE, _MOST_FPS = 0.8, 1000  # of camera.fps; and that a driver may claim
_MJPEG, _JPEG = (int.from_bytes(code, "little") for code in (b"MJPG", b"JPEG"))


class DeviceSource(_live.LiveSource):
    def __init__(self, camera: Camera, log: SourceLog) -> None:
        _v4l2.prepare(camera.source, camera.controls)
        self._capture = _open(camera)
        if (size := _size(self._capture)) != (camera.width, camera.height):
            log.warn(
                f"The camera {camera.source} gives {size[0]}x{size[1]}, not {camera.width}x"
                f"{camera.height}. Set camera.width and camera.height to a size that "
                f"`v4l2-ctl --list-formats-ext` lists."
            )
        fps = self._capture.get(cv2.CAP_PROP_FPS)
        self.fps = fps if 0 < fps < _MOST_FPS else camera.fps
        remedy = (
            "Check that it is plugged in, and on a capture card check camera.controls.input and "
            "camera.controls.standard."
        )
        super().__init__(camera.source, log, remedy)

    def _capture_loop(self) -> None:
        failures, started_by = 0, time.monotonic() + _live.FIRST_FRAME_WAIT
        try:
            while not self._closed.is_set() and failures < _MOST_FAILED_GRABS:
                if self._capture.grab():
                    failures = 0
                    stamp = _capture_time(self._capture.get(cv2.CAP_PROP_POS_MSEC) / 1000)
                    self._submit(self._retrieve(), stamp)
                else:
                    failures += self._has_frames or time.monotonic() > started_by
                    self._closed.wait(_RETRY)
        finally:
            self._capture.release()

    def _retrieve(self) -> Image | bytes | None:
        try:
            found, data = self._capture.retrieve()
        except cv2.error:  # an empty buffer
            return None
        if not found or data is None:
            return None
        return np.asarray(data, np.uint8) if data.ndim == 3 else data.tobytes()


def _open(camera: Camera) -> cv2.VideoCapture:
    os.environ.setdefault("OPENCV_VIDEOIO_V4L_SELECT_TIMEOUT", str(_GRAB_WAIT))
    capture = cv2.VideoCapture(camera.source, cv2.CAP_V4L2)
    if not capture.isOpened():
        raise UserError(
            f"The camera {camera.source} offers no picture format that OpenCV reads. "
            f"Run its own ROS driver instead, or choose another device."
        )
    first_format = capture.get(cv2.CAP_PROP_FOURCC)
    if any(faults := _request_mode(capture, camera)):
        # USB 2 carries large pictures at full rate only when they are compressed.
        capture.set(cv2.CAP_PROP_FOURCC, _MJPEG)
        if _request_mode(capture, camera) > faults:
            capture.set(cv2.CAP_PROP_FOURCC, first_format)
            _request_mode(capture, camera)
    if capture.get(cv2.CAP_PROP_FOURCC) in (_MJPEG, _JPEG):
        # When OpenCV fails to decode a buffer, it gives the picture before as if it were new.
        capture.set(cv2.CAP_PROP_CONVERT_RGB, 0)
    return capture


def _request_mode(capture: cv2.VideoCapture, camera: Camera) -> tuple[bool, bool]:
    """Returns whether the size is then wrong, and whether the rate is too low."""
    capture.set(cv2.CAP_PROP_FRAME_WIDTH, camera.width)
    capture.set(cv2.CAP_PROP_FRAME_HEIGHT, camera.height)
    capture.set(cv2.CAP_PROP_FPS, camera.fps)
    slow = capture.get(cv2.CAP_PROP_FPS) < _LEAST_RATE_SHARE * camera.fps
    return _size(capture) != (camera.width, camera.height), slow


def _size(capture: cv2.VideoCapture) -> tuple[int, int]:
    width, height = map(capture.get, (cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT))
    return round(width), round(height)


def _capture_time(buffer_time: float) -> float:
    """Returns a buffer's time, which is on the monotonic clock if it has one, on the wall clock."""
    age = time.monotonic() - buffer_time
    return time.time() - (age if 0 <= age < _OLDEST else 0.0)
