"""Frames from a camera, a file or the simulator, newest first and stamped at capture."""

import contextlib
import time
from collections.abc import Callable, Iterator

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.ros import images
from robosoccer_core.ros.node import SettingsNode, health
from robosoccer_core.run_folder import run_folder
from robosoccer_core.urls import without_password
from robosoccer_core.virtual_camera import VirtualCamera
from robosoccer_vision.calibrated import calibrated_camera
from robosoccer_vision.nodes.detector import DetectorNode
from robosoccer_vision.sources import FileSource, FrameSource, SourceLog, open_source

_RETRY = 0.25  # s between attempts to open a camera that has gone
_SILENCE = 1.0  # s without a frame that counts as a fault
_LONGEST_GAP = 2.0  # s between two frames of a file; a longer one is shortened
_LONGEST_DROP = 0.2  # s for which the late frames of a file are left out


class CameraNode(SettingsNode):
    """Each frame goes to `on_frame` by reference, and to the topics while they have subscribers."""

    def __init__(self, on_frame: Callable[[Frame], object] | None = None) -> None:
        super().__init__("camera", ["camera"])
        self._on_frame = on_frame
        self._pictures = images.ImagePublisher(self, images.CAMERA)
        self._last_frame_at = time.monotonic()
        self._log = SourceLog(self.get_logger().warning)
        if self.settings.simulated:
            self._frames = self._simulated()
        else:
            source = self._open()
            self._frames = (
                self._played(source) if isinstance(source, FileSource) else self._captured(source)
            )
        self.report_health(
            lambda: [health("camera", self._problem(), frames_skipped=self._log.skipped)]
        )
        self.start_thread(self._run)

    def _open(self) -> FrameSource:
        return open_source(calibrated_camera(self.settings), self._log)

    def _run(self) -> None:
        for frame in self._frames:
            self._last_frame_at = time.monotonic()
            if self._on_frame:
                self._on_frame(frame)
            self._pictures.publish(frame)

    def _problem(self) -> str | None:
        silent = time.monotonic() - self._last_frame_at > _SILENCE
        return f"no frames from {without_password(self.settings.camera.source)}" if silent else None

    def _simulated(self) -> Iterator[Frame]:
        size = self.settings.camera.width, self.settings.camera.height
        with contextlib.closing(VirtualCamera(run_folder(), *size)) as camera:
            while not self.closing.is_set():
                if frame := camera.read(_RETRY):
                    yield frame

    def _captured(self, opened: FrameSource) -> Iterator[Frame]:
        """Yields a camera's frames, and reopens it after it is unplugged."""
        source: FrameSource | None = opened
        while not self.closing.is_set():
            try:
                with source or self._open() as device:
                    while not self.closing.is_set() and (frame := device.read()):
                        yield frame
            except UserError as error:
                self.log_throttled("waiting for the camera", str(error))
            source = None
            self.closing.wait(_RETRY)

    def _played(self, source: FileSource) -> Iterator[Frame]:
        """Yields a file's frames at their own pace, and drops late ones as a camera would."""
        due = time.monotonic()
        with source:
            for number, (frame, gap) in enumerate(self._looped(source)):
                due += gap
                if self.closing.wait(due - time.monotonic()):
                    return
                now = time.monotonic()
                if now < due + gap or now > self._last_frame_at + _LONGEST_DROP:
                    yield frame._replace(stamp=time.time(), number=number)
                if now > due + _SILENCE:  # it decodes slower than it plays
                    due = now

    def _looped(self, source: FileSource) -> Iterator[tuple[Frame, float]]:
        """Yields each frame, with the seconds since the one before it."""
        while not self.closing.is_set():
            before: Frame | None = None
            try:
                for frame in iter(source.read, None):
                    gap = frame.stamp - before.stamp if before else 1 / source.fps
                    yield frame, min(gap, _LONGEST_GAP)
                    before = frame
            except UserError as error:
                self.log_throttled("no frame can be read", str(error))
            if before is None:
                self.closing.wait(_RETRY)
            source.seek(0)


def camera_with_detector() -> list[SettingsNode]:
    detector = DetectorNode(fed=True)
    return [detector, CameraNode(detector.see)]
