"""`robosoccer humanoid solo`, `see` and `colours`."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from robosoccer_cli.commands import options
from robosoccer_cli.commands._humanoid_match import Record, play_on_graph
from robosoccer_cli.commands.options import stderr
from robosoccer_core.errors import UserError

if TYPE_CHECKING:
    from robosoccer_core.settings import Settings
    from robosoccer_vision.calibration.colour_table import ColourTable

_Colours = Annotated[Path | None, typer.Option(help="A colour table.", metavar="FILE")]


def solo(
    starts: Annotated[
        int | None, typer.Option(help="Play this many flat out, with no ROS.", metavar="N", min=1)
    ] = None,
    duration: Annotated[
        float,
        options.number("Give a start up after this many seconds.", "S", 0, options.LONGEST_RUN),
    ] = 180.0,
    record: Record = None,
    colours: _Colours = None,
    config: options.Config = None,
    headless: options.Headless = False,
    seed: options.Seed = None,
    as_json: options.Json = False,
) -> None:
    """Find the ball and score in MuJoCo, from rendered cameras and odometry."""
    from robosoccer_bringup import humanoid_match
    from robosoccer_bringup.choices import chosen_settings
    from robosoccer_humanoid.vision.colours import read_table

    settings = chosen_settings(None, config, changes=options.given({"simulator.seed": seed}))
    if starts and record:
        raise UserError("--record needs the ROS graph, which plays one start; leave out --starts")
    table = read_table(colours)
    if starts:
        results = list(_in_lockstep(settings, table, starts, duration))
    else:
        graph = humanoid_match.solo_graph(
            settings, console=not headless, duration=duration, record=record, colours=colours
        )
        results = [play_on_graph(graph)]
    goals = sum(result["outcome"] == "goal" for result in results)
    if as_json:
        options.print_json({"goals": goals, "starts": results})
        return
    for result in results:
        line = "Seed {seed}: {outcome} after {seconds} s; kicks {kicks}, falls {falls}"
        print(line.format(**result))
    print(f"Scored in {goals} of {len(results)}.")


def _in_lockstep(
    settings: "Settings", table: "ColourTable", starts: int, duration: float
) -> Iterator[dict[str, Any]]:
    """Yields each start's summary. Ctrl-C ends it early, with the starts that were finished."""
    from robosoccer_cli.status_line import StatusLine
    from robosoccer_humanoid.solo.lockstep import LockstepSolo

    def status() -> str:
        return f"start {number + 1} of {starts}: {game.world.time:.0f} s"

    with suppress(KeyboardInterrupt), StatusLine(stderr) as line:
        for number in range(starts):
            game = LockstepSolo(settings.humanoid, settings.simulator.seed + number, table)
            yield game.play(duration, lambda: line.show(status))


def see(
    bag: Annotated[Path, typer.Argument(help="A bag with both cameras' pictures and poses.")],
    player: Annotated[str, typer.Option(help="Whose cameras.", metavar="NAME")] = "blue_2",
    colours: _Colours = None,
    plot: options.Plot = None,
    as_json: options.Json = False,
) -> None:
    """Run vision again on a bag, and print a line for each pair of pictures."""
    from robosoccer_bags.head_cameras import recorded_shots
    from robosoccer_bags.reader import Bag
    from robosoccer_humanoid.vision.colours import read_table
    from robosoccer_humanoid.vision.overlay import save_sheet
    from robosoccer_humanoid.vision.pipeline import perceive

    table, number = read_table(colours), -1
    with Bag(bag.expanduser()) as recording:
        folder = options.plot_folder(plot)
        for number, (stamp, shots) in enumerate(recorded_shots(recording, player)):
            seen = perceive(shots, table)
            percepts = seen.percepts._asdict()
            if folder:
                save_sheet(folder / f"{number:05}.png", shots, seen)
            if as_json:
                options.print_json({"pair": number, "stamp": stamp} | percepts)
            else:
                print(f"{number:5}  {_in_words(percepts)}")
    if number < 0:
        raise UserError(f"{bag} has no two pictures and poses with one stamp; record for longer")


def _in_words(percepts: dict[str, Any]) -> str:
    places = [
        "{} at {:.2f}, {:.2f}".format(name, *percepts[name])
        for name in ("ball", "spot")
        if percepts[name]
    ]
    counts = [f"{name} {len(percepts[name])}" for name in ("posts", "lines", "corners", "robots")]
    return "  ".join(counts + places)


def colours(
    file: Annotated[Path, typer.Argument(help="A new file for the table.")],
    seed: options.Seed = None,
) -> None:
    """Train the seven-colour table on rendered pictures."""
    from robosoccer_humanoid.solo.training import train
    from robosoccer_humanoid.vision.colours import write_table

    if file.exists() or not file.parent.is_dir():
        raise UserError(f"cannot make {file}; name a new file in a folder that exists")
    write_table(file, train(seed or 0))
    print(f"Wrote {file}. Use it with --colours.")
