"""The Calibrate tab: edits a draft calibration, previews its mask, and saves it."""

import asyncio
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import cv2
from pydantic import TypeAdapter

from robosoccer_console.calibrating import Draft, destination, draft_channel, with_rings
from robosoccer_console.nodes._clients import ParameterClient
from robosoccer_console.nodes.page import PageNode, Panel
from robosoccer_console.server import Action
from robosoccer_core.camera_model import CameraModel
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_core.resources import state_directory
from robosoccer_core.ros import images, topics
from robosoccer_core.run_folder import run_folder
from robosoccer_core.settings import Settings
from robosoccer_core.settings.vision import HsvRanges
from robosoccer_vision.calibrated import calibration_of, mask_preview
from robosoccer_vision.calibration import steps
from robosoccer_vision.calibration.file import Calibration, Pixel, save_calibration
from robosoccer_vision.calibration.samples import ColourName
from robosoccer_vision.nodes.pictures import picture_of

_MASK = "draft"
_FILE_PARAMETER = "detector.calibration"
_RANGE_PARAMETERS = [f"detector.hsv.{colour}" for colour in HsvRanges.model_fields]
_MASK_PERIOD = 0.1  # s
_CAMERA = TypeAdapter(CameraModel)

_Corner = Pixel | None


class CalibrationPanel(Panel):
    """Is active while a browser requests the draft's mask.

    Actions run one at a time, and each returns the draft's new revision.
    """

    def __init__(self, node: PageNode) -> None:
        self._node = node
        self._detector = ParameterClient(node, "detector", _FILE_PARAMETER, *_RANGE_PARAMETERS)
        # Raw where there is a choice, because JPEG washes the colour out of small dots.
        self._raw = node.subscribe_lazy(images.raw(images.CAMERA), self._draw, _MASK)
        self._jpeg = node.subscribe_lazy(images.compressed(images.CAMERA), self._draw, _MASK)
        self._camera_in_use: CameraModel | None = None
        camera_model: topics.Topic[Any] = topics.CAMERA_MODEL
        node.subscribe(replace(camera_model, read=_read_camera), self._on_camera_model)
        self._draft, self._lock = Draft(), asyncio.Lock()
        self._stored_from: tuple[str, float] | None = None  # a file, and when it was written
        self._drawn_at = 0.0
        node.board.post_picture(_MASK, None)
        if dumped := node.recall("draft"):
            self._draft.restore(dumped)
            self._post()

    def actions(self) -> Mapping[str, Action]:
        return {
            "calibration-sample": self._sample,
            "calibration-range": self._set_range,
            "calibration-forget": self._forget,
            "calibration-corners": self._set_corners,
            "calibration-locate": self._locate,
            "calibration-undo": self._undo,
            "calibration-discard": self._discard,
            "calibration-save": self._save,
        }

    def update(self, watched: bool) -> None:
        if self._node.is_requested(_MASK):
            self._detector.refresh()
            self._post()

    def close(self) -> None:
        if self._draft.edits.parts:
            self._node.get_logger().warning(f"the calibration was not saved; {self._save_backup()}")

    def _on_camera_model(self, camera: CameraModel | None) -> None:
        self._camera_in_use = camera

    def _settings(self) -> Settings:
        if not (values := self._detector.values):
            raise UserError("no detector is running")
        ranges = {name: list(values[name] or ()) for name in values.keys() & _RANGE_PARAMETERS}
        return self._node.settings.changed(values | ranges)

    def _reload_stored(self) -> None:
        """Reloads the stored calibration if the detector's file has been rewritten or replaced."""
        settings = self._settings()
        file = settings.detector.calibration
        try:
            written = Path(file).stat().st_mtime if file else 0.0
        except OSError:
            if self._stored_from:
                return  # it has gone, and Save writes it anew
            written = 0.0
        if (file, written) != self._stored_from:
            self._draft.stored, self._stored_from = calibration_of(settings), (file, written)

    def _picture(self) -> Image:
        if message := self._raw.value or self._jpeg.value:
            return picture_of(message)
        raise UserError("no picture is arriving; in a paused replay, press Step")

    def _view(self) -> dict[str, Any]:
        size = steps.size_of(self._picture())
        return draft_channel(self._draft, self._camera_in_use, self._settings(), size)

    def _destination(self) -> Path:
        return destination(self._settings().detector.calibration, Path.cwd(), run_folder())

    def _post(self) -> None:
        draft = self._draft
        channel: dict[str, Any] = {"revision": draft.revision}
        channel |= {"unsaved": draft.unsaved, "undoable": draft.undoable}
        try:
            if not self._lock.locked():
                self._reload_stored()
            detector = self._settings().detector
            channel["overruled"] = [colour for colour, ends in detector.hsv if ends]
            channel["file"] = str(self._destination())
            channel["in_use"] = channel["file"] == detector.calibration
            channel |= self._view()
        except UserError as error:
            channel["problem"] = str(error)
        self._node.board.post(calibration=channel)
        self._draw()

    def _draw(self) -> None:
        if time.monotonic() - self._drawn_at < _MASK_PERIOD:
            return
        self._drawn_at = time.monotonic()
        with suppress(UserError):  # `_post` reports it
            mask = mask_preview(self._picture(), self._settings(), self._draft.calibration)
            self._node.board.post_picture(_MASK, cv2.imencode(".jpg", mask)[1].tobytes())

    def _save_backup(self) -> str:
        """Writes the draft to a file that outlives the match. Returns a phrase that names it."""
        try:
            path = state_directory() / "unsaved-calibration.yaml"
            path.parent.mkdir(parents=True, exist_ok=True)
            save_calibration(path, self._draft.calibration)
        except (UserError, OSError) as error:
            return f"no copy can be kept ({error})"
        return f"there is a copy in {path}"

    def _changed(self) -> str:
        with suppress(UserError):  # `_post` reports it
            self._node.remember("draft", self._draft.dump() if self._draft.unsaved else None)
        self._post()
        return str(self._draft.revision)

    async def _edit(self, edit: Callable[[], None]) -> str:
        """Runs `edit` on a thread, since it may take seconds and the stop must not wait."""
        async with self._lock:
            await asyncio.to_thread(edit)
            return self._changed()

    async def _change_colour(self, step: Callable[[Calibration], Calibration]) -> str:
        draft = self._draft
        return await self._edit(lambda: draft.change(step(draft.calibration), draft.edits.rings))

    async def _sample(self, colour: ColourName, pixel: Pixel, any_hue: bool = False) -> str:
        def step(draft: Calibration) -> Calibration:
            sampled = steps.add_samples(draft, self._picture(), {colour: [pixel]}, any_hue=any_hue)
            return steps.set_range(sampled, colour, ())  # a range would overrule the samples

        return await self._change_colour(step)

    async def _set_range(self, colour: ColourName, ends: list[int]) -> str:
        return await self._change_colour(lambda draft: steps.set_range(draft, colour, ends))

    async def _forget(self, colour: ColourName) -> str:
        return await self._change_colour(lambda draft: steps.forget(draft, colour))

    async def _set_corners(self, corners: tuple[_Corner, _Corner, _Corner, _Corner]) -> str:
        """A corner that is null stays where it is."""

        def edit() -> None:
            shown, before = self._view()["corners"], self._draft.calibration
            rings = tuple(new or tuple(old) for new, old in zip(corners, shown, strict=True))
            try:
                self._draft.change(self._with_corners(rings))
            except UserError:  # corners move one at a time, so the next move may mend this
                self._draft.change(before, rings)

        return await self._edit(edit)

    def _with_corners(self, corners: tuple[Pixel, ...]) -> Calibration:
        size = steps.size_of(self._picture())
        return with_rings(self._draft, self._camera_in_use, self._settings(), size, corners)

    async def _locate(self) -> str:
        def edit() -> None:
            before = self._draft.calibration.changed(lens=self._draft.stored.lens)
            self._draft.change(steps.locate_pitch(before, self._picture(), self._settings()))

        return await self._edit(edit)

    async def _undo(self) -> str:
        return await self._edit(self._draft.undo)

    async def _discard(self) -> str:
        return await self._edit(self._draft.discard)

    async def _save(self) -> str:
        async with self._lock:
            if rings := self._draft.edits.rings:
                self._draft.change(self._with_corners(rings))  # raises if they outline no pitch
            try:
                self._reload_stored()
                path = self._destination()
                await asyncio.to_thread(save_calibration, path, self._draft.calibration)
            except UserError as error:
                raise UserError(f"{error}. The draft is kept, and {self._save_backup()}") from None
            try:
                await self._detector.set({_FILE_PARAMETER: str(path)})
            except UserError as error:
                raise UserError(f"it is saved in {path}, but not in use: {error}") from None
            self._draft.note_saved()
            return self._changed()


def _read_camera(message: Any) -> CameraModel | None:
    return _CAMERA.validate_json(message.data) if message.data else None
