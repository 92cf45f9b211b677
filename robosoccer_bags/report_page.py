"""A report as one HTML page, with no script and nothing to load."""

import math
from collections import Counter
from collections.abc import Mapping
from html import escape
from statistics import fmean

from robosoccer_bags.report import CELL, Report
from robosoccer_core.identity import Team
from robosoccer_core.pitch import goal_outline, markings, outline
from robosoccer_core.settings.game import Pitch

_COLOURS = {"blue": "#4aa3ff", "yellow": "#ffd23c", "ball": "#ff5b3d"}
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; background: #0d1117; color: #e6edf3; margin: auto;
  max-width: 62em; padding: 1em; }
h1 { font-size: 2.4em; margin: 0; } h2 { margin: 1.5em 0 .3em; } p { margin: .3em 0; }
small, figcaption { color: #9aa7b4; } td, th { padding: .1em 1.5em .1em 0; text-align: left; }
.blue { color: #4aa3ff; } .yellow { color: #ffd23c; } svg { width: 100%; display: block; }
.figures { display: grid; gap: 1em; grid-template-columns: repeat(auto-fit, minmax(16em, 1fr)); }
figure { margin: 0; } text { fill: #9aa7b4; font-size: 12px; }
.bar { display: flex; color: #0d1117; font-weight: bold; white-space: nowrap; overflow: hidden; }
.bar div { padding: .3em .6em; }
"""
_NOTHING = "<p><small>The bag has none.</small></p>"


def report_page(report: Report, title: str) -> str:
    game, teams = report.game, report.settings.teams
    score = f"{game.blue_score} : {game.yellow_score}" if game else "against"
    brains = f"{teams.colour} played {teams.home}, and {teams.colour.opponent} played {teams.away}"
    return f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{escape(title)}</title><style>{_STYLE}</style>
<h1><span class="blue">Blue</span> {score} <span class="yellow">Yellow</span></h1>
<p><small>{escape(f"{title}: {report.settings.game}, {_clock(report.duration)}; {brains}")}</small>
<h2>Goals</h2>{_goals(report)}
<h2>Possession</h2>{_possession(report.possession)}
<h2>Heat maps</h2>{_heat_maps(report)}
<h2>Latency</h2>{_latency(report)}
<h2>Link loss</h2>{_loss(report)}
</html>
"""


def _clock(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(int(seconds), 60))


def _goals(report: Report) -> str:
    rows = "".join(
        f'<tr><td>{_clock(game.clock)}<td class="{team}">{team}'
        f"<td>{game.blue_score} : {game.yellow_score}<td>{position:.1f} s"
        for position, team, game in report.goals
    )
    head = "<tr><th>Clock<th>For<th>Score<th>Place in the bag"
    return f"<table>{head}{rows}</table>" if rows else _NOTHING


def _possession(frames: Counter[Team]) -> str:
    if not frames:
        return _NOTHING
    shares = "".join(
        f'<div style="flex: {frames[team]}; background: {_COLOURS[team]}">'
        f"{frames[team] / frames.total():.0%}</div>"
        for team in Team
    )
    return f'<div class="bar">{shares}</div><p><small>Open play, by who last held the ball.</small>'


def _heat_maps(report: Report) -> str:
    maps = "".join(
        f"<figure>{_heat_map(report.heat[name], colour, report.settings.pitch)}"
        f"<figcaption>{name}</figcaption></figure>"
        for name, colour in _COLOURS.items()
    )
    return f'<div class="figures">{maps}</div><p><small>Blue attacks to the right.</small>'


def _heat_map(cells: Counter[tuple[int, int]], colour: str, pitch: Pitch) -> str:
    hottest = max(cells.values(), default=1)
    x, y = pitch.length / 2 + pitch.goal_depth, pitch.width / 2
    squares = "".join(
        f'<rect x="{(column - 0.5) * CELL:.2f}" y="{(-row - 0.5) * CELL:.2f}" width="{CELL}" '
        f'height="{CELL}" opacity="{math.sqrt(count / hottest):.2f}"/>'
        for (column, row), count in cells.items()
    )
    drawn = [outline(pitch), *markings(pitch), goal_outline(pitch, -1), goal_outline(pitch, 1)]
    paths = ["M" + " ".join(f"{at.x:g} {-at.y:g}" for at in line) for line in drawn]
    box = f"{-x - CELL} {-y - CELL} {2 * x + 2 * CELL} {2 * y + 2 * CELL}"
    return (
        f'<svg viewBox="{box}"><path d="{paths[0]}" fill="#14301f"/>'
        f'<g fill="{colour}">{squares}</g>'
        f'<path d="{"".join(paths)}" fill="none" stroke="#9aa7b4" stroke-width="0.015"/></svg>'
    )


def _latency(report: Report) -> str:
    if not report.slowest:
        return _NOTHING
    chart = _chart({at: 1000 * value for at, value in report.slowest.items()}, report, "ms", 900)
    median, high = map(report.latency.milliseconds, (50, 99))
    return (
        f"<p>From frame to bytes: {median} ms at the median, and {high} ms at the 99th percentile."
        f"{chart}<p><small>The slowest frame of every {report.period:.1f} s.</small>"
    )


def _loss(report: Report) -> str:
    charts = "".join(
        f"<figure>{_chart({at: 100 * lost for at, lost in series.items()}, report, '%', 300, 100)}"
        f"<figcaption>{escape(robot)}: {fmean(series.values()):.1%}</figcaption></figure>"
        for robot, series in sorted(report.loss.items())
    )
    return f'<div class="figures">{charts}</div>' if charts else _NOTHING


def _chart(
    series: Mapping[int, float], report: Report, unit: str, width: int, top: float | None = None
) -> str:
    top = top or max(1, math.ceil(max(series.values())))
    left, height = 50, 100
    across = (width - left) * report.period / max(report.duration, report.period)
    points = " ".join(
        f"{left + index * across:.1f},{10 + height * (1 - value / top):.1f}"
        for index, value in sorted(series.items())
    )
    return (
        f'<svg viewBox="0 0 {width} {height + 30}"><text y="14">{top:g} {unit}</text>'
        f'<text y="{height + 12}">0</text><text x="{width}" y="{height + 26}" text-anchor="end">'
        f"{_clock(report.duration)}</text>"
        f'<path d="M{left} 10v{height}H{width}" fill="none" stroke="#39424d"/>'
        f'<polyline points="{points}" fill="none" stroke="#4ade80" stroke-width="1.5"/></svg>'
    )
