"""`robosoccer doctor`."""

import itertools
from typing import Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_core.errors import UserError


def doctor(
    game: options.Game = None,
    config: options.Config = None,
    camera: Annotated[
        str | None,
        typer.Option(help="A device or a URL.", metavar="SOURCE", show_default="camera.source"),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Check the settings, camera, ports, radio, robots and tools. No robot moves.

    Exits with 0 if a match can be played, 1 if a check failed, and 2 if the settings do not load.
    """
    from robosoccer_cli.setup.check import Check, Verdict
    from robosoccer_cli.setup.doctor import run_checks
    from robosoccer_core.settings import load_settings

    try:
        settings = load_settings(game, config).changed(options.given({"camera.source": camera}))
    except UserError as error:
        if as_json:
            failed = Check.of_error("settings", error)
            options.print_json({"ready": False, "checks": [failed._asdict()]})
        raise
    origin = config or "the simulator's; give --config for a real pitch"
    first = Check("settings", Verdict.OK, f"{settings.game}, {origin}")
    checks = []
    for check in itertools.chain([first], run_checks(settings)):
        checks.append(check)
        if not as_json:
            print(check, flush=True)
    ready = all(check.verdict is not Verdict.FAILED for check in checks)
    if as_json:
        options.print_json({"ready": ready, "checks": [check._asdict() for check in checks]})
    raise typer.Exit(0 if ready else 1)
