"""Many lock-step matches between two brains, and what they add up to."""

import math
import random
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from robosoccer_core.errors import UserError
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import Team
from robosoccer_core.pitch import in_defence_area, inside_walls
from robosoccer_core.settings import Settings
from robosoccer_core.world import Ball, World
from robosoccer_eval.lockstep import LockstepMatch, MatchResult, NoiseModel, seed_brains
from robosoccer_eval.workers import in_workers
from robosoccer_sim.football_pitch import kickoff_places

_Z_95 = 1.96  # standard deviations that hold 95%
_NEVER = 7200.0  # s
_PLACEMENT_TRIES = 1000
_CLEARANCE = 0.005  # m between a placed ball and a wall or a robot


class Played(NamedTuple):
    """One finished match or trial."""

    number: int  # from 1
    result: MatchResult
    cpu_seconds: float
    ball: Vec | None = None  # where a trial began, with home attacking +x

    def __str__(self) -> str:
        home, away, seconds = self.result
        if self.ball is None:
            return f"home {home.goals} - {away.goals} away"
        verdict = "scored" if home.goals else "no goal"
        return f"from ({self.ball.x:.2f}, {self.ball.y:.2f}): {verdict}, {seconds:.1f} s"


@dataclass(frozen=True)
class Tournament:
    """Seeded matches. Each depends only on these fields and its number, not on its process."""

    settings: Settings
    seed: int = 0
    duration: float = 120.0  # s, of both halves, or of a trial
    imperfections: NoiseModel = NoiseModel()  # noqa: RUF009 (frozen)
    home_imperfections: NoiseModel | None = None
    from_anywhere: bool = False  # trials from random ball positions, in place of matches
    plots: Path | None = None  # a folder, for a picture of each match

    def run(
        self, count: int, jobs: int = 1, progress: Callable[[Played], object] = lambda _: None
    ) -> list[Played]:
        """Plays `count` matches in `jobs` processes (0 is all cores). `progress` gets each."""
        played = []
        with in_workers(self.play, [(n,) for n in range(1, count + 1)], jobs) as results:
            for each in results:
                played.append(each)
                progress(each)
        return played

    def play(self, number: int) -> Played:
        """Plays one match or trial, in this process."""
        began = time.process_time()
        generator = random.Random(f"tournament {self.seed} {number}")
        seed = generator.getrandbits(31)
        seed_brains(seed)
        settings = _alternate_sides(with_both_teams(self.settings), number)
        placement = ball = None
        if self.from_anywhere:
            rules = {"half_duration": _NEVER, "stuck_time": _NEVER, "lost_time": _NEVER}
            settings = settings.changed({"rules": rules})
            placement, ball = _random_placement(settings, number, generator)
        else:
            settings = settings.changed({"rules.half_duration": self.duration / 2})
        match = LockstepMatch(
            settings,
            seed=seed,
            imperfections=self.imperfections,
            home_imperfections=self.home_imperfections,
            placement=placement,
            time_limit=True,
        )
        # A trial ends at the first whistle, since a restart would move the ball.
        seconds, until = (self.duration, _restart_called) if self.from_anywhere else (None, None)
        if self.plots is None:
            match.run(seconds, until)
            return Played(number, match.result, time.process_time() - began, ball)

        from robosoccer_eval.match_plot import plot_match, record  # OpenCV is slow to load

        moments = record(match, seconds, until)
        played = Played(number, match.result, time.process_time() - began, ball)
        name = f"{'trial' if self.from_anywhere else 'match'}_{number:03}.png"
        plot_match(moments, match.settings, self.plots / name)
        return played


def match_summary(played: Sequence[Played]) -> dict[str, Any]:
    """Returns the home team's wins, goals and fouls, as `tournament --json` prints them."""
    results = [each.result for each in played]
    margins = [result.home.goals - result.away.goals for result in results]
    wins = sum(margin > 0 for margin in margins)
    return {
        "matches": len(played),
        "wins": wins,
        "draws": margins.count(0),
        "losses": sum(margin < 0 for margin in margins),
        "win_rate": wins / len(played),
        "win_rate_interval": wilson_interval(wins, len(played)),
        "goals_for": sum(result.home.goals for result in results),
        "goals_against": sum(result.away.goals for result in results),
        "scores": [[result.home.goals, result.away.goals] for result in results],
    } | _common_summary(played)


