"""`robosoccer flash`."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_core.errors import UserError

if TYPE_CHECKING:
    from robosoccer_core.settings.robots import RobotSettings

app = options.new_app()


@app.command()
def flash(
    robot: Annotated[str | None, typer.Argument(help="Such as blue_0.")] = None,
    config: options.Config = None,
    port: Annotated[
        str | None,
        typer.Option(
            help="Where the robot's cable is, not its radio. LEGO bricks default to usb.",
            metavar="DEV",
        ),
    ] = None,
    rcx: Annotated[bool, typer.Option("--rcx", help="The RCX that kicks for an NXT.")] = False,
    build_only: Annotated[bool, typer.Option("--build-only", help="Do not upload.")] = False,
    output: Annotated[
        Path | None, typer.Option(help="Copy the built program into here.", metavar="DIR")
    ] = None,
) -> None:
    """Build a robot's firmware from its settings, and upload it."""
    from robosoccer_cli.setup.choosing import chosen_robot
    from robosoccer_comms.firmware import upload
    from robosoccer_core.settings import load_settings

    settings = load_settings(None, config)
    name = str(chosen_robot(settings, robot))
    entry = settings.robots[name]
    has_rcx = entry.protocol == "nxt" and entry.nxt.has_rcx
    if rcx and not has_rcx:
        raise UserError(
            f"{name} has no RCX; only an NXT with nxt.kicker rcx and layout football has"
        )

    program, size = _build(entry, rcx)
    kept = _copy(program, output.expanduser() / name) if output else program
    print(f"Built {kept} ({size})", flush=True)
    if build_only:
        return
    if entry.protocol == "nxt":
        (upload.upload_to_rcx if rcx else upload.upload_to_nxt)(program, port or upload.USB)
    else:
        upload.upload_to_uno(program, port or _ask_for_port())
    print(f"Uploaded to {name}{': its RCX' if rcx else ''}.")
    if has_rcx and not rcx:
        print("Add --rcx to upload its kicker's program too.")


def _build(robot: "RobotSettings", rcx: bool) -> tuple[Path, str]:
    from robosoccer_comms.firmware import arduino, lego

    if robot.protocol == "nxt":
        program = lego.build_rcx(robot) if rcx else lego.build_rxe(robot)
        return program, f"{program.stat().st_size} bytes"
    image = arduino.build_image(robot)
    flash, ram = image.flash / arduino.FLASH_BYTES, image.ram / arduino.RAM_BYTES
    return image.hex, f"{flash:.0%} of flash, {ram:.0%} of RAM"


def _copy(program: Path, folder: Path) -> Path:
    """Each robot has a folder, because an NXT's program has to keep its name."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copyfile(program, folder / program.name))
    except OSError as error:
        raise UserError(f"cannot write to {folder}: {error.strerror}; change --output") from None


def _ask_for_port() -> str:
    """Never guessed, since an upload erases whichever Arduino is there."""
    from robosoccer_cli.setup.devices import serial_ports

    found = ", ".join(serial_ports()) or "none"
    raise UserError(f"plug the Uno in by USB and give its --port (found: {found})")
