"""Flags and output that several commands share."""

import json
import math
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

from robosoccer_core.errors import explaining_os_errors
from robosoccer_core.paths import expand_home

LONGEST_RUN = 1e6  # s

Game = Annotated[
    str | None, typer.Option(help="2v2, 1v1 or an installed game.", show_default="2v2")
]
Config = Annotated[Path | None, typer.Option(help="A settings file.", metavar="FILE")]
Json = Annotated[bool, typer.Option("--json", help="Print only JSON on standard output.")]
Seed = Annotated[int | None, typer.Option(help="Seeds the simulator.", min=0, max=2**31 - 1)]
Headless = Annotated[bool, typer.Option("--headless", help="Do without the web console.")]
Home = Annotated[str | None, typer.Option(help="The home team's brain.", metavar="BRAIN")]
Away = Annotated[str | None, typer.Option(help="The away team's brain.", metavar="BRAIN")]
Plot = Annotated[Path | None, typer.Option(help="Draw each as a picture here.", metavar="DIR")]

# Without markup, so that a file called [red].yaml is shown as it is spelt.
stderr = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)


def new_app() -> typer.Typer:
    return typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


def number(
    meaning: str,
    unit: str,
    least: float | None = None,
    most: float | None = None,
    default: str | bool = True,
) -> Any:
    """Returns an option for a finite number. An open range would let `nan` and `inf` through."""

    def finite(value: float | None) -> float | None:
        if value is not None and not math.isfinite(value):
            raise typer.BadParameter(f"{value} is not a finite number.")
        return value

    return typer.Option(
        help=meaning, metavar=unit, min=least, max=most, show_default=default, callback=finite
    )


def given(values: dict[str, Any]) -> dict[str, Any]:
    """Returns the values whose flags were on the command line, ready for `Settings.changed`."""
    return {name: value for name, value in values.items() if value is not None}


def print_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False), flush=True)


def plot_folder(folder: Path | None) -> Path | None:
    """Creates the folder of `--plot` before any time is spent, and returns its full path."""
    if folder is None:
        return None
    with explaining_os_errors(f"cannot make {folder}", "give --plot a folder"):
        expand_home(folder).mkdir(parents=True, exist_ok=True)
    return expand_home(folder).absolute()  # a brain may change the working folder
