"""The real camera and radio, for `probing`."""

import contextlib
import select
import time
from collections.abc import Iterator

from robosoccer_comms.safety import MAX_AGE, emergency_stop_file
from robosoccer_comms.serial_port import SerialPort
from robosoccer_core.detections import Detections
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_core.urls import without_password
from robosoccer_vision.calibration.apply import calibrated_camera, make_detector
from robosoccer_vision.sources import FrameSource, open_source

_GONE = "the radio's port has gone; plug it in and try again"
_MOST_STALE_FRAMES = 3  # in a row; the first is always old, since the pitch is sought in it


@contextlib.contextmanager
def open_pitchside(settings: Settings, robot: RobotSettings) -> Iterator["_LivePitchside"]:
    with open_source(calibrated_camera(settings)) as camera:
        if not camera.live:
            shown = without_password(settings.camera.source)
            raise UserError(f"{shown} is not live; set camera.source to a camera")
        try:
            port = SerialPort(robot.port, robot.baud)
        except UserError as error:
            raise UserError(f"{robot.port}: {error}") from None
        with contextlib.closing(port):
            yield _LivePitchside(settings, camera, port)


class _LivePitchside:
    def __init__(self, settings: Settings, camera: FrameSource, port: SerialPort) -> None:
        self._camera, self._port = camera, port
        self._detector = make_detector(settings)
        self._stop_file = emergency_stop_file(settings)

    def look(self) -> Detections:
        for _ in range(_MOST_STALE_FRAMES):
            if self._stop_file.exists():
                raise UserError(
                    "the emergency stop is latched; start a match, and release it there"
                )
            frame = self._camera.read()
            if frame is None:
                break
            seen = self._detector.detect(frame)
            if self._detector.pitch_problem:
                raise UserError(self._detector.pitch_problem)
            if time.time() - frame.stamp <= MAX_AGE:
                return seen
        raise UserError("the camera's frames come too late; close other programs and try again")

    def write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except OSError:
            raise UserError(_GONE) from None

    def read(self) -> bytes:
        try:
            return self._port.read() if select.select([self._port], [], [], 0)[0] else b""
        except OSError:
            raise UserError(_GONE) from None
