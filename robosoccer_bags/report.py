"""What happened in a recorded match, as figures. Memory grows only with its length in seconds."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from robosoccer_bags.decoding import NANOSECONDS, goals, name_in, values
from robosoccer_bags.reader import Bag
from robosoccer_core.errors import UserError
from robosoccer_core.frame_stats import Histogram
from robosoccer_core.game import GameState, Phase
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team
from robosoccer_core.ros import topics
from robosoccer_core.settings import Settings
from robosoccer_core.world import World

CELL = 0.1  # m, of the heat maps
_CHART_POINTS = 300
_MIN_PERIOD = 0.5  # s between the points of a chart


@dataclass
class Report:
    settings: Settings
    duration: float
    period: float  # s between the points of the series below
    goals: list[tuple[float, Team, GameState]]  # s into the bag, who scored, and the score then
    game: GameState | None = None  # the last
    possession: Counter[Team] = field(default_factory=Counter)  # frames since each last held it
    heat: dict[str, Counter[tuple[int, int]]] = field(default_factory=lambda: defaultdict(Counter))
    latency: Histogram = field(default_factory=Histogram)
    slowest: dict[int, float] = field(default_factory=dict)  # s, by period
    loss: dict[str, dict[int, float]] = field(default_factory=lambda: defaultdict(dict))


def analyse(bag: Bag, settings: Settings) -> Report:
    if not name_in(bag, topics.WORLD):
        raise UserError(f"{bag.path} has no world topic; record a match with --record")
    duration = (bag.end_ns - bag.start_ns) / NANOSECONDS
    report = Report(settings, duration, max(_MIN_PERIOD, duration / _CHART_POINTS), [*goals(bag)])
    _analyse_play(bag, report)
    for position, sent in values(bag, topics.COMMANDS_SENT):
        if math.isfinite(sent.latency):
            report.latency.add(sent.latency)
            _keep_max(report.slowest, int(position / report.period), sent.latency)
    for position, statuses in values(bag, topics.ROBOT_STATUS):
        for status in statuses.robots:
            series = report.loss.get(str(status.id))
            if status.connected or series:  # the wait for its first answer is no loss
                lost = status.loss if status.connected else 1.0
                _keep_max(report.loss[str(status.id)], int(position / report.period), lost)
    return report


def _analyse_play(bag: Bag, report: Report) -> None:
    rulings = values(bag, topics.GAME_STATE)
    coming = next(rulings, None)
    owner: Team | None = None
    for position, world in values(bag, topics.WORLD):
        while coming and coming[0] <= position:
            report.game, coming = coming[1].game, next(rulings, None)
        game = report.game or GameState(Phase.PLAY)
        if game.phase is not Phase.PLAY:
            owner = None
            continue
        if world.ball and world.ball.holder:
            owner = world.ball.holder.team
        if owner:
            report.possession[owner] += 1
        _add_to_heat_maps(report, world, game.attack_direction(Team.BLUE))
    for _, ruling in (*filter(None, [coming]), *rulings):
        report.game = ruling.game


def _add_to_heat_maps(report: Report, world: World, sign: float) -> None:
    """Counts each position, with the pitch turned so that blue attacks to the right."""
    places: list[tuple[str, Vec]] = [(str(robot.id.team), robot.position) for robot in world.robots]
    if world.ball:
        places.append(("ball", world.ball.position))
    for name, place in places:
        if place.length < report.settings.pitch.length:
            report.heat[name][round(sign * place.x / CELL), round(sign * place.y / CELL)] += 1


def _keep_max(series: dict[int, float], index: int, value: float) -> None:
    series[index] = max(series.get(index, 0.0), value)
