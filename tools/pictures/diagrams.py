"""Diagrams of the code's own tables, as Graphviz source."""

import hashlib
import importlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from html import escape
from itertools import pairwise
from subprocess import PIPE, run
from textwrap import wrap
from typing import Any

from importlinter.api import read_configuration

from robosoccer_humanoid.cognition import body_states
from robosoccer_planner.brains.goals import tables as goal_tables
from robosoccer_swarm import states as swarm_states
from tools.pictures import ROOT

SHADED = 'fillcolor="#d9ecff"'
_STYLE = """
graph [bgcolor=white fontname=Helvetica pad=0.15 nodesep=0.25 ranksep=0.3]
node [shape=box style="rounded,filled" fillcolor="#f4f4f4" color="#777777" fontname=Helvetica]
node [fontsize=13] edge [color="#777777" fontname=Helvetica fontsize=11 arrowsize=0.7]
"""


def digraph(lines: Iterable[str]) -> str:
    return "\n".join(["digraph {", _STYLE, *lines, "}"])


def digest(source: str) -> str:
    """Returns the comment by which a test without Graphviz tells that a diagram is current."""
    return f"<!-- source {hashlib.sha256(source.encode()).hexdigest()[:16]} -->"


def laid_out(describe: Callable[[], str]) -> bytes:
    source = describe()
    svg = run(["dot", "-Tsvg"], input=source, stdout=PIPE, text=True, check=True).stdout
    svg = re.sub(r"<!--.*?-->\n|<title>.*?</title>\n", "", svg[svg.index("<svg") :])
    return f"{svg}{digest(source)}\n".encode()


def layers() -> str:
    """The layers that import-linter enforces, with the first sentence of each package."""
    contracts = read_configuration(str(ROOT / "pyproject.toml"))["contracts_options"]
    rows = next(each["layers"] for each in contracts if each["type"] == "layers")
    lines = []
    for number, row in enumerate(rows):
        packages = row.split(" | ")
        cells = "".join(_package_cell(name, len(packages)) for name in packages)
        table = f'<table border="0" cellspacing="3" cellpadding="5"><tr>{cells}</tr></table>'
        lines.append(f'row{number} [shape=plain style="" label=<{table}>]')
    order = " -> ".join(f"row{number}" for number in range(len(rows)))
    return digraph(["ranksep=0.02", *lines, f"{order} [style=invis]"])


def _package_cell(name: str, in_row: int) -> str:
    summary = re.split(r"\.\s", f"{importlib.import_module(name).__doc__} ")[0].replace("`", "")
    text = "<br/>".join(map(escape, wrap(summary, 110 // in_row)))
    size = f'width="{800 // in_row - 3}"'
    return (
        f'<td {size} bgcolor="#d9ecff"><b>{name}</b><br/><font point-size="11">{text}</font></td>'
    )


def _transitions(table: Mapping[Any, Mapping[Any, Any]], name: Callable[[Any], str]) -> list[str]:
    events = defaultdict(list)
    for state, exits in table.items():
        for event, following in exits.items():
            events[name(state), name(following)].append(name(event))
    arrows = [
        '"{}" -> "{}" [label=" {}"]'.format(*ends, "\\n ".join(causes))
        for ends, causes in events.items()
    ]
    return [*(f'"{name(state)}"' for state in table), *arrows]


def swarm() -> str:
    def name(member: Any) -> str:
        return member.name.lower().replace("_", " ")

    free = sorted(f'"{name(state)}" [{SHADED}]' for state in swarm_states.FREE)
    return digraph([*_transitions(swarm_states.TRANSITIONS, name), *free])


def humanoid() -> str:
    return digraph(_transitions(body_states.PLAYER, lambda each: getattr(each, "__name__", each)))


def goals() -> str:
    """Each goal of the `goals` brain, and its actions in the order in which they are tried."""
    tables = [each for each in vars(goal_tables).values() if isinstance(each, goal_tables.Goal)]
    lines = ["nodesep=0.12 ranksep=0.15"]
    for goal in [goal_tables.get_ball(goal_tables.GrabTimer()), *tables]:
        rows = [f"{goal.name}_{action.name}" for action in goal.actions]
        lines += [f"{goal.name} [{SHADED}]", f"{goal.name} -> {rows[0]}"]
        lines += [f'{first} -> {second} [label=" else"]' for first, second in pairwise(rows)]
        for row, action in zip(rows, goal.actions, strict=True):
            needs = [f"if {each.name}" for each in action.preconditions]
            details = "<br/>".join([*needs, f"for {action.delay} s"])
            lines.append(
                f'{row} [label=<{action.name}<br/><font point-size="11">{details}</font>>]'
            )
    return digraph(lines)


DIAGRAMS = {
    "layers.svg": layers,
    "swarm-states.svg": swarm,
    "humanoid-states.svg": humanoid,
    "goals.svg": goals,
}
