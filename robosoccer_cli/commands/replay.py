"""`robosoccer replay`."""

from pathlib import Path
from typing import Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_cli.commands.options import stderr

_INTERRUPTED = 130


def replay(
    source: Annotated[str, typer.Argument(help="A bag, a video or a folder of frames.")],
    game: options.Game = None,
    config: options.Config = None,
    home: options.Home = None,
    away: options.Away = None,
    stage: Annotated[
        str | None,
        typer.Option(
            "--from",
            "--topic",
            help="Where in a bag to start: images, detections, world, or a topic.",
            show_default="the earliest",
        ),
    ] = None,
    start: Annotated[float, options.number("Seconds to skip.", "S", 0, options.LONGEST_RUN)] = 0.0,
    speed: Annotated[
        float | None,
        options.number("Times the recorded speed.", "TIMES", 0.01, 100, "1; headless, flat out"),
    ] = None,
    loop: Annotated[bool, typer.Option("--loop", help="Go round at the end.")] = False,
    headless: options.Headless = False,
    as_json: options.Json = False,
) -> None:
    """Run a recording through the ROS graph. No port is opened, so no robot moves."""
    from robosoccer_bags.replay.summary import describe
    from robosoccer_bags.replay.video_source import camera_is_no_recording
    from robosoccer_bringup.replay_plan import ReplayPlan
    from robosoccer_bringup.runner import run_to_end
    from robosoccer_core.paths import expand_home
    from robosoccer_vision.sources import is_camera

    if is_camera(source):
        raise camera_is_no_recording(source)
    brains = options.given({"teams.home": home, "teams.away": away})
    plan = ReplayPlan(
        expand_home(Path(source)), game, config, brains, stage, start, speed, loop, stderr.print
    )
    exit_code, summary = run_to_end(plan.graph(console=not headless), stderr.print)
    if exit_code or summary is None:
        raise typer.Exit(exit_code or _INTERRUPTED)
    if not (game or config) and summary["frames_with_robots"] < summary["frames"] / 2:
        stderr.print("Most frames show no robot. If the robots wear T plates, give --game 1v1.")
    if as_json:
        options.print_json(summary)
        return
    for difference in summary.pop("differences"):
        print(f"{difference['seconds']:7.2f} s  {describe(difference)}")
    print("\n".join(f"{name.replace('_', ' ')}: {value}" for name, value in summary.items()))
