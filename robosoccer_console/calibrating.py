"""A calibration being edited on the page. The detector knows nothing of it until it is saved."""

import itertools
from pathlib import Path
from typing import Any

import numpy as np

from robosoccer_core.camera_model import CameraModel, pitch_corners
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.apply import colour_ranges
from robosoccer_vision.calibration.file import Calibration, Size

_COLOURS = {
    "dots": ["ball", "blue", "yellow", "pink", "green", "plate"],
    "t": ["ball", "blue", "yellow", "plate"],
}
_POINTS_A_WALL = 12


def destination(in_use: str, folder: Path, scratch: Path) -> Path:
    """The match's own file, or else a new one in `folder`. Files in `scratch` end with the run."""
    if in_use and not Path(in_use).is_relative_to(scratch):
        return Path(in_use).absolute()
    numbered = (f"calibration-{number}.yaml" for number in itertools.count(2))
    paths = (folder / name for name in itertools.chain(["calibration.yaml"], numbered))
    return next(path for path in paths if not (path.exists() or path.is_symlink()))


def draft_channel(draft: Calibration, settings: Settings, size: Size) -> dict[str, Any]:
    """Pixels are those of a picture of `size`. Without a known pitch, the corners are a guess."""
    known = draft.for_size(size).camera_model(settings)
    camera, corners = known or CameraModel.overhead(size, settings), pitch_corners(settings.pitch)
    walls = np.linspace(corners, np.roll(corners, -1, axis=0), _POINTS_A_WALL, axis=1)
    return {
        "size": size,
        "colours": _COLOURS[settings.plates.style],
        "ranges": colour_ranges(settings, draft),
        "located": known is not None,
        "corners": camera.to_pixels(corners).round(1).tolist(),
        "outline": camera.to_pixels(walls).round(1).tolist(),
    }
