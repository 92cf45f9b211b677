"""`robosoccer match`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from robosoccer_cli.commands import options
from robosoccer_cli.commands.options import stderr

if TYPE_CHECKING:
    from robosoccer_bringup.graph import Graph


_WATCH_PERIOD = 0.1  # s
_START_TIMEOUT = 60.0  # s


def match(
    game: options.Game = None,
    config: options.Config = None,
    home: options.Home = None,
    away: options.Away = None,
    colour: Annotated[str | None, typer.Option(help="The home team's: blue or yellow.")] = None,
    side: Annotated[str | None, typer.Option(help="The home goal: left or right.")] = None,
    sim: Annotated[
        bool | None,
        typer.Option("--sim/--hardware", help="Overrule the settings file.", show_default=False),
    ] = None,
    camera: Annotated[
        str | None,
        typer.Option(help="A camera, its URL, a video or a folder of frames.", metavar="SOURCE"),
    ] = None,
    mcu: Annotated[
        str | None, typer.Option(help="Run simulated firmware on the host, or on an emulated avr.")
    ] = None,
    record: Annotated[Path | None, typer.Option(help="Write a bag here.", metavar="DIR")] = None,
    only: Annotated[
        str | None,
        typer.Option(help="Run only these: vision, home, away, bridge, console.", metavar="A,B"),
    ] = None,
    stream: Annotated[bool, typer.Option("--stream", help="Serve the vision stream.")] = False,
    profile: Annotated[
        bool, typer.Option("--profile", help="Add each node's time and memory to the JSON.")
    ] = False,
    headless: options.Headless = False,
    duration: Annotated[
        float | None, options.number("End after this many seconds.", "S", 0, options.LONGEST_RUN)
    ] = None,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Play a match, in the simulator unless the settings name a camera and ports."""
    from robosoccer_bringup.choices import chosen_settings
    from robosoccer_bringup.graph import match_graph

    flags = {
        "teams.home": home,
        "teams.away": away,
        "teams.side": side,
        "camera.source": camera,
        "simulator.mcu": mcu,
        "simulator.seed": seed,
        "stream.enabled": stream or None,
    }
    settings = chosen_settings(game, config, sim=sim, colour=colour, changes=options.given(flags))
    graph = match_graph(settings, console=not headless, record=record, roles=only)
    if graph.domain.number:
        stderr.print(f"This match is in ROS domain {graph.domain.number}.")
    if settings.has_real_robots:
        stderr.print("The robots stand still until you press Start, or run `robosoccer start`.")
    summary = play(graph, duration, headless and duration is None, profile)
    if as_json:
        options.print_json(summary)
    else:
        print("Final score: home {home} - {away} away".format(**summary["score"]))


def play(
    graph: "Graph", duration: float | None, ends_at_full_time: bool, profile: bool = False
) -> dict[str, Any]:
    import time

    from robosoccer_bringup.runner import Runner
    from robosoccer_cli.status_line import StatusLine

    with Runner(graph, stderr.print) as runner:
        # Loaded while the nodes start.
        from robosoccer_bringup.monitor import MonitorNode
        from robosoccer_core.errors import UserError
        from robosoccer_core.game import Phase
        from robosoccer_core.ros.executor import spin_for
        from robosoccer_core.ros.process import running

        give_up_at = time.monotonic() + _START_TIMEOUT
        arguments = ["--ros-args", "-p", f"config:={graph.config}"]
        with (
            running(lambda: [MonitorNode(runner if profile else None)], arguments) as executor,
            StatusLine(stderr) as line,
        ):
            monitor = executor.get_nodes()[0]
            while runner.watch():
                spin_for(executor, _WATCH_PERIOD)
                monitor.catch_up()
                line.show(monitor.status)
                if duration is not None and monitor.seconds > duration:
                    break
                if ends_at_full_time and monitor.game.phase is Phase.FINISHED:
                    break
                if duration is not None and not monitor.seconds and time.monotonic() > give_up_at:
                    raise UserError("the match never began; see the messages above")
            summary: dict[str, Any] = monitor.summary()
            runner.stop_robots()
    if runner.exit_code:
        raise typer.Exit(runner.exit_code)
    return summary
