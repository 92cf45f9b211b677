"""`robosoccer doctor`."""

import itertools
from typing import TYPE_CHECKING, Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_core.errors import UserError

if TYPE_CHECKING:
    from robosoccer_cli.setup.check import Check

app = options.new_app()


@app.command()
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
            _print_json([Check.of_error("settings", error)], ready=False)
        raise
    origin = config or "the simulator's; give --config for a real pitch"
    first = Check("settings", Verdict.OK, f"{settings.game}, {origin}")
    checks = []
    for check in itertools.chain([first], run_checks(settings)):
        checks.append(check)
        if not as_json:
            _print(check)
    ready = all(check.verdict is not Verdict.FAILED for check in checks)
    if as_json:
        _print_json(checks, ready)
    raise typer.Exit(0 if ready else 1)


def _print(check: "Check") -> None:
    print(f"{check.verdict.value:8} {check.name}: {check.detail}", flush=True)
    if check.remedy:
        print(f"{'':8} -> {check.remedy}", flush=True)


def _print_json(checks: list["Check"], ready: bool) -> None:
    options.print_json({"ready": ready, "checks": [check._asdict() for check in checks]})
