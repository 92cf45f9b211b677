"""A camera on the network, whose frames are stamped as they arrive."""

import time
from contextlib import closing
from urllib.parse import urlsplit

from robosoccer_core.errors import UserError
from robosoccer_core.settings.vision import Camera
from robosoccer_core.urls import split_login, without_password
from robosoccer_vision.sources._http import http_pictures
from robosoccer_vision.sources._live import LiveSource
from robosoccer_vision.sources._rtsp import rtsp_pictures
from robosoccer_vision.sources._source import SourceLog
from robosoccer_vision.sources._stream_errors import StreamError

_READERS = {"http": http_pictures, "https": http_pictures, "rtsp": rtsp_pictures}
_RETRY = 0.25  # s


class NetworkCamera(LiveSource):
    """A first connection that fails is an error. One that breaks later is made again."""

    def __init__(self, camera: Camera, log: SourceLog) -> None:
        name = without_password(camera.source)
        self._url, self._login = split_login(camera.source.strip())
        try:
            parts = urlsplit(self._url)
            sound = parts.hostname and parts.port != 0
        except ValueError:
            sound = False
        if not sound or parts.scheme not in _READERS:
            raise UserError(
                f"{name} is not a camera's address. Write it as http://HOST:PORT/PATH for MJPEG, "
                f"or as rtsp://HOST:PORT/PATH."
            )
        self._url, self._pictures = parts.geturl(), _READERS[parts.scheme]
        self.fps = camera.fps
        super().__init__(name, log, "Check that it is on and in range.")
        with self._changed:
            self._changed.wait_for(lambda: self._has_frames or self._ended, self._wait)
        if not self._has_frames:
            self.close()
            raise UserError(self._problem or self._silent)

    def _capture_loop(self) -> None:
        while not self._closed.is_set():
            began = time.monotonic()
            try:
                self._receive()
            except StreamError as error:
                self._problem = f"The camera {self._name} {error}."
                self._closed.wait(_RETRY if self._has_frames else 0)
            if not self._has_frames:
                return
            # An address that serves one picture at a time is asked at the frame rate.
            self._closed.wait(began + 1 / self.fps - time.monotonic())

    def _receive(self) -> None:
        with closing(self._pictures(self._url, self._login)) as pictures:
            for picture in pictures:
                if self._closed.is_set():
                    return
                self._submit(picture, time.time())
