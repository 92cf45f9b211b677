"""`robosoccer humanoid match`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from robosoccer_cli.commands import options
from robosoccer_cli.commands.options import stderr
from robosoccer_core.errors import UserError

if TYPE_CHECKING:
    from robosoccer_bringup.graph import Graph

_HALF = 600.0  # s
_INTERRUPTED = 130  # the exit code after Ctrl-C

Record = Annotated[Path | None, typer.Option(help="Write a bag here.", metavar="DIR")]


def play_on_graph(graph: "Graph") -> dict[str, Any]:
    """Runs the graph and returns its summary, or exits if it failed or never began."""
    from robosoccer_bringup.runner import run_to_end

    code, summary = run_to_end(graph, stderr.print)
    if code or summary is None:
        raise typer.Exit(code or _INTERRUPTED)
    return summary


def match(
    config: options.Config = None,
    fast: Annotated[
        bool, typer.Option("--fast", help="In lock-step, flat out, with no ROS and no console.")
    ] = False,
    game_controller: Annotated[
        bool, typer.Option("--game-controller", help="Obey an SPL GameController.")
    ] = False,
    record: Record = None,
    headless: options.Headless = False,
    duration: Annotated[
        float, options.number("End after this many simulated seconds.", "S", 0, options.LONGEST_RUN)
    ] = _HALF,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Play five a side in the kinematic simulation."""
    from robosoccer_bringup import humanoid_match
    from robosoccer_bringup.choices import chosen_settings
    from robosoccer_cli.status_line import StatusLine

    flags = {"simulator.seed": seed, "humanoid.game_controller.enabled": game_controller or None}
    settings = chosen_settings(None, config, changes=options.given(flags))
    if fast and (record or settings.humanoid.game_controller.enabled):
        needy = "--record" if record else "the GameController"
        raise UserError(f"{needy} needs the ROS graph and real time; leave out --fast")
    if fast:
        with StatusLine(stderr) as line:
            summary = humanoid_match.play_fast(settings, duration, line.show)
    else:
        graph = humanoid_match.humanoid_graph(
            settings, console=not headless, record=record, duration=duration
        )
        summary = play_on_graph(graph)
    if as_json:
        options.print_json(summary)
        return
    print("Final score: home {home} - {away} away".format(**summary["score"]))
    if (error := summary["localisation_error_m"])["p50"] is not None:
        print("Localisation error: {p50} m at the median, {p95} m at 95%".format(**error))
