"""A live camera. A thread empties the driver's queue, so a slow reader gets the newest frame."""

import threading
import time

import cv2
import numpy as np

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.sources import _v4l2
from robosoccer_vision.sources._source import FrameSource

_FIRST_FRAME_WAIT = 8.0  # s; webcams are slow to start
_FRAME_WAIT = 3.0  # s
_CLOSE_WAIT = 1.0  # s
_OLDEST = 1.0  # s; a buffer that claims to be older was stamped by some other clock


class Device(FrameSource):
    live = True

    def __init__(self, camera: Camera) -> None:
        self._name = camera.source
        _v4l2.prepare(camera.source, camera.controls)
        self._capture = _open(camera)
        fps = self._capture.get(cv2.CAP_PROP_FPS)
        self.fps = fps if 0 < fps < 1000 else camera.fps
        self._changed = threading.Condition()
        self._newest: Frame | None = None
        self._closed = self._failed = False
        self._wait = _FIRST_FRAME_WAIT
        self._thread = threading.Thread(target=self._pump, name="camera", daemon=True)
        self._thread.start()

    def read(self) -> Frame | None:
        with self._changed:
            self._changed.wait_for(lambda: self._newest or self._failed or self._closed, self._wait)
            frame, self._newest, self._wait = self._newest, None, _FRAME_WAIT
        if frame or self._closed:
            return frame
        raise UserError(
            f"The camera {self._name} is sending no frames. Check that it is plugged in, and on "
            f"a capture card check camera.controls.input and camera.controls.standard."
        )

    def seek(self, number: int) -> None:
        raise UserError(f"The camera {self._name} is live; record it to go back and forth.")

    def close(self) -> None:
        with self._changed:
            self._closed, self._newest = True, None
            self._changed.notify_all()
        self._thread.join(_CLOSE_WAIT)

    def _pump(self) -> None:
        number = 0
        try:
            while not self._closed and self._capture.grab():
                stamp = _capture_time(self._capture.get(cv2.CAP_PROP_POS_MSEC) / 1000)
                decoded, image = self._capture.retrieve()
                with self._changed:
                    if decoded and not self._closed:
                        self._newest = Frame(np.asarray(image, np.uint8), stamp, number)
                        self._changed.notify_all()
                number += 1
        finally:
            self._capture.release()
            with self._changed:
                self._failed = True
                self._changed.notify_all()


def _open(camera: Camera) -> cv2.VideoCapture:
    capture = cv2.VideoCapture(camera.source, cv2.CAP_V4L2)
    if not capture.isOpened():
        raise UserError(
            f"The camera {camera.source} offers no picture format that OpenCV reads. "
            f"Run its own ROS driver instead, or choose another device."
        )
    _ask_for(capture, camera)
    if capture.get(cv2.CAP_PROP_FPS) < 0.8 * camera.fps:
        # USB 2 carries large pictures at full rate only when they are compressed.
        capture.set(cv2.CAP_PROP_FOURCC, int.from_bytes(b"MJPG", "little"))
        _ask_for(capture, camera)
    return capture


def _ask_for(capture: cv2.VideoCapture, camera: Camera) -> None:
    capture.set(cv2.CAP_PROP_FRAME_WIDTH, camera.width)
    capture.set(cv2.CAP_PROP_FRAME_HEIGHT, camera.height)
    capture.set(cv2.CAP_PROP_FPS, camera.fps)


def _capture_time(buffer_time: float) -> float:
    """A buffer's time, which is on the monotonic clock if it has one, on the wall clock."""
    age = time.monotonic() - buffer_time
    return time.time() - (age if 0 <= age < _OLDEST else 0.0)
