"""Frames from a camera, a file or the simulator, newest first and stamped at capture."""

import contextlib
import time
from collections.abc import Callable, Iterator

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.ros import images
from robosoccer_core.ros.node import SettingsNode, health
from robosoccer_core.run_folder import run_folder
from robosoccer_core.virtual_camera import VirtualCamera
from robosoccer_vision.calibration.apply import calibrated_camera
from robosoccer_vision.nodes.detector import DetectorNode
from robosoccer_vision.sources import FrameSource, open_source

_RETRY = 0.25  # s between attempts to open a camera that has gone
_SILENCE = 1.0  # s without a frame that counts as a fault


class CameraNode(SettingsNode):
    """Each frame goes to `on_frame` by reference, and to the topics while they have subscribers."""

    def __init__(self, on_frame: Callable[[Frame], object] | None = None) -> None:
        super().__init__("camera", ["camera"])
        self._on_frame = on_frame
        self._pictures = images.PictureOutlet(self, images.CAMERA)
        self._last_frame_at = time.monotonic()
        if self.settings.simulated:
            self._frames = self._simulated()
        else:
            source = self._open()
            self._frames = self._captured(source) if source.live else self._played(source)
        self.report_health(lambda: [health("camera", self._problem())])
        self.run_beside(self._run)

    def _open(self) -> FrameSource:
        return open_source(calibrated_camera(self.settings))

    def _run(self) -> None:
        for frame in self._frames:
            self._last_frame_at = time.monotonic()
            if self._on_frame:
                self._on_frame(frame)
            self._pictures.publish(frame)

    def _problem(self) -> str | None:
        silent = time.monotonic() - self._last_frame_at > _SILENCE
        return f"no frames from {self.settings.camera.source}" if silent else None

    def _simulated(self) -> Iterator[Frame]:
        size = self.settings.camera.width, self.settings.camera.height
        with contextlib.closing(VirtualCamera(run_folder(), *size)) as camera:
            while not self.closing.is_set():
                if frame := camera.read(_RETRY):
                    yield frame

    def _captured(self, opened: FrameSource) -> Iterator[Frame]:
        """Outlasts unplugging."""
        source: FrameSource | None = opened
        while not self.closing.is_set():
            try:
                with source or self._open() as device:
                    while not self.closing.is_set() and (frame := device.read()):
                        yield frame
            except UserError as error:
                self.complain("waiting for the camera", str(error))
            source = None
            self.closing.wait(_RETRY)

    def _played(self, source: FrameSource) -> Iterator[Frame]:
        """A file behaves like a camera: it keeps time, skips what is late, and goes round."""
        period, began, number = 1 / source.fps, time.monotonic(), 0
        with source:
            while not self.closing.wait(began + number * period - time.monotonic()):
                number += 1
                try:
                    frame = source.read()
                except UserError as error:
                    self.complain("skipping a frame", str(error))
                    continue
                if frame is None:
                    source.seek(0)
                elif time.monotonic() < began + number * period:
                    yield Frame(frame.image, time.time(), number - 1, frame.name)
                elif time.monotonic() > began + number * period + _SILENCE:
                    began = time.monotonic() - number * period  # it decodes slower than it plays


def camera_with_detector() -> list[SettingsNode]:
    detector = DetectorNode(fed=True)
    return [detector, CameraNode(detector.see)]
