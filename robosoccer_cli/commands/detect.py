"""`robosoccer detect`: the robots and the ball in images, folders, videos, bags and cameras."""

import itertools
import math
import tempfile
from collections import Counter
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import Annotated, Any

import typer

from robosoccer_bags.reader import Bag, is_bag
from robosoccer_cli.commands import options
from robosoccer_core.detections import BallDetection, Detections, RobotDetection
from robosoccer_core.errors import UserError, explaining_os_errors
from robosoccer_core.frame import Frame
from robosoccer_core.paths import expand_home
from robosoccer_core.plates import PlatePattern, load_plates
from robosoccer_core.plugins import DETECTORS, GAMES, PLATES
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.urls import is_url, without_password
from robosoccer_vision.calibrated import make_detector
from robosoccer_vision.image_files import write_image
from robosoccer_vision.overlay import draw_overlay
from robosoccer_vision.sources import SourceLog, open_source

_Frames = Generator[Frame, None, None]

_PLATES = f"{', '.join(PLATES.built_in)} or an installed pattern. Alone, it also picks the game."
_METHODS = f"The detector: {', '.join(DETECTORS.built_in)} or an installed one."


def detect(
    paths: Annotated[
        list[str],
        typer.Argument(help="Images, folders, videos or bags of one camera, or the camera itself."),
    ],
    plates: Annotated[str | None, typer.Option(help=_PLATES, metavar="NAME")] = None,
    method: Annotated[str | None, typer.Option(help=_METHODS, metavar="NAME")] = None,
    calibration: Annotated[
        Path | None, typer.Option(help="A calibration file.", metavar="FILE")
    ] = None,
    stills: Annotated[
        bool, typer.Option("--stills", help="The frames are unrelated in time.")
    ] = False,
    overlay: Annotated[
        Path | None, typer.Option(help="Draw what was found into this folder.", metavar="DIR")
    ] = None,
    topic: Annotated[
        str | None, typer.Option(help="A bag's image topic.", show_default="its colour camera")
    ] = None,
    frames: Annotated[
        int | None, typer.Option(help="Read only this many of each.", metavar="N", min=1)
    ] = None,
    game: options.Game = None,
    config: options.Config = None,
    json: options.Json = False,
) -> None:
    """Find the robots and the ball in pictures, and print a line for each frame."""
    paths = [path if is_url(path) else str(expand_home(Path(path))) for path in paths]
    settings = _load_settings(plates, game, config)
    with tempfile.TemporaryDirectory() as scratch:
        if not (config or plates) and _is_bag(paths[0]):
            settings = _as_recorded(paths[0], settings, Path(scratch), any_game=game is None)
        if method is not None:
            settings = settings.changed({"detector.method": method})
        if calibration:
            settings = settings.changed({"detector.calibration": str(expand_home(calibration))})
        run = _Run(settings, stills, overlay, json)
        for path in paths:
            run.read(path, topic, frames)
    if run.failed:
        raise typer.Exit(2)


def _load_settings(plates: str | None, game: str | None, config: Path | None) -> Settings:
    """Returns the settings that these flags ask for."""
    if plates and not (game or config):
        name = PLATES.find(plates)
        game = next((g for g in GAMES.names() if load_settings(g).plates.style == name), None)
    return load_settings(game, config).changed(options.given({"plates.style": plates}))


