"""The steps of calibrating. Each returns a calibration with one part changed and the rest kept."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from robosoccer_core.camera_model import MOST_STRETCH, CameraModel, in_clockwise_order
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.colour_table import ColourTable, Space
from robosoccer_vision.calibration.file import Calibration, Pixel, Size
from robosoccer_vision.calibration.hand_colours import PAINTS, cropped
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.calibration.samples import ColourName, background, range_of, sample

_MOST_SAMPLES = 900  # of one colour; the oldest go
_CORNER_REACH = 0.75  # of the picture's size, from its middle


def size_of(image: Image) -> Size:
    return image.shape[1], image.shape[0]


def locate_pitch(calibration: Calibration, image: Image, settings: Settings) -> Calibration:
    """Finds the pitch within the crop, in place of any corners that were given."""
    # Imported late: it is slow to load, and most steps do without it.
    from robosoccer_vision.calibration.automatic import find_pitch

    calibration = _without_pitch(calibration, size_of(image))
    camera = find_pitch(cropped(image, calibration.crop, (0, 0, 0)), settings)
    return calibration.changed(camera=camera, pitch=(settings.pitch.length, settings.pitch.width))


def set_corners(
    calibration: Calibration, corners: Sequence[Pixel], size: Size, settings: Settings
) -> Calibration:
    """Sets the floor's corners, clockwise from the top left, in a picture of `size`."""
    if not np.all(np.abs(np.divide(corners, size) - 0.5) < _CORNER_REACH):
        raise UserError(f"A corner is far outside the {size[0]}x{size[1]} picture; check each x,y.")
    if settings.camera.mirrored:  # `pitch_corners` then go the other way round the picture
        corners = in_clockwise_order(corners).tolist()
    if CameraModel.from_corners(corners, size, settings).stretch >= MOST_STRETCH:
        raise UserError(
            f"These corners do not outline a pitch of {settings.pitch.length:g} by "
            f"{settings.pitch.width:g} m. Start at the top left, and check the game."
        )
    return _without_pitch(calibration, size).changed(corners=corners)


def set_crop(calibration: Calibration, edges: Sequence[float], size: Size) -> Calibration:
    """Ignores everything beyond the left, top, right and bottom edges."""
    return calibration.changed(crop=None).for_size(size).changed(crop=edges)


def set_lens(calibration: Calibration, lens: Lens) -> Calibration:
    changed = calibration.changed(lens=lens)
    changed.for_size(lens.size)  # refuses a lens of other proportions than the rest
    return changed


def set_controls(calibration: Calibration, controls: Mapping[str, Any]) -> Calibration:
    return calibration.changed(controls=dict(calibration.controls) | dict(controls))


def set_range(calibration: Calibration, colour: str, ends: Sequence[int]) -> Calibration:
    """Sets the lowest hue, saturation and value of a colour, then the highest."""
    return calibration.changed(hsv=dict(calibration.hsv) | {colour: ends})


def add_samples(
    calibration: Calibration,
    image: Image,
    clicks: Mapping[ColourName, Sequence[Pixel]],
    *,
    any_hue: bool = False,
) -> Calibration:
    """Adds the pixels round each click to its colour. A colour table learns them too."""
    samples: dict[str, Any] = dict(calibration.samples.items())
    for colour, places in clicks.items():
        for place in places:
            pixels = sample(image, colour, place, any_hue=any_hue).tolist()
            samples[colour] = [*samples.get(colour, ()), *pixels][-_MOST_SAMPLES:]
    ranges = [range_of(pixels) for name, pixels in samples.items() if name in PAINTS]
    if rest := background(image, ranges).tolist():
        samples["background"] = rest
    added = calibration.changed(samples=samples)
    return train_table(added, added.table.space) if added.table else added


def train_table(calibration: Calibration, space: Space = "ycbcr") -> Calibration:
    if not calibration.samples.keys() & PAINTS:
        raise UserError("There are no samples; add some with `robosoccer calibrate samples`.")
    samples = {str(name): pixels for name, pixels in calibration.samples.items()}
    return calibration.changed(table=ColourTable.train(samples, space))


def forget(calibration: Calibration, name: str) -> Calibration:
    """Drops a part of the file, or all that is known of one colour."""
    parts = ("camera", "corners", "crop", "lens", "controls", "hsv", "samples", "table")
    if name in parts:
        default = Calibration.model_fields[name].get_default(call_default_factory=True)
        return calibration.changed(**{name: default})
    ranges = dict(calibration.hsv)
    if name not in (*ranges, "floor"):
        raise UserError(
            f"cannot forget '{name}'; name one of {', '.join((*parts, *ranges))}, floor"
        )
    ranges.pop(name, None)
    samples = {colour: pixels for colour, pixels in calibration.samples.items() if colour != name}
    rest = calibration.changed(hsv=ranges, samples=samples, table=None)
    if calibration.table and samples.keys() & PAINTS:
        return train_table(rest, calibration.table.space)
    return rest


def _without_pitch(calibration: Calibration, size: Size) -> Calibration:
    return calibration.changed(camera=None, corners=None, pitch=None).for_size(size)
