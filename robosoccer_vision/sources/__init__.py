"""Where frames come from: a V4L2 device, a network camera, a video, a folder or one image."""

from pathlib import Path

from robosoccer_core.errors import UserError, explaining_os_errors
from robosoccer_core.file_kinds import IMAGES, Kind, kind_of, wrong_kind
from robosoccer_core.settings.vision import Camera
from robosoccer_core.urls import is_url
from robosoccer_vision import jpeg
from robosoccer_vision.image_files import IMAGE_SUFFIXES
from robosoccer_vision.sources._device import DeviceSource
from robosoccer_vision.sources._images import ImageSource, images_in
from robosoccer_vision.sources._source import FileSource, FrameSource, SourceLog
from robosoccer_vision.sources._timeline import Timeline
from robosoccer_vision.sources._video import VideoSource

__all__ = ["FileSource", "FrameSource", "SourceLog", "Timeline", "is_camera", "open_source"]

_DEVICE_NAMES = ("/dev/video", "/dev/v4l/")
_MJPEG_SUFFIXES = (".mjpg", ".mjpeg")
_TWO_FRAMES = 2**24  # bytes


def is_camera(source: str) -> bool:
    return is_url(source) or source.startswith(_DEVICE_NAMES) or Path(source).is_char_device()


def open_source(camera: Camera, log: SourceLog | None = None) -> FrameSource:
    """Returns the source that `camera.source` names. A file is taken for what it holds."""
    log = log or SourceLog()
    if is_url(camera.source):
        from robosoccer_vision.sources._network import NetworkCamera  # ssl is slow to import

        return NetworkCamera(camera, log)
    path = Path(camera.source)
    with explaining_os_errors(f"cannot read {path}", "check its permissions"):
        if is_camera(camera.source):
            return DeviceSource(camera, log)
        if path.is_dir():
            return ImageSource(images_in(path), camera.fps, log)
        if path.is_file():
            return _open_file(path, camera.fps, log)
    problem = "is not a file" if path.exists() else "does not exist"
    raise UserError(
        f"{path} {problem}; give an image, a video, a folder of frames, a camera such as "
        f"/dev/video0, or a URL that begins with http:// or rtsp://"
    )


def _open_file(path: Path, fps: float, log: SourceLog) -> FileSource:
    kind = kind_of(path)
    if kind is Kind.VIDEO or (kind is Kind.JPEG and _is_mjpeg(path)):
        return VideoSource(path, fps, log)
    if kind in IMAGES or (kind is Kind.UNKNOWN and path.suffix.lower() in IMAGE_SUFFIXES):
        return ImageSource([path], fps, log)
    if kind is Kind.UNKNOWN:  # FFmpeg knows many more formats
        return VideoSource(path, fps, log)
    raise UserError(wrong_kind(path, kind, "an image or a video that can be read"))


def _is_mjpeg(path: Path) -> bool:
    with path.open("rb") as file:
        return path.suffix.lower() in _MJPEG_SUFFIXES or jpeg.is_sequence(file.read(_TWO_FRAMES))