class _Run:
    """One detector over all the sources. What cannot be read is reported, and the rest is done."""

    def __init__(self, settings: Settings, stills: bool, overlay: Path | None, json: bool) -> None:
        self.failed = self._warned = False
        self._settings, self._json = settings, json
        self._detector = make_detector(settings, stills=stills)
        self._pattern = load_plates(settings.plates.style)
        self._overlays = overlay and expand_home(overlay)
        self._stems = Counter[str]()
        if self._overlays:
            with explaining_os_errors(f"cannot make {self._overlays}", "choose another"):
                self._overlays.mkdir(parents=True, exist_ok=True)

    def read(self, source: str, topic: str | None, most: int | None) -> None:
        log = SourceLog(_warn)
        shown = without_password(source)
        is_folder = not is_url(source) and Path(source).is_dir() and not _is_bag(source)
        with closing(self._readable(source, topic, log)) as frames:
            for frame in itertools.islice(frames, most):
                try:
                    seen = self._detector.detect(frame)
                except UserError as error:
                    self._report(f"{frame.name or shown}: {error}")
                    if is_folder:
                        continue
                    break
                self._show(frame, seen)
        if log.skipped:
            _warn(f"damaged frames skipped in {shown}: {log.skipped}")
            self.failed |= is_folder  # each is a file that cannot be read

    def _readable(self, source: str, topic: str | None, log: SourceLog) -> _Frames:
        frame = None
        try:
            with closing(_frames(source, topic, self._settings, log)) as frames:
                for frame in frames:
                    yield frame
            if frame is None:
                raise UserError(f"not one frame of {source} can be read; see the messages above")
        except UserError as error:
            self._report(error)

    def _show(self, frame: Frame, seen: Detections) -> None:
        detector, settings = self._detector, self._settings
        if detector.pitch_problem and not self._warned:
            self._warned = True
            _warn(f"{frame.name or 'camera'}: {detector.pitch_problem}")
        row = _row(frame, seen, self._pattern, pitch_found=not detector.pitch_problem)
        if self._json:
            options.print_json(row)
        else:
            print(_in_words(row))
        if self._overlays:
            drawn = draw_overlay(frame.image, seen, detector.camera, settings, detector.rejected)
            write_image(self._overlays / self._overlay_name(frame), drawn)

    def _overlay_name(self, frame: Frame) -> str:
        """Returns a name after the frame's, that is neither another overlay's nor an input's."""
        stem = Path(frame.name).stem or "camera"
        earlier = self._stems[stem]
        self._stems[stem] += 1
        return f"{stem}.overlay{earlier:06}.png" if earlier else f"{stem}.overlay.png"

    def _report(self, problem: object) -> None:
        self.failed = True
        options.stderr.print(f"error: {problem}")


def _warn(text: str) -> None:
    options.stderr.print(f"warning: {text}")


def _is_bag(source: str) -> bool:
    try:
        return not is_url(source) and is_bag(Path(source))
    except OSError:  # opening it as frames will say why
        return False


def _as_recorded(source: str, preset: Settings, scratch: Path, *, any_game: bool) -> Settings:
    from robosoccer_bags.replay.recorded_settings import as_recorded

    try:
        bag = Bag(Path(source))
    except UserError:  # reading its frames will say why
        return preset
    with bag:
        return as_recorded(bag, preset, scratch, any_game=any_game)


def _frames(source: str, topic: str | None, settings: Settings, log: SourceLog) -> _Frames:
    if _is_bag(source):
        from robosoccer_bags.frames import frames
        from robosoccer_bags.replay.stages import camera_topic

        with Bag(Path(source)) as bag:
            yield from frames(bag, camera_topic(bag, topic, options.stderr.print), log)
    else:
        if topic:
            log.warn(f"--topic is for bags, and {without_password(source)} is none")
        with open_source(settings.camera.model_copy(update={"source": source}), log) as opened:
            yield from iter(opened.read, None)


def _row(
    frame: Frame, seen: Detections, pattern: PlatePattern, *, pitch_found: bool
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
            "marker": pattern.marker(robot.id),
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
        "stamp": round(frame.stamp, 6),
        "pitch_found": pitch_found,
        "ball": place(seen.ball) if seen.ball else None,
        "robots": robots,
    }


def _in_words(row: dict[str, Any]) -> str:
    def at(thing: dict[str, Any]) -> str:
        return "({:+.2f}, {:+.2f}) m".format(*thing["pitch_m"])

    parts = [f"ball {at(row['ball'])}" if row["ball"] else "no ball"]
    for robot in row["robots"]:
        parts.append("{team}_{number} {at} {heading_deg:.0f} deg".format(at=at(robot), **robot))
    name = row["frame"].encode(errors="replace").decode()
    return f"{name} #{row['number']}: {'; '.join(parts)}"
