"""`robosoccer init`."""

import os
import shlex
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_core.errors import UserError
from robosoccer_core.urls import without_password


def init(
    file: Annotated[Path, typer.Argument(help="The file to write.")] = Path("pitch.yaml"),
    game: options.Game = None,
    colour: Annotated[str, typer.Option(help="Your plates: blue or yellow.")] = "blue",
    protocol: Annotated[str, typer.Option(help="rf, rf-2016, lines, nxt or a plug-in.")] = "rf",
    robots: Annotated[
        int | None,
        typer.Option(help="How many you have.", min=1, max=5, show_default="a full team"),
    ] = None,
    chassis: Annotated[
        str, typer.Option(help="two_wheel, three_wheel, four_wheel or a plug-in.")
    ] = "three_wheel",
    camera: Annotated[
        str | None,
        typer.Option(help="The camera, or its URL.", metavar="DEV", show_default="the first found"),
    ] = None,
    port: Annotated[
        list[str] | None,
        typer.Option(
            help="The radio. Give it once for each robot if they do not share one.",
            metavar="DEV",
            show_default="the first found",
        ),
    ] = None,
) -> None:
    """Write a commented settings file for a real pitch."""
    from robosoccer_cli.setup import devices
    from robosoccer_cli.setup.template import for_real_pitch, settings_text
    from robosoccer_comms.protocols import load_protocol
    from robosoccer_core.settings import load_settings

    preset = load_settings(game).changed({"teams.colour": colour})
    link = load_protocol(protocol)
    bluetooth = link.board.bluetooth
    cameras = devices.cameras()
    found = devices.bluetooth_ports() if bluetooth else devices.serial_ports()
    count = robots or max(len(port or ()), preset.rules.team_size)
    ports = _ports(port or [], found, count, link.addressed, bluetooth)
    source = camera or [*cameras, "/dev/video0"][0]
    settings = for_real_pitch(preset, source, ports, protocol, chassis).with_absolute_paths(Path())
    text = settings_text(settings, {"source": cameras, "port": found})
    has_password = any(without_password(each) != each for each in (source, *ports))
    _create(file.expanduser(), text, private=has_password)

    print(f"Wrote {file}.")
    print(f"  camera: {_described(settings.camera.source, bool(camera), cameras)}")
    for name, robot in settings.robots.items():
        print(f"  {name}: {_described(robot.port, bool(port), found)}")
    config = shlex.quote(str(file))
    print(f"Put your measurements in it, then run `robosoccer doctor --config {config}`.")


def _ports(
    given: list[str], found: list[str], count: int, shared: bool, bluetooth: bool
) -> list[str]:
    """Returns a port for each robot."""
    if len(given) == 1 and shared:
        return given * count
    if given:
        if len(set(given)) != count or len(given) != count:
            raise UserError(f"give {count} different --port, one for each robot, or set --robots")
        return given
    stem = "/dev/rfcomm" if bluetooth else "/dev/ttyACM"
    taken = {str(Path(port).resolve()) for port in found}
    guesses = [f"{stem}{number}" for number in range(count + len(found))]
    ports = found + [guess for guess in guesses if guess not in taken]
    return ports[:1] * count if shared else ports[:count]


def _described(device: str, given: bool, found: list[str]) -> str:
    if given:
        return without_password(device)
    if device not in found:
        return f"{device} (a guess, since none was found)"
    return device + (" (the others that were found are in comments)" if len(found) > 1 else "")


def _create(file: Path, text: str, private: bool) -> None:
    opener = partial(os.open, mode=0o600 if private else 0o666)
    try:
        with open(file, "x", encoding="utf-8", opener=opener) as stream, ExitStack() as undo:
            undo.callback(file.unlink)
            stream.write(text)
            stream.flush()
            undo.pop_all()
    except FileExistsError:
        raise UserError(f"{file} already exists; edit it, or name another file") from None
    except OSError as error:
        raise UserError(f"cannot write {file}: {error.strerror}; choose another place") from None
