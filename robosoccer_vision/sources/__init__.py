"""Where frames come from: a V4L2 device, a video, a folder of frames or one image."""

from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.image_files import IMAGE_SUFFIXES
from robosoccer_vision.sources._device import Device
from robosoccer_vision.sources._files import Images, Video, images_in
from robosoccer_vision.sources._source import FrameSource

__all__ = ["FrameSource", "open_source"]

_DEVICE_NAMES = ("/dev/video", "/dev/v4l/")


def open_source(camera: Camera) -> FrameSource:
    """The source that `camera.source` names."""
    path = Path(camera.source)
    try:
        if camera.source.startswith(_DEVICE_NAMES) or path.is_char_device():
            return Device(camera)
        if path.is_dir():
            return Images(images_in(path), camera.fps)
        if path.is_file():
            is_image = path.suffix.lower() in IMAGE_SUFFIXES
            return Images([path], camera.fps) if is_image else Video(path, camera.fps)
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}; check its permissions") from None
    problem = "is not a file" if path.exists() else "does not exist"
    raise UserError(
        f"{path} {problem}; give an image, a video, a folder of frames or a camera such as "
        f"/dev/video0"
    )
