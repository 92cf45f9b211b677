"""A calibration being edited on the page. The detector knows nothing of it until it is saved."""

import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from robosoccer_core.camera_model import CameraModel, pitch_corners
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.file import Calibration, Pixel, Size
from robosoccer_vision.calibration.hand_colours import HandColours, settable_colours
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.calibration.steps import set_corners

_POINTS_A_WALL = 12
_MOST_UNDONE = 100
_SMALL_CORRECTION = 0.05  # of the picture's longer side, by which a corner is dragged
_GEOMETRY = ("camera", "corners", "lens")  # the parts that say where the pitch is


class Edits(NamedTuple):
    parts: Mapping[str, Any] = {}  # of the calibration, that differ from the stored one
    rings: tuple[Pixel, ...] = ()  # corners that have been dragged, but outline no pitch yet


class Draft:
    """Edits on top of the stored calibration, which may itself change meanwhile."""

    def __init__(self) -> None:
        self.stored = Calibration()
        self.revision = 0  # rises with every change
        self._history = [Edits()]

    @property
    def edits(self) -> Edits:
        return self._history[-1]

    @property
    def calibration(self) -> Calibration:
        return self.stored.changed(**self.edits.parts) if self.edits.parts else self.stored

    @property
    def unsaved(self) -> bool:
        return any(self.edits)

    @property
    def undoable(self) -> bool:
        return len(self._history) > 1

    def change(self, calibration: Calibration, rings: tuple[Pixel, ...] = ()) -> None:
        parts = {name: part for name, part in calibration if part != getattr(self.stored, name)}
        self._adopt([*self._history[-_MOST_UNDONE:], Edits(parts, rings)])

    def undo(self) -> None:
        self._adopt(self._history[:-1] or self._history)

    def discard(self) -> None:
        """Drops the edits, in a step that can be undone."""
        self.change(self.stored)

    def note_saved(self) -> None:
        self.stored = self.calibration
        self._adopt([Edits()])

    def dump(self) -> dict[str, Any]:
        """Returns the edits, as a JSON value for `restore`."""
        whole = self.calibration.model_dump(mode="json")
        return {"whole": whole, "parts": list(self.edits.parts), "rings": self.edits.rings}

    def restore(self, dumped: Mapping[str, Any]) -> None:
        whole = Calibration.model_validate(dumped["whole"])
        parts = {name: getattr(whole, name) for name in dumped["parts"]}
        self._adopt([Edits(), Edits(parts, tuple(map(tuple, dumped["rings"])))])

    def _adopt(self, history: list[Edits]) -> None:
        self._history = history
        self.revision += 1


def destination(in_use: str, folder: Path, scratch: Path) -> Path:
    """Returns the match's own file, unless it is in `scratch`, or else a new one in `folder`."""
    if in_use and not Path(in_use).is_relative_to(scratch):
        return Path(in_use).absolute()
    numbered = (f"calibration-{number}.yaml" for number in itertools.count(2))
    paths = (folder / name for name in itertools.chain(["calibration.yaml"], numbered))
    return next(path for path in paths if not (path.exists() or path.is_symlink()))


def draft_channel(
    draft: Draft, in_use: CameraModel | None, settings: Settings, size: Size
) -> dict[str, Any]:
    """Returns the page's data, in px of `size`. `in_use` is the detector's camera, if found.

    The corners are the detector's until the draft moves them. Unless `located`, they are a guess.
    """
    edits, calibration = draft.edits, draft.calibration
    known = _known_camera(draft, in_use, settings, size)
    camera = known or calibration.for_size(size).camera_model(settings)
    camera = camera or CameraModel.overhead(size, settings)
    corners = pitch_corners(settings.pitch)
    walls = np.linspace(corners, np.roll(corners, -1, axis=0), _POINTS_A_WALL, axis=1)
    return {
        "size": size,
        "colours": settable_colours(settings),
        "ranges": HandColours(settings, calibration).ranges,
        "located": known is not None and not edits.rings,
        "loose": bool(edits.rings),
        "corners": edits.rings or camera.to_pixels(corners).round(1).tolist(),
        "outline": edits.rings or camera.to_pixels(walls).round(1).tolist(),
    }


def with_rings(
    draft: Draft, in_use: CameraModel | None, settings: Settings, size: Size, rings: Sequence[Pixel]
) -> Calibration:
    """Returns the draft with these corners. Raises a UserError if they outline no pitch.

    Four corners say nothing of distortion, so a small correction keeps the lens that was fitted
    with the pitch. A large one means that the fit was wrong. A stored lens is always kept.
    """
    lens, known = draft.stored.lens, _known_camera(draft, in_use, settings, size)
    if lens is None and known and any(known.distortion):
        moves = np.linalg.norm(known.to_pixels(pitch_corners(settings.pitch)) - rings, axis=1)
        lens = Lens.of(known) if moves.max() <= _SMALL_CORRECTION * max(size) else None
    return set_corners(draft.calibration.changed(lens=lens), rings, size, settings)


def _known_camera(
    draft: Draft, in_use: CameraModel | None, settings: Settings, size: Size
) -> CameraModel | None:
    """Returns the draft's camera if its edits place the pitch, or else the detector's."""
    placed = any(part in draft.edits.parts for part in _GEOMETRY)
    drafted = draft.calibration.for_size(size).camera_model(settings) if placed else None
    return drafted or (in_use and in_use.scaled(size))
