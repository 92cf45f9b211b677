"""`robosoccer scenario`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_cli.commands.options import stderr
from robosoccer_core.errors import UserError

if TYPE_CHECKING:
    from robosoccer_core.scenario import Scenario


def scenario(
    paths: Annotated[
        list[Path] | None, typer.Argument(help="Files or folders.", metavar="FILE...")
    ] = None,
    built_in: Annotated[
        bool, typer.Option("--built-in", help="Play the default brain's scenarios.")
    ] = False,
    home: options.Home = None,
    away: options.Away = None,
    seed: options.Seed = None,
    repeat: Annotated[
        int, typer.Option(help="Play each with this many seeds.", metavar="N", min=1, max=1000)
    ] = 1,
    plot: options.Plot = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Play one in real time, in the console.")
    ] = False,
    as_json: options.Json = False,
) -> None:
    """Check that what a scenario asks for holds. Exits with 1 if it does not."""
    from robosoccer_core.resources import share_directory
    from robosoccer_core.scenario import load_scenario
    from robosoccer_eval.scenarios import ScenarioChecker, run_scenario, scenario_files
    from robosoccer_eval.workers import in_workers
    from robosoccer_planner.loading.checking import check_brains

    paths = [*(paths or ()), *([share_directory() / "config" / "scenarios"] if built_in else ())]
    if not paths:
        raise UserError("name a scenario's file or folder, or give --built-in")
    files = [file for path in paths for file in scenario_files(path)]
    scenarios = [load_scenario(file, home, away) for file in files]
    for each in scenarios:
        ScenarioChecker(each)  # so that a mistake in the last file shows before the first is played
    if watch:
        if len(scenarios) > 1 or plot or as_json or repeat > 1:
            raise UserError("--watch shows one file; leave out others, --plot, --repeat and --json")
        return _watch(scenarios[0], seed)

    teams = [each.settings.teams for each in scenarios]
    check_brains(brain for each in teams for brain in (each.home, each.away))
    folder = options.plot_folder(plot)
    runs = []
    for each, name in zip(scenarios, _distinct_names(files), strict=True):
        first = each.settings.simulator.seed if seed is None else seed
        for number in ((first + step) % 2**31 for step in range(repeat)):
            runs.append((each, number, folder and folder / f"{name}_seed_{number}.png"))
    results = []
    with in_workers(run_scenario, runs) as verdicts:
        for (each, number, _), verdict in zip(runs, verdicts, strict=True):
            results.append({"file": str(each.file.path), "seed": number} | verdict._asdict())
            (stderr.print if as_json else print)(f"{each.file.path}, seed {number}: {verdict}")
    failed = sum(not result["passed"] for result in results)
    if as_json:
        options.print_json({"passed": len(runs) - failed, "failed": failed, "scenarios": results})
    else:
        print(f"{len(runs) - failed} passed, {failed} failed")
    raise typer.Exit(1 if failed else 0)


def _distinct_names(files: list[Path]) -> list[str]:
    stems = [file.stem for file in files]
    return [stem if stems.count(stem) == 1 else f"{stem}_{n}" for n, stem in enumerate(stems, 1)]


def _watch(scenario: "Scenario", seed: int | None) -> None:
    from robosoccer_bringup.graph import match_graph
    from robosoccer_cli.commands.match import play

    settings = scenario.settings.changed(options.given({"simulator.seed": seed}))
    graph = match_graph(settings, console=True, scenario=scenario.file.path)
    stderr.print("Everything waits in its place until you press Start, or run `robosoccer start`.")
    play(graph, duration=None, ends_at_full_time=False)
