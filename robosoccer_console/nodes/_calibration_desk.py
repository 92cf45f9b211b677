"""Calibrating from the page: a draft, its mask on the live picture, and saving it."""

import asyncio
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

import cv2

from robosoccer_console.calibrating import destination, draft_channel
from robosoccer_console.nodes._calling import Parameters
from robosoccer_console.nodes.page import Desk, PageNode
from robosoccer_console.nodes.tap import Tap
from robosoccer_console.server import Action
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Image
from robosoccer_core.ros import images
from robosoccer_core.run_folder import run_folder
from robosoccer_core.settings import Settings
from robosoccer_core.settings.vision import HsvRanges
from robosoccer_vision.calibration import steps
from robosoccer_vision.calibration.apply import calibration_of, mask_preview
from robosoccer_vision.calibration.file import Calibration, Pixel, save_calibration
from robosoccer_vision.calibration.samples import ColourName
from robosoccer_vision.image_encodings import decode_compressed, decode_image

_MASK = "draft"
_FILE = "detector.calibration"
_MASK_PERIOD = 0.1  # s
_MOST_UNDONE = 100


class CalibrationDesk(Desk):
    """Works while a browser asks for the draft's mask."""

    def __init__(self, node: PageNode) -> None:
        self._node = node
        ranges = (f"detector.hsv.{colour}" for colour in HsvRanges.model_fields)
        self._detector = Parameters(node, "detector", _FILE, *ranges)
        # Raw where there is a choice, because JPEG washes the colour out of small dots.
        self._raw = Tap(node, images.raw(images.CAMERA), self._draw)
        self._jpeg = Tap(node, images.compressed(images.CAMERA), self._draw)
        self._drafts: list[Calibration] = []  # unsaved, oldest first
        self._stored: Calibration | None = None
        self._drawn_at = 0.0
        node.board.show(_MASK, None)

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

    def attend(self, watched: bool) -> None:
        wanted = self._node.wanted(_MASK)
        self._raw.turn(wanted)
        self._jpeg.turn(wanted)
        if wanted:
            self._detector.refresh()
            self._post()
        else:
            self._stored = None  # the file may change meanwhile

    def _settings(self) -> Settings:
        if not (values := self._detector.values):
            raise UserError("no detector is running")
        return self._node.settings.changed(
            {name: list(value or ()) if name != _FILE else value for name, value in values.items()}
        )

    def _draft(self) -> Calibration:
        stored = self._stored = self._stored or calibration_of(self._settings())
        return [stored, *self._drafts][-1]

    def _picture(self) -> Image:
        if raw := self._raw.value:
            return decode_image(raw.encoding, raw.width, raw.height, raw.step, raw.data)
        if jpeg := self._jpeg.value:
            return decode_compressed(jpeg.data)
        raise UserError("no picture is arriving; in a paused replay, press Step")

    def _destination(self) -> Path:
        return destination(self._settings().detector.calibration, Path.cwd(), run_folder())

    def _post(self) -> None:
        try:
            settings = self._settings()
            channel = draft_channel(self._draft(), settings, steps.size_of(self._picture()))
            channel["overruled"] = [colour for colour, ends in settings.detector.hsv if ends]
            channel["file"] = str(self._destination())
            channel["in_use"] = channel["file"] == settings.detector.calibration
            channel["unsaved"] = bool(self._drafts)
        except UserError as error:
            channel = {"problem": str(error)}
        self._node.board.post(calibration=channel)
        self._draw()

    def _draw(self) -> None:
        if time.monotonic() - self._drawn_at < _MASK_PERIOD:
            return
        self._drawn_at = time.monotonic()
        with suppress(UserError):  # `_post` tells of it
            mask = mask_preview(self._picture(), self._settings(), self._draft())
            self._node.board.show(_MASK, cv2.imencode(".jpg", mask)[1].tobytes())

    async def _change(self, step: Callable[[Calibration], Calibration]) -> None:
        """On a thread, since a step may take seconds and the emergency stop must not wait."""
        draft = await asyncio.to_thread(step, self._draft())
        self._drafts = [*self._drafts[-_MOST_UNDONE:], draft]
        self._post()

    async def _sample(self, colour: ColourName, pixel: Pixel, any_hue: bool = False) -> None:
        def step(draft: Calibration) -> Calibration:
            sampled = steps.add_samples(draft, self._picture(), {colour: [pixel]}, any_hue=any_hue)
            return steps.set_range(sampled, colour, ())  # a range would overrule the samples

        await self._change(step)

    async def _set_range(self, colour: ColourName, ends: list[int]) -> None:
        await self._change(lambda draft: steps.set_range(draft, colour, ends))

    async def _forget(self, colour: ColourName) -> None:
        await self._change(lambda draft: steps.forget(draft, colour))

    async def _set_corners(self, corners: tuple[Pixel, Pixel, Pixel, Pixel]) -> None:
        size = steps.size_of(self._picture())
        await self._change(lambda draft: steps.set_corners(draft, corners, size, self._settings()))

    async def _locate(self) -> None:
        await self._change(
            lambda draft: steps.locate_pitch(draft, self._picture(), self._settings())
        )

    async def _undo(self) -> None:
        self._drafts = self._drafts[:-1]
        self._post()

    async def _discard(self) -> None:
        self._drafts = []
        self._post()

    async def _save(self) -> None:
        path, draft = self._destination(), self._draft()
        await asyncio.to_thread(save_calibration, path, draft)
        try:
            await self._detector.set({_FILE: str(path)})
        except UserError as error:
            raise UserError(f"it is saved in {path}, but not in use: {error}") from None
        self._stored, self._drafts = draft, []
        self._post()
