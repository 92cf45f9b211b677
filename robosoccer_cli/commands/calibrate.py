"""`robosoccer calibrate`: automatic by default, with steps by hand for when that fails."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer
from typer.core import TyperGroup

from robosoccer_cli.commands._calibrating import Session, Source, numbers, pixels, with_session
from robosoccer_cli.commands.options import Config, Game, given, new_app, stderr
from robosoccer_core.camera_model import pitch_corners
from robosoccer_core.errors import UserError, explaining_os_errors
from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_core.yaml_file import write_atomically
from robosoccer_vision.calibrated import make_detector, mask_preview
from robosoccer_vision.calibration import steps
from robosoccer_vision.calibration.camera_info import read_camera_info, write_camera_info
from robosoccer_vision.calibration.chessboard import fit_chessboard
from robosoccer_vision.calibration.file import Calibration
from robosoccer_vision.calibration.hand_colours import HandColours
from robosoccer_vision.calibration.lens import Lens
from robosoccer_vision.calibration.printing import plate_sheets
from robosoccer_vision.calibration.samples import ColourName
from robosoccer_vision.image_files import write_image
from robosoccer_vision.overlay import draw_overlay

app = new_app()

Clicks = Annotated[list[str] | None, typer.Option(help="A pixel of it.", metavar="X,Y")]
Out = Annotated[Path, typer.Option(help="Where to write.")]

_HSV = "H,S,V,H,S,V"
_BOX = "LEFT,TOP,RIGHT,BOTTOM"
_BOARD = "COLUMNSxROWS"
_SIZE = "WIDTHxHEIGHT"


class _AutomaticByDefault(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        first = args[0] if args else "-"
        is_step = first in (*self.commands, "--help") or (
            first.isalpha() and not Path(first).exists()
        )
        return super().parse_args(ctx, args if is_step else ["auto", *args])


@app.callback(cls=_AutomaticByDefault)
def calibrate() -> None:
    """Calibrate a camera. With no step, `auto` runs. Each step keeps the rest of the file."""


@app.command()
@with_session("game", "json")
def auto(session: Session, source: Source = None) -> None:
    """Find the pitch and the lens's distortion in one frame."""
    found = steps.locate_pitch(session.calibration, session.picture(source), session.settings)
    assert found.camera
    places = found.camera.to_pixels(pitch_corners(session.settings.pitch)).round(1).tolist()
    listed = " ".join(f"{x:.0f},{y:.0f}" for x, y in places)
    session.save(found, f"Found the pitch, with corners at {listed}.", corners=places)


@app.command()
@with_session("game", "json")
def corners(
    session: Session,
    at: Annotated[
        tuple[str, str, str, str],
        typer.Option(help="Clockwise from the top left.", metavar="X,Y X,Y X,Y X,Y"),
    ],
    source: Source = None,
) -> None:
    """Give the four corners of the floor."""
    size = steps.size_of(session.picture(source))
    changed = steps.set_corners(session.calibration, pixels(list(at)), size, session.settings)
    session.save(changed, "Set the corners.", corners=changed.corners)


@app.command()
@with_session("json")
def crop(
    session: Session,
    box: Annotated[str, typer.Option(help="What to keep, in pixels.", metavar=_BOX)],
    source: Source = None,
) -> None:
    """Ignore everything outside a box."""
    size = steps.size_of(session.picture(source))
    changed = steps.set_crop(session.calibration, numbers(box, _BOX), size)
    session.save(changed, "Set the crop.", crop=changed.crop)


@app.command()
@with_session("json")
def samples(
    session: Session,
    source: Source = None,
    ball: Clicks = None,
    blue: Clicks = None,
    yellow: Clicks = None,
    pink: Clicks = None,
    green: Clicks = None,
    plate: Clicks = None,
    floor: Clicks = None,
    any_hue: Annotated[bool, typer.Option("--any-hue", help="Keep implausible hues.")] = False,
) -> None:
    """Sample colours at pixels. Each flag may be repeated."""
    clicks: dict[ColourName, list[str] | None] = {
        "ball": ball,
        "blue": blue,
        "yellow": yellow,
        "pink": pink,
        "green": green,
        "plate": plate,
        "floor": floor,
    }
    if not any(clicks.values()):
        raise UserError("name a colour and a pixel of it, as in --ball 320,240")
    places = {colour: pixels(texts or []) for colour, texts in clicks.items()}
    image = session.picture(source)
    _save_colours(session, steps.add_samples(session.calibration, image, places, any_hue=any_hue))


@app.command()
@with_session("json")
def hsv(
    session: Session,
    colour: Annotated[str, typer.Argument(help="ball, blue, yellow, pink, green or plate.")],
    ends: Annotated[str, typer.Argument(help="The lowest, then the highest.", metavar=_HSV)],
) -> None:
    """Give a colour's HSV range. Hue runs from 0 to 179."""
    levels = [round(end) for end in numbers(ends, _HSV)]
    _save_colours(session, steps.set_range(session.calibration, colour.lower(), levels))


@app.command()
@with_session("json")
def table(session: Session) -> None:
    """Train a Gaussian-mixture colour table from the samples."""
    _save_colours(session, steps.train_table(session.calibration))


