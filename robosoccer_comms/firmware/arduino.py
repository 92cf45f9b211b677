"""A robot's firmware for the Arduino Uno, as an image to upload or a sketch for the IDE."""

from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_core.uno_image import FLASH_BYTES, RAM_BYTES, Image, build_image
from robosoccer_core.uno_sketch import sketch_files

__all__ = ["FLASH_BYTES", "RAM_BYTES", "Image", "build_image", "export_sketch"]


def export_sketch(robot: RobotSettings, folder: Path) -> Path:
    """Writes the sketch into a new or empty folder, and returns the file to open."""
    files = sketch_files(robot)
    sketch = f"{folder.resolve().name}.ino"  # the IDE insists on the folder's name
    files[sketch] = files.pop("robot.ino")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise UserError(f"{folder} is not empty; name a new folder for the sketch")
        for name, content in files.items():
            (folder / name).write_bytes(content)
    except OSError as error:
        raise UserError(f"cannot write to {folder}: {error.strerror}; name another") from None
    return folder / sketch
