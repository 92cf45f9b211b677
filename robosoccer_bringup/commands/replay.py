"""`robosoccer replay`."""

import json
import time
from pathlib import Path
from typing import Annotated

import typer

from robosoccer_bringup.commands import options
from robosoccer_bringup.commands.options import stderr

app = options.new_app()

_WATCH_PERIOD = 0.05  # s


@app.command()
def replay(
    source: Annotated[Path, typer.Argument(help="A video or a folder of frames.")],
    game: options.Game = None,
    config: options.Config = None,
    home: options.Home = None,
    away: options.Away = None,
    headless: options.Headless = False,
    as_json: options.Json = False,
) -> None:
    """Run a recording through the ROS graph. No port is opened, so no robot moves."""
    from robosoccer_bringup.choices import chosen_settings
    from robosoccer_bringup.graph import replay_graph, replay_summary
    from robosoccer_bringup.runner import Runner

    flags = options.given({"teams.home": home, "teams.away": away})
    graph = replay_graph(chosen_settings(game, config, changes=flags), source, console=not headless)
    with Runner(graph, stderr.print) as runner:
        while runner.watch():
            time.sleep(_WATCH_PERIOD)
        file = replay_summary(graph)
        summary = json.loads(file.read_text()) if file.exists() else None
    if runner.exit_code or summary is None:
        raise typer.Exit(runner.exit_code or 130)
    if as_json:
        options.print_json(summary)
    else:
        print("\n".join(f"{name.replace('_', ' ')}: {value}" for name, value in summary.items()))
