"""`robosoccer bench`."""

import importlib
import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from robosoccer_cli.commands import options
from robosoccer_cli.commands.options import stderr
from robosoccer_core.errors import UserError

USUAL_PARTS = ("vision", "prediction", "planner", "latency")
PARTS = (*USUAL_PARTS, "executors", "scaling", "swarm", "humanoid")
"""Each is a module of `robosoccer_eval.bench`, with a function `measure`."""


def bench(
    parts: Annotated[
        list[str] | None,
        typer.Argument(help=f"Any of {', '.join(PARTS)}.", show_default=" ".join(USUAL_PARTS)),
    ] = None,
    source: Annotated[
        Path | None, typer.Option(help="vision: a video or folder, in place of simulated frames.")
    ] = None,
    game: options.Game = None,
    seed: Annotated[
        int | None,
        typer.Option(min=0, help="prediction, swarm, humanoid: the first seed.", show_default="0"),
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Measure speed, memory and accuracy, each beside a baseline in the same run."""
    if unknown := [part for part in parts or () if part not in PARTS]:
        raise UserError(f"'{unknown[0]}' is not a part of the bench; use {', '.join(PARTS)}")
    flags = options.given({"source": source, "game": game, "seed": seed})
    results = {}
    for part in parts or USUAL_PARTS:
        stderr.print(f"Measuring {part}...")
        measure = importlib.import_module(f"robosoccer_eval.bench.{part}").measure
        taken = inspect.signature(measure).parameters
        results[part] = measure(**{name: flags[name] for name in flags if name in taken})
        if not as_json:
            print("\n".join(_lines({part: results[part]})))
    if as_json:
        options.print_json(results)


def _lines(values: dict[str, Any], indent: str = "") -> Iterator[str]:
    for name, value in values.items():
        if isinstance(value, dict):
            yield f"{indent}{name}"
            yield from _lines(value, indent + "  ")
        else:
            yield f"{indent + name:40} {f'{value:.4g}' if isinstance(value, float) else value}"
