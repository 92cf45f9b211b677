"""The sentences that a scenario may use, each judged on the simulator's truth."""

import difflib
import re
from collections.abc import Callable
from itertools import permutations
from operator import methodcaller
from typing import Any, NamedTuple

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pitch import in_defence_area
from robosoccer_core.scenario import ROBOTS, TEAMS
from robosoccer_core.world import Ball, Robot, World
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_world.events import EventKind

_CONTACT_GAP = 0.005  # m between two bodies
_MIN_BOUNCE_SPEED = 0.05  # m/s into a wall


_Robots = frozenset[RobotId]  # a condition holds if it does for any of them
_Subject = _Robots | None  # None is the ball


class MatchFrame(NamedTuple):
    """A match at one frame. Each public method judges one of the `SENTENCES`."""

    match: LockstepMatch
    before: World  # the truth a frame earlier

    def scores(self, team: Team) -> bool:
        return self.match.game.score(team) > 0

    def fouls(self, team: Team) -> bool:
        return self.match.referee.fouls(team) > 0

    def holds(self, who: _Robots) -> bool:
        ball = self.match.truth.ball
        return ball is not None and ball.holder in who

    def kicks(self, who: _Robots) -> bool:
        return self.match.kick is not None and self.match.kick.robot in who

    def touched_last(self, who: _Robots) -> bool:
        return self.match.simulation.last_touch in who

    def bumps(self, who: _Robots, whom: _Robots) -> bool:
        radii = {robot: self.match.settings.chassis(robot).radius for robot in who | whom}
        return any(
            a.position.distance(b.position) < radii[a.id] + radii[b.id] + _CONTACT_GAP
            for a, b in permutations(self.match.truth.robots, 2)
            if a.id in who and b.id in whom
        )

    def chooses(self, who: _Robots, name: str) -> bool:
        return any(
            name in (decision.role.lower(), decision.goal.lower(), decision.action.lower())
            for decision in self.match.decisions
            if decision.id in who
        )

    def is_near_point(self, subject: _Subject, distance: float, x: float, y: float) -> bool:
        return any(body.position.distance(Vec(x, y)) <= distance for body in self._bodies(subject))

    def is_near(self, subject: _Subject, distance: float, other: _Subject) -> bool:
        pairs = ((a, b) for a in self._bodies(subject) for b in self._bodies(other) if a is not b)
        return any(a.position.distance(b.position) <= distance for a, b in pairs)

    def is_in_half(self, subject: _Subject, team: Team) -> bool:
        forwards = self.match.game.attack_direction(team)
        return any(body.position.x * forwards < 0 for body in self._bodies(subject))

    def is_in_area(self, subject: _Subject, team: Team) -> bool:
        pitch, side = self.match.settings.pitch, -self.match.game.attack_direction(team)
        return any(in_defence_area(pitch, side, body.position) for body in self._bodies(subject))

    def is_faster(self, subject: _Subject, speed: float) -> bool:
        return any(body.velocity.length > speed for body in self._bodies(subject))

    def bounces(self) -> bool:
        before, ball, settings = self.before.ball, self.match.truth.ball, self.match.settings
        if not (before and ball) or before.holder or ball.holder or self.match.kick:
            return False
        reach = settings.ball.radius + before.velocity.length / settings.camera.fps
        return any(
            abs(wall.distance(ball.position)) <= reach
            and wall.normal.dot(before.velocity) < -_MIN_BOUNCE_SPEED
            and wall.normal.dot(ball.velocity) > 0
            for wall in settings.pitch.walls
        )

    def is_stuck(self) -> bool:
        return self.match.referee.count(EventKind.STUCK_BALL) > 0

    def _bodies(self, subject: _Subject) -> list[Ball | Robot]:
        truth = self.match.truth
        if subject is None:
            return [truth.ball] if truth.ball else []
        return [robot for robot in truth.robots if robot.id in subject]


Condition = Callable[[MatchFrame], bool]
SENTENCES: dict[str, Callable[..., bool]] = {
    "TEAM scores": MatchFrame.scores,
    "TEAM commits a foul": MatchFrame.fouls,
    "WHO holds the ball": MatchFrame.holds,
    "WHO kicks the ball": MatchFrame.kicks,
    "WHO touched the ball last": MatchFrame.touched_last,
    "WHO bumps into WHO": MatchFrame.bumps,
    "WHO chooses NAME": MatchFrame.chooses,
    "THING is within NUMBER m of (NUMBER, NUMBER)": MatchFrame.is_near_point,
    "THING is within NUMBER m of THING": MatchFrame.is_near,
    "THING is in the TEAM half": MatchFrame.is_in_half,
    "THING is in the TEAM area": MatchFrame.is_in_area,
    "THING is faster than NUMBER m/s": MatchFrame.is_faster,
    "the ball bounces off a wall": MatchFrame.bounces,
    "the ball is stuck": MatchFrame.is_stuck,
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
    for form, method in SENTENCES.items():
        spaced = re.escape(form).replace(r"\ ", " ?")
        pattern = _PLACEHOLDER.sub(lambda name: f"({_PLACEHOLDERS[name[0]]})", spaced)
        if found := re.fullmatch(pattern, words):
            arguments = zip(_PLACEHOLDER.findall(form), found.groups(), strict=True)
            values = [_value(kind, text.strip(), placement) for kind, text in arguments]
            return methodcaller(method.__name__, *values)
    close = difflib.get_close_matches(words, SENTENCES, n=1, cutoff=0.5)
    remedy = f"did you mean '{close[0]}'?" if close else f"use one of: {'; '.join(SENTENCES)}"
    raise ValueError(f"'{sentence}' is not a condition; {remedy}")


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
