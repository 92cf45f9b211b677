"""The calibration file: everything that has been measured or set by hand for one camera."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
import yaml
from pydantic import Field, PositiveFloat, PositiveInt, ValidationError, model_validator

from robosoccer_core.camera_model import CameraModel, pitch_corners, scale_between
from robosoccer_core.distortion import term_counts
from robosoccer_core.errors import UserError
from robosoccer_core.settings import Settings
from robosoccer_core.settings.section import Section
from robosoccer_core.settings.vision import CameraControls, HsvRanges
from robosoccer_core.yaml_file import explain, read_yaml, write_atomically
from robosoccer_vision.calibration.camera_info import is_camera_info
from robosoccer_vision.calibration.colour_table import ColourTable
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.calibration.samples import ColourName

FORMAT_VERSION = 2
"""Version 2 adds lenses other than plumb_bob, and pictures that are sideways or mirrored."""

Pixel = tuple[float, float]
Size = tuple[int, int]

_Level = Annotated[int, Field(ge=0, le=255)]
_Samples = Annotated[tuple[tuple[_Level, _Level, _Level], ...], Field(min_length=1)]


class Calibration(Section):
    """Every part is optional, and the detector works out whatever is missing."""

    version: int = FORMAT_VERSION
    size: tuple[PositiveInt, PositiveInt] | None = None  # of the picture that pixels refer to
    pitch: tuple[PositiveFloat, PositiveFloat] | None = None  # m, that `camera` was fitted to
    camera: CameraModel | None = None  # found automatically
    corners: tuple[Pixel, Pixel, Pixel, Pixel] | None = None  # clockwise from the top left
    crop: tuple[float, float, float, float] | None = None  # left, top, right, bottom
    lens: Lens | None = None
    controls: CameraControls = CameraControls()
    hsv: HsvRanges = HsvRanges()
    samples: dict[ColourName, _Samples] = Field(default_factory=dict)  # blue, green, red
    table: ColourTable | None = None

    @model_validator(mode="after")
    def _check_parts(self) -> "Calibration":
        if (self.corners or self.crop) and not self.size:
            raise ValueError("corners and crop need `size: [width, height]` of their picture")
        if self.crop and self.size:
            left, top, right, bottom = self.crop
            if not (0 <= left < right <= self.size[0] and 0 <= top < bottom <= self.size[1]):
                raise ValueError(
                    "crop must be left, top, right and bottom, within {}x{}".format(*self.size)
                )
        if self.camera and not _is_valid(self.camera):
            raise ValueError("camera is damaged; delete it and run `robosoccer calibrate` again")
        return self

    def changed(self, **parts: Any) -> "Calibration":
        """Returns a copy with these parts replaced."""
        try:
            return Calibration.model_validate(dict(self) | parts)
        except ValidationError as error:
            first = error.errors()[0]
            name = ".".join(map(str, first["loc"]))
            raise UserError(f"{name}: {explain(first, Calibration)}".removeprefix(": ")) from None

    def for_size(self, size: Size) -> "Calibration":
        """Returns the calibration for frames of `size`, which must have the same proportions."""
        parts: dict[str, Any] = {"size": size}
        if self.camera:
            parts["camera"] = self.camera.resized(size)
        if self.corners and self.size:
            parts["corners"] = _moved(self.corners, scale_between(self.size, size))
        if self.crop and self.size:
            edges = np.reshape(self.crop, (2, 2)) * scale_between(self.size, size)
            parts["crop"] = np.minimum(edges, size).ravel().tolist()
        if self.lens:
            scale = scale_between(self.lens.size, size)
            focal = np.multiply(self.lens.focal, scale).tolist()
            centre = _moved(self.lens.centre, scale)
            changes = {"size": size, "focal": focal, "centre": centre}
            parts["lens"] = dict(self.lens) | changes | {"skew": self.lens.skew * scale[0]}
        return self.changed(**parts)

    def camera_model(self, settings: Settings) -> CameraModel | None:
        """Returns how the camera sees the pitch, if the pitch's place is known."""
        size = self.size or (self.camera.size if self.camera else None)
        if size is None:
            return None
        sized = self.for_size(size)
        floor, height = pitch_corners(settings.pitch), settings.camera.mount_height
        if sized.corners:
            plain = CameraModel.from_corners(sized.corners, size, settings)
            return sized.lens.camera(floor, plain.to_pixels(floor), height) if sized.lens else plain
        if sized.camera is None:
            return None
        wanted = (settings.pitch.length, settings.pitch.width)
        if self.pitch and not np.allclose(self.pitch, wanted):
            raise UserError(
                "The calibration is for a pitch of {:g} by {:g} m, but the settings say {:g} by "
                "{:g} m. Choose the same game, or calibrate again.".format(*self.pitch, *wanted)
            )
        camera = sized.camera.with_mirror(settings.camera.mirrored)
        if sized.lens:
            outline = np.linspace(floor, np.roll(floor, -1, axis=0), 10).reshape(-1, 2)
            return sized.lens.camera(outline, camera.to_pixels(outline), height)
        return camera


def load_calibration(path: Path) -> Calibration:
    file = read_yaml(path)
    file.require_version(FORMAT_VERSION)
    if not file.values:
        raise UserError(f"{path} is empty; restore it, or delete it and calibrate again")
    if is_camera_info(file):
        raise UserError(f"{path} is camera_info; import it with `robosoccer calibrate lens --ros`")
    given = {key: value for key, value in file.values.items() if value is not None}
    return file.validated(Calibration, given | {"version": FORMAT_VERSION})


def save_calibration(path: Path, calibration: Calibration) -> None:
    """Replaces the file in one step."""
    parts = calibration.model_dump(mode="json", exclude_defaults=True, exclude={"version"})
    parts = {"version": FORMAT_VERSION} | parts
    write_atomically(path, yaml.dump(parts, Dumper=_Dumper, sort_keys=False, width=100))


class _Dumper(yaml.SafeDumper):
    """Keeps lists of numbers together, so that a file of many samples stays short."""

    def represent_sequence(self, tag: str, sequence: Any, flow_style: bool | None = None) -> Any:
        of_numbers = not any(isinstance(item, dict) for item in sequence)
        return super().represent_sequence(tag, sequence, of_numbers)


def _is_valid(camera: CameraModel) -> bool:
    return (
        len(camera.distortion) in term_counts(fisheye=camera.fisheye)
        and len(camera.homography) == 9
        and min(*camera.size, *camera.focal, camera.position[2]) > 0
        and np.linalg.matrix_rank(np.reshape(camera.homography, (3, 3))) == 3
    )


def _moved(pixels: Any, scale: tuple[float, float]) -> Any:
    """Scales pixels about (-0.5, -0.5), since their centres are at integers."""
    return (np.multiply(pixels, scale) + np.subtract(scale, 1) / 2).tolist()
