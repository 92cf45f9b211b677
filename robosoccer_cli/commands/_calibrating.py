"""What the steps of `robosoccer calibrate` share: their flags, their picture and their file."""

import math
import re
from collections.abc import Callable, Iterator
from functools import wraps
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any

import typer

from robosoccer_cli.commands.options import Config, Game, Json, print_json
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import load_settings
from robosoccer_core.settings.vision import SIMULATED
from robosoccer_core.urls import without_password
from robosoccer_vision.calibrated import calibrated_camera
from robosoccer_vision.calibration.file import Calibration, load_calibration, save_calibration
from robosoccer_vision.sources import FrameSource, open_source

Source = Annotated[
    str | None,
    typer.Argument(help="An image, video, folder, camera or URL.", show_default="camera.source"),
]
File = Annotated[
    Path | None,
    typer.Option(
        "--calibration",
        help="The file to update.",
        metavar="FILE",
        show_default="detector.calibration, or calibration.yaml",
    ),
]

_SETTLING_FRAMES = 15  # while a camera that has just opened finds its exposure


class Session:
    """The settings and the calibration file that a step works on."""

    def __init__(
        self, file: File = None, game: Game = None, config: Config = None, json: Json = False
    ) -> None:
        self.settings, self.named_file, self._json = load_settings(game, config), file, json
        self.path = file or Path(self.settings.detector.calibration or "calibration.yaml")
        self.calibration = load_calibration(self.path) if self.path.exists() else Calibration()

    def picture(self, source: str | None) -> Image:
        with self._open(source) as frames:
            for _ in range(_SETTLING_FRAMES if frames.live else 1):
                frame = frames.read()
        if frame is None:
            shown = without_password(source or self.settings.camera.source)
            raise UserError(f"{shown} gave no picture; choose another source")
        return frame.image

    def recorded(self, sources: list[str]) -> Iterator[Frame]:
        for source in sources:
            with self._open(source) as frames:
                if frames.live:
                    raise UserError(
                        f"{without_password(source)} is a camera; save pictures of the board "
                        f"with `robosoccer calibrate snapshot`, and name those"
                    )
                yield from iter(frames.read, None)

    def save(self, calibration: Calibration, done: str, **facts: Any) -> None:
        save_calibration(self.path, calibration)
        if self._json:
            print_json({"file": str(self.path), **facts})
        else:
            print(f"{done}\nSaved in {self.path}.")

    def _open(self, source: str | None) -> FrameSource:
        camera = calibrated_camera(self.settings, self.calibration)
        source = source or camera.source
        if source == SIMULATED:
            raise UserError(
                "The simulator needs no calibration. Name a picture or a camera, as in "
                "`robosoccer calibrate /dev/video0`."
            )
        return open_source(camera.model_copy(update={"source": source}))


def with_session(*optional_flags: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Replaces a step's first parameter by `Session`'s flags, with `game` or `json` if named."""
    names = ("file", "config", *optional_flags)
    shared = [each for each in signature(Session).parameters.values() if each.name in names]

    def decorate(step: Callable[..., None]) -> Callable[..., None]:
        @wraps(step)
        def command(**flags: Any) -> None:
            session = Session(**{name: flags.pop(name) for name in names})
            step(session, **flags)

        _, *own = signature(step).parameters.values()
        command.__signature__ = Signature(own + shared)  # type: ignore[attr-defined]
        return command

    return decorate


def numbers(text: str, form: str) -> list[float]:
    """Returns the numbers of a flag that is written like `form`, such as X,Y."""
    try:
        values = [float(part) for part in re.split(r"\s*[,x]\s*|\s+", text.strip().lower())]
    except ValueError:
        values = []
    if len(values) != len(re.split("[,x]", form)) or not all(map(math.isfinite, values)):
        raise UserError(f"cannot read '{text}'; write numbers as {form}")
    return values


def pixels(texts: list[str]) -> list[tuple[float, float]]:
    return [(x, y) for x, y in (numbers(text, "X,Y") for text in texts)]
