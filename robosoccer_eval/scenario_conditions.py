"""The sentences that a scenario may use, each judged on the simulator's truth."""

import difflib
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pitch import in_defence_area
from robosoccer_core.scenario import ROBOTS, TEAMS
from robosoccer_core.world import Ball, Robot, World
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_sim.rolling_ball import Kick
from robosoccer_world.events import EventKind

_CONTACT_GAP = 0.005  # m between two bodies
_MIN_BOUNCE_SPEED = 0.05  # m/s into a wall


class MatchFrame(NamedTuple):
    """A match at one frame, with the frame before, to tell what has just happened."""

    match: LockstepMatch
    before: World
    kick: Kick | None  # made since `before`


Condition = Callable[[MatchFrame], bool]
_Robots = frozenset[RobotId]  # a condition holds if it does for any of them
_Subject = _Robots | None  # None is the ball


def _bodies(frame: MatchFrame, subject: _Subject) -> list[Ball | Robot]:
    truth = frame.match.truth
    if subject is None:
        return [truth.ball] if truth.ball else []
    return [robot for robot in truth.robots if robot.id in subject]


def _scores(frame: MatchFrame, team: Team) -> bool:
    return frame.match.game.score(team) > 0


def _fouls(frame: MatchFrame, team: Team) -> bool:
    return frame.match.referee.fouls(team) > 0


def _holds(frame: MatchFrame, who: _Robots) -> bool:
    ball = frame.match.truth.ball
    return ball is not None and ball.holder in who


def _kicks(frame: MatchFrame, who: _Robots) -> bool:
    return frame.kick is not None and frame.kick.robot in who


def _touched_last(frame: MatchFrame, who: _Robots) -> bool:
    return frame.match.simulation.last_touch in who


def _bumps(frame: MatchFrame, who: _Robots, whom: _Robots) -> bool:
    robots, chassis = frame.match.truth.robots, frame.match.settings.chassis
    return any(
        a.position.distance(b.position) < chassis(a.id).radius + chassis(b.id).radius + _CONTACT_GAP
        for a in robots
        for b in robots
        if a.id in who and b.id in whom and a is not b
    )


def _chooses(frame: MatchFrame, who: _Robots, name: str) -> bool:
    return any(
        name in (decision.role.lower(), decision.goal.lower(), decision.action.lower())
        for decision in frame.match.decisions
        if decision.id in who
    )


def _is_near_point(
    frame: MatchFrame, subject: _Subject, distance: float, x: float, y: float
) -> bool:
    return any(body.position.distance(Vec(x, y)) <= distance for body in _bodies(frame, subject))


def _is_near(frame: MatchFrame, subject: _Subject, distance: float, other: _Subject) -> bool:
    pairs = ((a, b) for a in _bodies(frame, subject) for b in _bodies(frame, other) if a is not b)
    return any(a.position.distance(b.position) <= distance for a, b in pairs)


def _is_in_half(frame: MatchFrame, subject: _Subject, team: Team) -> bool:
    forwards = frame.match.game.attack_direction(team)
    return any(body.position.x * forwards < 0 for body in _bodies(frame, subject))


def _is_in_area(frame: MatchFrame, subject: _Subject, team: Team) -> bool:
    pitch, side = frame.match.settings.pitch, -frame.match.game.attack_direction(team)
    return any(in_defence_area(pitch, side, body.position) for body in _bodies(frame, subject))


def _is_faster(frame: MatchFrame, subject: _Subject, speed: float) -> bool:
    return any(body.velocity.length > speed for body in _bodies(frame, subject))


def _bounces(frame: MatchFrame) -> bool:
    before, ball, settings = frame.before.ball, frame.match.truth.ball, frame.match.settings
    if not (before and ball) or before.holder or ball.holder or frame.kick:
        return False
    reach = settings.ball.radius + before.velocity.length / settings.camera.fps
    return any(
        abs(wall.distance(ball.position)) <= reach
        and wall.normal.dot(before.velocity) < -_MIN_BOUNCE_SPEED
        and wall.normal.dot(ball.velocity) > 0
        for wall in settings.pitch.walls
    )


def _is_stuck(frame: MatchFrame) -> bool:
    return frame.match.referee.count(EventKind.STUCK_BALL) > 0


SENTENCES: dict[str, Callable[..., bool]] = {
    "TEAM scores": _scores,
    "TEAM commits a foul": _fouls,
    "WHO holds the ball": _holds,
    "WHO kicks the ball": _kicks,
    "WHO touched the ball last": _touched_last,
    "WHO bumps into WHO": _bumps,
    "WHO chooses NAME": _chooses,
    "THING is within NUMBER m of (NUMBER, NUMBER)": _is_near_point,
    "THING is within NUMBER m of THING": _is_near,
    "THING is in the TEAM half": _is_in_half,
    "THING is in the TEAM area": _is_in_area,
    "THING is faster than NUMBER m/s": _is_faster,
    "the ball bounces off a wall": _bounces,
    "the ball is stuck": _is_stuck,
}

_WHO = r"(?:home|away)(?:_\d+)?"
_PLACEHOLDERS = {
    "TEAM": "home|away",
    "WHO": _WHO,
    "THING": f"the ball|{_WHO}",
    "NUMBER": r"[+-]?(?:\d+\.?\d*|\.\d+)",
    "NAME": ".+",
}
_PLACEHOLDER = re.compile("|".join(_PLACEHOLDERS))


def parse_condition(sentence: str, placement: World) -> Condition:
    """Returns the condition that a sentence states, or raises a ValueError with a remedy."""
    words = " ".join(sentence.lower().split()).removesuffix(".")
    for form, predicate in SENTENCES.items():
        spaced = re.escape(form).replace(r"\ ", " ?")
        if found := re.fullmatch(
            _PLACEHOLDER.sub(lambda b: f"({_PLACEHOLDERS[b[0]]})", spaced), words
        ):
            arguments = zip(_PLACEHOLDER.findall(form), found.groups(), strict=True)
            return _bound(
                predicate, [_value(kind, text.strip(), placement) for kind, text in arguments]
            )
    close = difflib.get_close_matches(words, SENTENCES, n=1, cutoff=0.5)
    remedy = f"did you mean '{close[0]}'?" if close else f"use one of: {'; '.join(SENTENCES)}"
    raise ValueError(f"'{sentence}' is not a condition; {remedy}")


def _bound(predicate: Callable[..., bool], values: list[Any]) -> Condition:
    return lambda frame: predicate(frame, *values)


def _value(kind: str, text: str, placement: World) -> Any:
    if kind == "NAME":
        return text
    if kind == "NUMBER":
        return float(text)
    if kind == "TEAM":
        return TEAMS[text]
    if text == "the ball":
        return None
    placed = (robot.id for robot in placement.robots)
    who = frozenset(
        each for each in placed if each == ROBOTS.get(text) or each.team is TEAMS.get(text)
    )
    if not who:
        raise ValueError(f"{text} is not on the pitch; place it under robots")
    return who
