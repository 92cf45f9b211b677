"""`robosoccer report`."""

import tempfile
from pathlib import Path
from typing import Annotated

import typer

from robosoccer_cli.commands import options
from robosoccer_core.errors import UserError


def report(
    bag: Annotated[Path, typer.Argument(help="A recorded match.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The page.", show_default="BAG.html")
    ] = None,
    game: options.Game = None,
) -> None:
    """Write one HTML page on a match: goals, possession, heat maps, latency and link loss."""
    from robosoccer_bags.reader import Bag
    from robosoccer_bags.report import analyse
    from robosoccer_bags.report_page import report_page
    from robosoccer_core.settings import load_settings
    from robosoccer_core.yaml_file import write_atomically

    if output and output.suffix.lower() not in (".html", ".htm"):
        raise UserError(f"{output} would be overwritten with a web page; end its name in .html")
    with Bag(bag) as opened, tempfile.TemporaryDirectory() as scratch:
        found = analyse(opened, opened.settings(Path(scratch)) or load_settings(game))
    if opened.damaged or opened.cut_short:
        options.stderr.print(
            f"warning: {bag} is damaged or cut short; the page is of what is sound"
        )
    whole = opened.path.resolve()
    output = output or whole.with_name(f"{whole.name}.html")
    write_atomically(output, report_page(found, whole.name))
    print(output)
