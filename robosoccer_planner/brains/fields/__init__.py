"""The Venus planner: each goal lays charges on the pitch, and the robot runs downhill."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from robosoccer_core.geometry import Vec, clamp, nearest_on_segment
from robosoccer_core.identity import RobotId
from robosoccer_core.settings.game import Pitch
from robosoccer_planner import (
    Action,
    Brain,
    Chooser,
    Fetch,
    Goal,
    Intent,
    Move,
    Pass,
    Player,
    Shoot,
    View,
    once_a_frame,
    precondition,
)
from robosoccer_planner.evaluation.aiming import best_shot
from robosoccer_planner.evaluation.roles import Role, Roles, intercept
from robosoccer_planner.potential import (
    FiniteLine,
    ForbiddenArea,
    InfiniteLine,
    PointCharge,
    Source,
    downhill,
    sample,
    shadow,
)
from robosoccer_planner.skills.off_ball import shot_is_coming

_ROBOT = 0.04, 0.32  # charge and reach, m
_EDGE = 0.03, 0.14
_SHADOW = 0.12  # charge
_GRAB_RANGE = 0.6  # m
_OFF_THE_LINE = 0.45  # m from our goal to the keeper's line charge, when they have the ball
_BLOCKING = 0.2, 0.45  # m from the ball, the ends of a blocker's line
_SHOT_SPEED = 0.8  # m/s
_GOOD_SHOT = 0.4  # as `Shot.chance`
_PATIENCE = 2.0  # s with the ball, after which any shot will do

_Charges = Callable[[Player, View], list[Source]]


@lru_cache(maxsize=4)
def _markings(pitch: Pitch, fouls: bool) -> tuple[Source, ...]:
    """The walls, and their defence area where it is forbidden."""
    x, y = pitch.length / 2, pitch.width / 2
    ways = Vec(-1.0, 0.0), Vec(0.0, 1.0), Vec(0.0, -1.0), Vec(1.0, 0.0)
    walls = [InfiniteLine(Vec(-way.x * x, -way.y * y), way, *_EDGE) for way in ways]
    if not (fouls and pitch.has_defence_areas):
        return tuple(walls)
    front, flank = x - pitch.defence_depth, pitch.defence_width / 2
    edges = (InfiniteLine(Vec(front, way.y * flank), way, 0.3, 0.18) for way in ways[:3])
    return *walls, ForbiddenArea(tuple(edges))


def _obstacles(me: Player, view: View) -> list[Source]:
    markings = _markings(view.settings.pitch, view.settings.rules.calls_fouls)
    return [*markings, *(PointCharge(other.position, *_ROBOT) for other in view.others(me))]


def _ball(me: Player, view: View) -> list[Source]:
    return [PointCharge(intercept(me, view).point, -3.0)]


def _goal_mouth(me: Player, view: View) -> list[Source]:
    """The start of the line from our goal to the ball, or the course of a shot."""
    ball, goal = view.ball, view.our_goal
    if shot_is_coming(view) and me.position.x < ball.position.x:
        course = ball.velocity.unit()
        abreast = nearest_on_segment(me.position, ball.position, ball.position + course * 9.0)
        return [FiniteLine(abreast - course * 0.1, abreast + course * 0.1, -3.0)]
    way = view.ball_at(0.2) - goal
    out = clamp(way.length - 0.2, 0.12, _OFF_THE_LINE if view.they_have_ball else 0.2)
    return [FiniteLine(goal + way.unit() * (out - 0.1), goal + way.unit() * (out + 0.1), -3.0)]


def _lane(end: Vec, view: View) -> list[Source]:
    ball = view.ball_at(0.2)
    near, far = (ball + (end - ball).limited(distance) for distance in _BLOCKING)
    return [FiniteLine(near, far, -3.0)]


def _shot_lane(me: Player, view: View) -> list[Source]:
    return _lane(view.our_goal, view)


def _pass_lane(me: Player, view: View) -> list[Source]:
    receivers = (them.position for them in view.them if not them.has_ball)
    return _lane(min(receivers, key=view.our_goal.distance, default=view.our_goal), view)


def _space(me: Player, view: View) -> list[Source]:
    """Drawn to their goal, out of the shadows of whoever blocks a pass or a shot."""
    ball, goal, pitch = view.ball.position, view.their_goal, view.settings.pitch
    field: list[Source] = [PointCharge(goal - Vec(max(pitch.defence_depth, 0.5), 0.0), -0.5)]
    if not me.has_ball:
        field.append(PointCharge(ball, 0.8, 0.9))
    for them in view.them:
        blocks_pass = not me.has_ball and them.distance(ball) < them.distance(goal)
        field.append(shadow(ball if blocks_pass else goal, them.position, pitch.length, _SHADOW))
    return field


@dataclass
class _Descend(Intent):
    """Run downhill among `charges` and the obstacles, looking at the ball or, with it, the goal."""

    charges: _Charges

    def move(self, me: Player, view: View) -> Move:
        target = downhill(self.charges(me, view) + _obstacles(me, view), me.position)
        ball, keeping = view.ball.position, self.charges is _goal_mouth
        heading = me.bearing(view.their_goal if me.has_ball else ball)
        if keeping and not me.chassis.holonomic:
            heading = math.copysign(math.pi / 2, me.heading)  # ready to cross the goal
        meets_ball = self.charges is _ball or (keeping and me.position.x < ball.x)
        return Move(target, heading, avoid_ball=not meets_ball, catch=meets_ball)


def _descend(name: str, charges: _Charges) -> Action:
    return Action(name, lambda me, view: _Descend(charges))


@once_a_frame
def _best_pass(me: Player, view: View) -> tuple[float, Player]:
    """The best shot that a team-mate at the end of an open lane has, and who that is."""
    best = 0.0, me
    for mate in view.us:
        if me.distance(mate.position) < 0.5 or mate.position.x < me.position.x - 0.3:
            continue
        if Pass(mate).lane(me, view).clearance > 0:
            chance = best_shot(mate, view, mate.position, banks=False).chance
            best = max(best, (chance, mate), key=lambda option: option[0])
    return best


@precondition
def field_has_done_its_part(me: Player, view: View) -> bool:
    """The ball is near, or beside their area, whose charge would trap a robot on the far side."""
    pitch, point = view.settings.pitch, intercept(me, view).point
    front = pitch.length / 2 - pitch.defence_depth - 0.25
    by_area = pitch.has_defence_areas and max(me.position.x, point.x) > front
    return by_area or min(me.distance(point), me.distance(view.ball.position)) < _GRAB_RANGE


GET_BALL = Goal(
    "GetBall",
    Action("Grab", lambda me, view: Fetch(), field_has_done_its_part),
    _descend("FollowBallCharge", _ball),
)
SCORE = Goal("Score", Action("Shoot", lambda me, view: Shoot()))
PASS = Goal("Pass", Action("Pass", lambda me, view: Pass(_best_pass(me, view)[1])))
FIND_SPACE = Goal("FindSpace", _descend("LeaveShadows", _space))
BLOCK_SHOT = Goal("BlockShot", _descend("JoinShotLine", _shot_lane))
BLOCK_PASS = Goal("BlockPass", _descend("JoinPassLine", _pass_lane))
KEEP_GOAL = Goal("KeepGoal", _descend("JoinGoalLine", _goal_mouth))


class Fields(Brain):
    def __init__(self) -> None:
        self._roles = Roles()
        self._chooser = Chooser()
        self._latest: dict[RobotId, tuple[Player, View, Intent]] = {}

    def prepare(self, view: View) -> None:
        self._roles.assign(view)
        self._latest = {}

    def decide(self, me: Player, view: View) -> Intent:
        role = self._roles[me]
        utilities = _with_ball(me, view) if me.has_ball else self._without(me, role, view)
        intent = self._chooser.pursue(me, view, utilities).because(role=role.value)
        self._latest[me.id] = me, view, intent
        return intent

    def potential(self, robot: RobotId, columns: int, rows: int) -> list[list[float]] | None:
        if robot not in self._latest:
            return None
        me, view, intent = self._latest[robot]
        stand_in = _space if me.has_ball else _ball  # while a skill has taken over from the field
        charges = intent.charges if isinstance(intent, _Descend) else stand_in
        return sample(charges(me, view) + _obstacles(me, view), view.settings.pitch, columns, rows)

    def _without(self, me: Player, role: Role, view: View) -> dict[Goal, float]:
        ours, theirs = min(self._roles.times.values()), self._roles.their_time
        lead = clamp(0.5 + theirs - ours, 0.0, 1.0) if ours < math.inf else 0.0
        last_line = all(me.position.x <= mate.position.x for mate in view.mates(me))
        danger = last_line and view.ball.velocity.length > _SHOT_SPEED and shot_is_coming(view)
        if role is Role.ATTACKER:
            chance = lead if self._roles.times[me.id] < math.inf else 0.0
            guard = 1.2 if danger else 0.4 if last_line else 0.05
            return {GET_BALL: chance, BLOCK_SHOT: 0.25, KEEP_GOAL: guard}
        if role is Role.KEEPER:
            joins_in = len(view.us) == 2 and view.we_have_ball
            return {KEEP_GOAL: 0.8, FIND_SPACE: float(joins_in), BLOCK_SHOT: 0.05}
        if role is Role.SUPPORTER:
            return {FIND_SPACE: 0.2 + 0.8 * lead, BLOCK_PASS: 0.4}
        return {BLOCK_PASS: 0.8, FIND_SPACE: 0.05}


def _with_ball(me: Player, view: View) -> dict[Goal, float]:
    patience = _PATIENCE if view.carry_range < math.inf else 3 * _PATIENCE
    return {
        SCORE: 0.01 + best_shot(me, view).chance,
        PASS: 0.8 * _best_pass(me, view)[0],
        FIND_SPACE: _GOOD_SHOT * max(1 - (me.held_for / patience) ** 2, 0.0),
    }
