"""A live camera. A thread takes frames as they come, so a slow reader gets the newest."""

import threading
from abc import abstractmethod

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_vision.image_files import decode_file
from robosoccer_vision.sources._source import FrameSource, SourceLog

FIRST_FRAME_WAIT = 8.0  # s; cameras are slow to start
FRAME_WAIT = 3.0  # s
_CLOSE_WAIT = 12.0  # s; longer than any wait of the thread's, so the camera is free to reopen


class LiveSource(FrameSource):
    live = True

    def __init__(self, name: str, log: SourceLog, remedy: str) -> None:
        """Starts the thread, so a subclass calls it last. `remedy` is for when no frame comes."""
        self._name, self._log = name, log
        self._silent = f"The camera {name} is sending no frames. {remedy}"
        self._closed = threading.Event()
        self._changed = threading.Condition()
        self._newest: Frame | None = None
        self._ended = self._has_frames = False
        self._problem: str | None = None  # the last since a sound frame
        self._number = 0
        self._wait = FIRST_FRAME_WAIT
        self._thread = threading.Thread(target=self._run, name="camera", daemon=True)
        self._thread.start()

    def read(self) -> Frame | None:
        with self._changed:
            self._changed.wait_for(
                lambda: self._newest or self._ended or self._closed.is_set(), self._wait
            )
            frame, self._newest, self._wait = self._newest, None, FRAME_WAIT
        if self._closed.is_set():
            return None
        if frame:
            return frame
        raise UserError(self._problem or self._silent)

    def close(self) -> None:
        self._closed.set()
        with self._changed:
            self._changed.notify_all()
        self._thread.join(_CLOSE_WAIT)

    @abstractmethod
    def _capture_loop(self) -> None:
        """Passes each frame to `_submit` until `_closed` is set, and then releases the camera."""

    def _submit(self, picture: Image | bytes | None, stamp: float) -> None:
        """Takes a picture, a JPEG, or None for a frame that was lost."""
        number, self._number = self._number, self._number + 1
        if isinstance(picture, bytes):
            try:
                picture = decode_file(picture, self._name)
            except UserError:
                picture = None
        if picture is None:
            self._log.skip(f"the camera {self._name} sent a damaged frame")
            self._problem = (
                f"The camera {self._name} is sending damaged frames. Try another cable or "
                f"port, a stronger signal, or a smaller picture."
            )
            return
        with self._changed:
            self._newest = Frame(picture, stamp, number)
            self._has_frames, self._problem = True, None
            self._changed.notify_all()

    def _run(self) -> None:
        try:
            self._capture_loop()
        finally:
            with self._changed:
                self._ended = True
                self._changed.notify_all()
