"""The humanoids' localisation and team play, in the kinematic simulation."""

import math
import statistics
from random import Random
from typing import Any, NamedTuple

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.identity import Team
from robosoccer_humanoid.kinematic.carpet import seen_by
from robosoccer_humanoid.kinematic.match import Match
from robosoccer_humanoid.kinematic.scorecard import Scorecard
from robosoccer_humanoid.kinematic.world import SHIRTS, Conditions
from robosoccer_humanoid.mind import field, places
from robosoccer_humanoid.mind.interface import GOALIE, Pose, Posture, Stage
from robosoccer_humanoid.mind.situation import Tactics

_KEEPER, _PLAYER = (Team.BLUE, GOALIE), (Team.BLUE, 2)
_PATIENCE = 90.0  # s
_IN_TIME = 10.0  # s


class _Recovery(NamedTuple):
    """Seconds from the move; infinite for what never happened."""

    sighted: float
    recovered: float


def measure(
    matches: int = 2, trials: int = 30, contests: int = 24, seed: int = 0
) -> dict[str, Any]:
    return {
        "five_a_side": five_a_side(matches, 300.0, seed),
        "kidnapped": recoveries(trials, seed, mirrored=False),
        "mirrored": recoveries(trials, seed, mirrored=True),
        "seconds_to_shot": approaches(trials, seed),
        "switching_against_fixed_roles": role_contests(contests, seed),
    }


def five_a_side(matches: int, seconds: float, seed: int = 0) -> dict[str, Any]:
    scorecard = Scorecard()
    for number in range(matches):
        match = Match(Conditions(seed + number))
        match.scorecard = scorecard
        match.play(seconds)
    return scorecard.figures()


def recoveries(trials: int, seed: int = 0, *, mirrored: bool) -> dict[str, Any]:
    """Timed from the move, over every trial.

    `from_first_sighting` leaves out the wait for a useful sighting, and so any trial that neither
    has one nor recovers.
    """
    found = [_recovery(seed + number, mirrored) for number in range(trials)]
    from_sighting = [
        max(each.recovered - each.sighted, 0.0) for each in found if min(each) < math.inf
    ]
    from_move = _in_time([each.recovered for each in found])
    return from_move | {"from_first_sighting": _in_time(from_sighting)}


def _in_time(times: list[float]) -> dict[str, Any]:
    return {
        "trials": len(times),
        "share_within_10_s": sum(time <= _IN_TIME for time in times) / len(times),
        "median_s": min(statistics.median(times), _PATIENCE),
    }


def _recovery(seed: int, mirrored: bool) -> _Recovery:
    """Moves a player unawares, and times it until it is right again and stays so for 2 s.

    A useful sighting is of the ball at the same time as the goalie and, unless the player is only
    mirrored, of both posts of a goal.
    """
    random = Random(seed)
    start = _anywhere(random)
    match = Match(Conditions(seed), {_KEEPER: places.at_kickoff(GOALIE, True), _PLAYER: start})
    world, player = match.world, match.players[_PLAYER]
    world.carpet.put_ball(Vec(random.uniform(-3.0, -1.0), random.uniform(-2.0, 2.0)))
    match.play(2.0)
    figure = world.carpet.figures[_PLAYER]
    figure.pose = figure.pose.mirrored() if mirrored else _anywhere(random)
    posts: set[Vec] = set()
    moved_at = world.time
    shared, sighted_at, wrong_at = False, math.inf, moved_at
    while world.time < _PATIENCE:
        match.step()
        seen, truth = match.senses[_PLAYER].percepts, figure.pose
        posts |= {p for p in field.POSTS for post in seen.posts if _is_at(truth, post, p)}
        ball, keeper = world.carpet.ball, world.true_pose(_KEEPER)
        keepers_ball = match.senses[_KEEPER].percepts.ball
        shared |= _is_at(truth, seen.ball, ball) and _is_at(keeper, keepers_ball, ball)
        if shared and (mirrored or any(Vec(x, -y) in posts for x, y in posts)):
            sighted_at = min(sighted_at, world.time)
        error = player.belief.report.pose.since(truth)
        if error.position.length > 0.5 or abs(wrap_angle(error.heading)) > 0.3:
            wrong_at = world.time
        elif world.time - wrong_at > 2.0:
            return _Recovery(sighted_at - moved_at, wrong_at - moved_at)
    return _Recovery(sighted_at - moved_at, math.inf)


def _is_at(pose: Pose, seen: Vec | None, place: Vec) -> bool:
    return seen is not None and pose.to_outer(seen).distance(place) < 0.2 + 0.15 * seen.length


def approaches(trials: int, seed: int = 0) -> dict[str, Any]:
    """From the same starts, each two metres from the ball and facing it."""
    curved, straight = (
        [_time_to_shot(seed + n, Tactics(curved_approach=curve)) for n in range(trials)]
        for curve in (True, False)
    )
    return {
        "curved": statistics.mean(curved),
        "straight": statistics.mean(straight),
        "ratio": sum(curved) / sum(straight),
        "share_curved_sooner": sum(map(float.__lt__, curved, straight)) / trials,
    }


def _time_to_shot(seed: int, tactics: Tactics) -> float:
    """Time spent fallen is left out, being luck."""
    random = Random(seed)
    ball = Vec(random.uniform(0.0, 2.4), random.uniform(-1.0, 1.0))
    heading = random.uniform(-math.pi, math.pi)
    start = Pose(ball - Vec.polar(heading, 2.0), heading)
    match = Match(Conditions(seed), {_PLAYER: start}, {Team.BLUE: tactics})
    world, figure = match.world, match.world.carpet.figures[_PLAYER]
    world.carpet.put_ball(ball)
    seconds = 0.0
    while figure.posture is not Posture.KICKING and world.time < _PATIENCE:
        before = world.time
        match.step()
        seconds += (world.time - before) * (figure.posture is not Posture.FALLEN)
    return seconds


def role_contests(contests: int, seed: int = 0) -> dict[str, Any]:
    """Five a side from a loose ball until a goal, or for 90 s. Each ball is played from both ends.

    A contest with no goal is won by the team that leaves the ball in the other's half.
    """
    ends = [_contest(seed + index // 2, list(Team)[index % 2]) for index in range(contests)]
    return {
        "won": sum(end > 0 for end in ends),
        "lost": sum(end < 0 for end in ends),
        "goals_for": ends.count(field.HALF_LENGTH),
        "goals_against": ends.count(-field.HALF_LENGTH),
        "mean_ball_advance_m": statistics.mean(ends),
        "its_standard_error_m": statistics.stdev(ends) / math.sqrt(contests),
    }


def _contest(seed: int, switching: Team) -> float:
    random = Random(seed)
    poses = {shirt: seen_by(shirt[0], places.at_kickoff(shirt[1], False)) for shirt in SHIRTS}
    match = Match(Conditions(seed), poses, {switching.opponent: Tactics(switching_roles=False)})
    world = match.world
    world.carpet.put_ball(Vec(random.uniform(-2.5, 2.5), random.uniform(-2.5, 2.5)))
    while world.referee.stage is Stage.PLAYING and world.time < _PATIENCE:
        match.step()
    lead = world.referee.score[switching] - world.referee.score[switching.opponent]
    return lead * field.HALF_LENGTH or seen_by(switching, Pose(world.carpet.ball)).position.x


def _anywhere(random: Random) -> Pose:
    place = Vec(random.uniform(-3.5, 3.5), random.uniform(-2.5, 2.5))
    return Pose(place, random.uniform(-math.pi, math.pi))
