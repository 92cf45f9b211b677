"""`robosoccer detect`: the robots and the ball in images, folders and videos."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from robosoccer_bringup.commands import options
from robosoccer_core.errors import UserError
from robosoccer_core.identity import MARKERS

if TYPE_CHECKING:
    from robosoccer_core.detections import BallDetection, Detections, RobotDetection
    from robosoccer_core.frame import Frame
    from robosoccer_core.settings import Settings

app = options.new_app()


class PlateStyle(str, Enum):
    DOTS = "dots"
    T = "t"


Plates = Annotated[
    PlateStyle | None,
    typer.Option(help="The robots' plates. Alone, it also picks the game.", case_sensitive=False),
]


@app.command()
def detect(
    paths: Annotated[list[Path], typer.Argument(help="Images, folders or videos of one camera.")],
    plates: Plates = None,
    calibration: Annotated[
        Path | None, typer.Option(help="A calibration file.", metavar="FILE")
    ] = None,
    stills: Annotated[
        bool, typer.Option("--stills", help="The frames are unrelated in time.")
    ] = False,
    overlay: Annotated[
        Path | None, typer.Option(help="Draw what was found into this folder.", metavar="DIR")
    ] = None,
    game: options.Game = None,
    config: options.Config = None,
    json: options.Json = False,
) -> None:
    """Find the robots and the ball in pictures, and print a line for each frame."""
    from robosoccer_vision.calibration.apply import make_detector
    from robosoccer_vision.image_files import write_image
    from robosoccer_vision.overlay import draw_overlay

    settings = settings_for(plates, game, config)
    if calibration:
        settings = settings.changed({"detector.calibration": str(calibration)})
    detector = make_detector(settings, stills=stills)
    names = _OverlayNames(overlay) if overlay else None
    failed, warned = False, False

    def report(problem: object) -> None:
        nonlocal failed
        failed = True
        options.stderr.print(f"error: {problem}")

    for path in paths:
        for frame in _frames(path, settings, report):
            try:
                seen = detector.detect(frame)
            except UserError as error:
                report(f"{frame.name or path}: {error}")
                if path.is_dir():
                    continue
                break
            if detector.pitch_problem and not warned:
                warned = True
                options.stderr.print(f"warning: {frame.name}: {detector.pitch_problem}")
            row = _row(frame, seen, settings, pitch_found=not detector.pitch_problem)
            if json:
                options.print_json(row)
            else:
                print(_in_words(row))
            if names:
                drawn = draw_overlay(
                    frame.image, seen, detector.camera, settings, detector.rejected
                )
                write_image(names.next(frame), drawn)
    if failed:
        raise typer.Exit(2)


def settings_for(plates: PlateStyle | None, game: str | None, config: Path | None) -> Settings:
    """The settings that these flags ask for."""
    from robosoccer_core.settings import load_settings

    if plates is PlateStyle.T and not (game or config):
        game = "1v1"
    settings = load_settings(game, config)
    return settings.changed({"plates.style": plates.value}) if plates else settings


def _frames(path: Path, settings: Settings, report: Callable[[object], None]) -> Iterator[Frame]:
    """Every frame that can be read. The rest are reported."""
    from robosoccer_vision.sources import open_source

    try:
        source = open_source(settings.camera.model_copy(update={"source": str(path)}))
    except UserError as error:
        report(error)
        return
    with source:
        while True:
            try:
                frame = source.read()
            except UserError as error:
                report(error)
                if source.live:
                    return
                continue
            if frame is None:
                return
            yield frame


def _row(
    frame: Frame, seen: Detections, settings: Settings, *, pitch_found: bool
) -> dict[str, Any]:
    def place(thing: BallDetection | RobotDetection) -> dict[str, Any]:
        return {
            "px": [round(value, 3) for value in thing.pixel],
            "pitch_m": [round(value, 4) for value in thing.position],
            "confidence": round(thing.confidence, 3),
        }

    robots = [
        {
            "team": robot.id.team.value,
            "marker": MARKERS[robot.id.number] if settings.plates.style == "dots" else None,
            "number": robot.id.number,
            **place(robot),
            "image_heading_deg": round(math.degrees(robot.image_heading), 2),
            "heading_deg": round(math.degrees(robot.heading), 2),
        }
        for robot in sorted(seen.robots, key=lambda robot: robot.id)
    ]
    return {
        "frame": frame.name,
        "number": frame.number,
        "pitch_found": pitch_found,
        "ball": place(seen.ball) if seen.ball else None,
        "robots": robots,
    }


def _in_words(row: dict[str, Any]) -> str:
    def at(thing: dict[str, Any]) -> str:
        return "({:+.2f}, {:+.2f}) m".format(*thing["pitch_m"])

    parts = [f"ball {at(row['ball'])}" if row["ball"] else "no ball"]
    for robot in row["robots"]:
        parts.append(
            f"{robot['team']}_{robot['number']} {at(robot)} {robot['heading_deg']:.0f} deg"
        )
    name = row["frame"].encode(errors="replace").decode()
    return f"{name} #{row['number']}: {'; '.join(parts)}"


class _OverlayNames:
    """Names overlays after their frames, so that none replaces another or an input."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._uses: dict[str, int] = {}
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise UserError(f"cannot make {folder}: {error.strerror}; choose another") from None

    def next(self, frame: Frame) -> Path:
        stem = Path(frame.name).stem or "camera"
        uses = self._uses[stem] = self._uses.get(stem, -1) + 1
        return self._folder / (f"{stem}.overlay{uses:06}.png" if uses else f"{stem}.overlay.png")