@app.command()
@with_session("game", "json")
def lens(
    session: Session,
    pictures: Annotated[list[str] | None, typer.Argument(help="Of a chessboard.")] = None,
    board: Annotated[str, typer.Option(help="Its inner corners.", metavar=_BOARD)] = "9x6",
    ros: Annotated[
        Path | None,
        typer.Option("--ros", "--opencv", help="Import a lens of ROS or OpenCV.", metavar="FILE"),
    ] = None,
    size: Annotated[
        str | None, typer.Option(help="Of the pictures, if that file does not say.", metavar=_SIZE)
    ] = None,
) -> None:
    """Measure the lens from pictures of a chessboard, or import it from ROS or OpenCV."""
    if bool(pictures) == bool(ros):
        raise UserError("give either pictures of a chessboard, or --ros with a camera_info file")
    facts: dict[str, Any] = {}
    if ros:
        measured = read_camera_info(ros, _size(size) if size else None)
        done = f"Imported the lens, of the {measured.model} model."
    else:
        columns, rows = map(round, numbers(board, _BOARD))
        fit = fit_chessboard(session.recorded(pictures or []), (columns, rows), session.settings)
        for name in dict.fromkeys(fit.missed):
            stderr.print(f"warning: no board found in {name}")
        measured = fit.lens
        done = f"Fitted the lens to {fit.views} boards, within {fit.error:.2f} px."
        if not fit.focal_measured:
            done += " They all lie flat, so the focal length is a guess from camera.mount_height."
        facts = {"views": fit.views, "error_px": fit.error, "focal_measured": fit.focal_measured}
    changed = steps.set_lens(session.calibration, measured)
    session.save(changed, done, lens=measured.model_dump(), model=measured.model, **facts)


@app.command("export-lens")
@with_session()
def export_lens(
    session: Session,
    out: Out = Path("camera_info.yaml"),
    name: Annotated[str, typer.Option(help="The driver's name for the camera.")] = "camera",
) -> None:
    """Write the lens as ROS camera_info YAML."""
    known = session.calibration
    measured = known.lens or (Lens.of(known.camera) if known.camera else None)
    if measured is None:
        raise UserError(f"{session.path} holds no lens; run `robosoccer calibrate lens` first")
    if out.resolve() == session.path.resolve():
        raise UserError(f"{out} is the calibration itself; choose another --out")
    write_camera_info(out, measured, name)
    print(f"Wrote {out}.")


@app.command()
@with_session("json")
def controls(
    session: Session,
    exposure: Annotated[float | None, typer.Option(help="In seconds.")] = None,
    gain: Annotated[int | None, typer.Option(help="In the driver's units.")] = None,
    white_balance: Annotated[int | None, typer.Option(help="In kelvin.")] = None,
    input: Annotated[int | None, typer.Option(help="A capture card's input.")] = None,
    standard: Annotated[str | None, typer.Option(help="pal or ntsc.")] = None,
) -> None:
    """Store camera controls, which are set whenever the camera opens."""
    flags = {
        "exposure": exposure,
        "gain": gain,
        "white_balance": white_balance,
        "input": input,
        "standard": standard,
    }
    changed = steps.set_controls(session.calibration, given(flags))
    stored = changed.controls.model_dump(exclude_defaults=True)
    listed = ", ".join(f"{name} {value}" for name, value in stored.items())
    session.save(changed, f"Controls: {listed or 'none'}.", controls=stored)


@app.command()
@with_session("json")
def forget(
    session: Session,
    name: Annotated[str, typer.Argument(help="A part, such as crop, or a colour.")],
) -> None:
    """Leave a part or a colour to the detector again."""
    session.save(steps.forget(session.calibration, name.lower()), f"Forgot {name}.")


@app.command()
@with_session()
def snapshot(session: Session, source: Source = None, out: Out = Path("snapshot.png")) -> None:
    """Save a frame, to read pixel coordinates from."""
    write_image(out, session.picture(source))
    print(f"Wrote {out}.")


@app.command()
@with_session("game")
def preview(session: Session, source: Source = None, out: Out = Path("preview.png")) -> None:
    """Draw what the detector finds, beside the masks of the colours set by hand."""
    if session.named_file and not session.path.exists():
        raise UserError(f"{session.path} does not exist; check the path")
    image, settings = session.picture(source), session.settings
    detector = make_detector(settings, calibration=session.calibration)
    seen = detector.detect(Frame(image, 0.0, 0))
    if detector.pitch_problem:
        stderr.print(f"warning: {detector.pitch_problem}")
    found = draw_overlay(image, seen, detector.camera, settings, detector.rejected)
    write_image(out, np.hstack([found, mask_preview(image, settings, session.calibration)]))
    print(f"Wrote {out}.")


@app.command()
def plates(out: Out = Path("plates"), game: Game = None, config: Config = None) -> None:
    """Write each robot's plate as an SVG sheet to print at true size."""
    sheets = plate_sheets(load_settings(game, config))
    with explaining_os_errors(f"cannot make the folder {out}", "choose another"):
        out.mkdir(parents=True, exist_ok=True)
    for robot, sheet in sheets.items():
        write_atomically(out / f"{robot}.svg", sheet)
    print(f"Wrote {len(sheets)} plates in {out}. Print them at 100%, and check the ruler.")


def _size(text: str) -> tuple[int, int]:
    width, height = map(round, numbers(text, _SIZE))
    if min(width, height) < 1:
        raise UserError(f"'{text}' is no size; give the pictures' pixels, as in --size 640x480")
    return width, height


def _save_colours(session: Session, calibration: Calibration) -> None:
    ranges = HandColours(session.settings, calibration).ranges
    counts = {name: len(kept) for name, kept in calibration.samples.items()}
    trained = calibration.table.names if calibration.table else ()
    lines = [f"{name}: HSV {','.join(map(str, ends))}" for name, ends in ranges.items()]
    lines += [f"{name}: in the table" for name in trained if name not in ranges]
    if counts:
        lines.append("Pixels sampled: " + ", ".join(f"{name} {n}" for name, n in counts.items()))
    session.save(calibration, "\n".join(lines), hsv=ranges, samples=counts, table=trained)