def trial_summary(played: Sequence[Played]) -> dict[str, Any]:
    missed = [each for each in played if not each.result.home.goals]
    scored = len(played) - len(missed)
    return {
        "trials": len(played),
        "scored": scored,
        "share": scored / len(played),
        "share_interval": wilson_interval(scored, len(played)),
        "missed": [
            {"trial": each.number, "ball": [round(value, 3) for value in each.ball or ()]}
            for each in missed
        ],
    } | _common_summary(played)


def wilson_interval(successes: int, count: int) -> tuple[float, float]:
    """Returns the 95% Wilson interval of a share, which holds even for few matches."""
    middle = successes + _Z_95**2 / 2
    reach = _Z_95 * math.sqrt(successes * (count - successes) / count + _Z_95**2 / 4)
    low, high = ((middle + side * reach) / (count + _Z_95**2) for side in (-1, 1))
    return round(abs(low), 4), round(high, 4)


def with_both_teams(settings: Settings) -> Settings:
    """Returns settings in which a team that lists no robots has copies of the other's."""
    for team in Team:
        if not settings.driven(team):
            copies = {
                str(robot._replace(team=team)): link.model_copy(
                    update={"port": f"sim:{team} {link.port}"}
                )
                for robot, link in settings.driven().items()
            }
            return settings.model_copy(update={"robots": settings.robots | copies})
    return settings


def _common_summary(played: Sequence[Played]) -> dict[str, Any]:
    results = [each.result for each in played]
    seconds = sum(result.seconds for result in results)
    return {
        "own_goals": sum(result.home.own_goals for result in results),
        "fouls": sum(result.home.fouls for result in results),
        "failures": {
            "home": sum(bool(result.home.failure) for result in results),
            "away": sum(bool(result.away.failure) for result in results),
        },
        "speedup": round(seconds / sum(each.cpu_seconds for each in played), 1),
    }


def _alternate_sides(settings: Settings, number: int) -> Settings:
    """Swaps ends, and so the kick-off, every match, and colours every second match."""
    turn, teams = number - 1, settings.teams
    if turn % 2:
        settings = settings.changed({"teams.side": "right" if teams.side == "left" else "left"})
    if turn // 2 % 2:
        robots = settings.driven().items()
        swapped = {str(robot._replace(team=robot.team.opponent)): link for robot, link in robots}
        settings = settings.changed({"teams.colour": teams.colour.opponent.value})
        settings = settings.model_copy(update={"robots": swapped})
    return settings


def _random_placement(
    settings: Settings, number: int, generator: random.Random
) -> tuple[World, Vec]:
    """Returns a kick-off line-up and a random ball: 1 in 10 in a corner, 2 in 10 at a wall."""
    pitch, room = settings.pitch, settings.ball.radius + _CLEARANCE
    end, side = pitch.length / 2 - room, pitch.width / 2 - room
    sign = 1.0 if settings.teams.side == "left" else -1.0
    robots = tuple(kickoff_places(settings, generator))
    for _ in range(_PLACEMENT_TRIES):
        x, y = generator.uniform(-end, end), generator.uniform(-side, side)
        at_end, at_side = math.copysign(end, x), math.copysign(side, y)
        ball = {3: Vec(x, at_side), 6: Vec(at_end, y), 9: Vec(at_end, at_side)}.get(
            number % 10, Vec(x, y)
        )
        ball = inside_walls(pitch, ball, room)
        in_goal_mouth = abs(ball.x) == end and abs(ball.y) < pitch.goal_width / 2
        # Touching it there is a foul, so no brain could score.
        forbidden = settings.rules.calls_fouls and in_defence_area(pitch, 1.0, ball, room)
        covered = any(
            robot.position.distance(ball * sign) < settings.chassis(robot.id).radius + room
            for robot in robots
        )
        if not (in_goal_mouth or forbidden or covered):
            return World(0.0, 0, Ball(ball * sign), robots), ball
    raise UserError("there is no room for the ball on this pitch; make it larger")


def _restart_called(match: LockstepMatch) -> bool:
    return match.game.ball_spot is not None
