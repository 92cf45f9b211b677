"""`robosoccer flash`."""

import shutil
from pathlib import Path
from typing import Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_core.errors import UserError, explaining_os_errors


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
    from robosoccer_cli.setup.devices import serial_ports
    from robosoccer_comms.protocols import load_protocol
    from robosoccer_core.settings import load_settings

    settings = load_settings(None, config)
    name = str(chosen_robot(settings, robot))
    entry = settings.robots[name]
    board = load_protocol(entry.protocol).board
    kicker_board = board.kicker_board(entry)
    if rcx:
        if kicker_board is None:
            raise UserError(
                f"{name} has no RCX; only an NXT with nxt.kicker rcx and layout football has"
            )
        board = kicker_board

    program, size = board.build(entry)
    kept = _copy(program, output.expanduser() / name) if output else program
    print(f"Built {kept} ({size})", flush=True)
    if build_only:
        return
    if not (port := port or board.upload_port):  # never guessed: an upload erases what is there
        found = ", ".join(serial_ports()) or "none"
        raise UserError(f"plug the {board.name} in by USB and give its --port (found: {found})")
    board.upload(program, port)
    print(f"Uploaded to {name}{': its RCX' if rcx else ''}.")
    if kicker_board and not rcx:
        print("Add --rcx to upload its kicker's program too.")


def _copy(program: Path, folder: Path) -> Path:
    """Copies a program into the robot's own folder, since an NXT's must keep its name."""
    with explaining_os_errors(f"cannot write to {folder}", "change --output"):
        folder.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copyfile(program, folder / program.name))
