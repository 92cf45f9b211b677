"""The humanoids' localisation and team play, in the kinematic simulation."""

import math
import statistics
from random import Random
from typing import Any, NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition import field, positioning
from robosoccer_humanoid.cognition.blackboard import Tactics
from robosoccer_humanoid.cognition.interface import GOALIE, Posture, Stage
from robosoccer_humanoid.kinematic.match import Match
from robosoccer_humanoid.kinematic.physics import in_team_frame
from robosoccer_humanoid.kinematic.scorecard import Scorecard
from robosoccer_humanoid.kinematic.world import PLAYERS, Conditions

_KEEPER, _PLAYER = RobotId(Team.BLUE, GOALIE), RobotId(Team.BLUE, 2)
_TIME_LIMIT, _IN_TIME = 90.0, 10.0  # s
_RIGHT_WITHIN, _RIGHT_HEADING_WITHIN, _RIGHT_FOR = 0.5, 0.3, 2.0  # m, rad and s of a recovery
_SIGHTING_ERROR = (0.2, 0.15)  # m, and more for each m of distance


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
    return scorecard.metrics()


def recoveries(trials: int, seed: int = 0, *, mirrored: bool) -> dict[str, Any]:
    """Returns how soon a moved player relocalises, timed from the move over every trial.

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
        "median_s": min(statistics.median(times), _TIME_LIMIT),
    }


def _recovery(seed: int, mirrored: bool) -> _Recovery:
    """Moves a player unawares, and times it until it is right again and stays so for 2 s.

    A useful sighting is of the ball at the same time as the goalie and, unless the player is only
    mirrored, of both posts of a goal.
    """
    random = Random(seed)
    start = _random_pose(random)
    match = Match(Conditions(seed), {_KEEPER: positioning.at_kickoff(GOALIE, True), _PLAYER: start})
    world, player = match.world, match.players[_PLAYER]
    world.physics.put_ball(Vec(random.uniform(-3.0, -1.0), random.uniform(-2.0, 2.0)))
    match.play(2.0)
    body = world.physics.bodies[_PLAYER]
    body.pose = body.pose.mirrored() if mirrored else _random_pose(random)
    posts: set[Vec] = set()
    moved_at = world.time
    shared, sighted_at, wrong_at = False, math.inf, moved_at
    while world.time < _TIME_LIMIT:
        match.step()
        seen, truth = match.senses[_PLAYER].percepts, body.pose
        posts |= {p for p in field.POSTS for post in seen.posts if _is_at(truth, post, p)}
        ball, keeper = world.physics.ball, world.true_pose(_KEEPER)
        keepers_ball = match.senses[_KEEPER].percepts.ball
        shared |= _is_at(truth, seen.ball, ball) and _is_at(keeper, keepers_ball, ball)
        if shared and (mirrored or any(Vec(x, -y) in posts for x, y in posts)):
            sighted_at = min(sighted_at, world.time)
        error = player.belief.report.pose.relative_to(truth)
        if error.position.length > _RIGHT_WITHIN or abs(error.heading) > _RIGHT_HEADING_WITHIN:
            wrong_at = world.time
        elif world.time - wrong_at > _RIGHT_FOR:
            return _Recovery(sighted_at - moved_at, wrong_at - moved_at)
    return _Recovery(sighted_at - moved_at, math.inf)


def _is_at(pose: Pose2D, seen: Vec | None, place: Vec) -> bool:
    least, growth = _SIGHTING_ERROR
    return seen is not None and pose.to_world(seen).distance(place) < least + growth * seen.length


def approaches(trials: int, seed: int = 0) -> dict[str, Any]:
    """Returns the mean s to a shot for both approaches, from the same starts 2 m from the ball."""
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
    """Returns the seconds until the kick. Time spent fallen is left out, being luck."""
    random = Random(seed)
    ball = Vec(random.uniform(0.0, 2.4), random.uniform(-1.0, 1.0))
    heading = random.uniform(-math.pi, math.pi)
    start = Pose2D(ball - Vec.polar(heading, 2.0), heading)
    match = Match(Conditions(seed), {_PLAYER: start}, {Team.BLUE: tactics})
    world, body = match.world, match.world.physics.bodies[_PLAYER]
    world.physics.put_ball(ball)
    seconds = 0.0
    while body.posture is not Posture.KICKING and world.time < _TIME_LIMIT:
        before = world.time
        match.step()
        seconds += (world.time - before) * (body.posture is not Posture.FALLEN)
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
    poses = {p: in_team_frame(p.team, positioning.at_kickoff(p.number, False)) for p in PLAYERS}
    match = Match(Conditions(seed), poses, {switching.opponent: Tactics(switching_roles=False)})
    world = match.world
    world.physics.put_ball(Vec(random.uniform(-2.5, 2.5), random.uniform(-2.5, 2.5)))
    while world.referee.stage is Stage.PLAYING and world.time < _TIME_LIMIT:
        match.step()
    lead = world.referee.score[switching] - world.referee.score[switching.opponent]
    return (
        lead * field.HALF_LENGTH or in_team_frame(switching, Pose2D(world.physics.ball)).position.x
    )


def _random_pose(random: Random) -> Pose2D:
    place = Vec(random.uniform(-3.5, 3.5), random.uniform(-2.5, 2.5))
    return Pose2D(place, random.uniform(-math.pi, math.pi))
