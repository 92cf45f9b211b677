"""The Venus planner: each goal lays charges on the pitch, and the robot runs downhill."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from robosoccer_core.geometry import Vec, clamp, nearest_on_segment
from robosoccer_core.identity import RobotId
from robosoccer_core.settings.game import Pitch
from robosoccer_planner import Brain, Intent, Move, Player, View, once_a_frame, potential
from robosoccer_planner.evaluation.aiming import SHORTEST_PASS, best_shot
from robosoccer_planner.evaluation.positioning import area_front
from robosoccer_planner.evaluation.roles import Role, Roles, intercept
from robosoccer_planner.evaluation.threats import fast_shot_is_coming, is_last_defender
from robosoccer_planner.goals import Action, Chooser, Goal, precondition
from robosoccer_planner.potential import FiniteLine, ForbiddenArea, InfiniteLine, PointCharge
from robosoccer_planner.skills import Fetch, Pass, Shoot, shot_is_coming
from robosoccer_planner.skills.off_ball import keeper_move

_Field = list[potential.Source]
_Charges = Callable[[Player, View], _Field]


class Params:
    """The tuned numbers. A pair is a charge and its reach in m, unless it says otherwise."""

    attraction = -3.0  # charge of the ball, and for each metre of a line that a robot joins
    goal_charge, shadow_charge = -0.5, 0.12
    robot = 0.04, 0.32
    wall = 0.03, 0.14
    area = 0.3, 0.18
    held_ball = 0.8, 0.9  # keeps a supporter away
    look_ahead = 0.2  # s of the ball's roll
    shot_length = 9.0  # m
    keeper_line = 0.1  # m to either side of the middle of the keeper's line
    keeper_gap = 0.2  # m from there to the ball
    min_depth, idle_depth, max_depth = 0.12, 0.2, 0.45  # m from our goal; the last if they attack
    block_line = 0.2, 0.45  # m from the ball to the ends of a blocker's line
    fetch_range, area_margin = 0.6, 0.25  # m from the ball, or their area, where `Fetch` takes over
    furthest_back = 0.3  # m that a pass may lose

    even_odds = 0.5  # our chance of the ball in a level race; each second of lead adds 1
    role_utility = 0.8  # of a keeper's or a defender's own job
    cover_utility = 0.4  # of a supporter's blocking, or the last defender's keeping goal
    block_utility, save_utility, fallback_utility, any_shot_utility = 0.25, 1.2, 0.05, 0.01
    support_utility, support_gain = 0.2, 0.8  # with no chance of the ball, and more with every
    pass_weight = 0.8  # on the receiver's `Shot.chance`
    good_shot = 0.4  # the `Shot.chance` that it waits for
    patience, free_patience = 2.0, 6.0  # s that it waits; the second where carrying has no limit


@lru_cache
def _markings(pitch: Pitch, fouls: bool) -> tuple[potential.Source, ...]:
    """Returns the charges of the walls, and of their defence area where it is forbidden."""
    walls = [InfiniteLine(wall.start, wall.normal, *Params.wall) for wall in pitch.walls]
    if not (fouls and pitch.has_defence_areas):
        return tuple(walls)
    front, flank = pitch.length / 2 - pitch.defence_depth, pitch.defence_width / 2
    normals = Vec(-1.0, 0.0), Vec(0.0, 1.0), Vec(0.0, -1.0)
    edges = (InfiniteLine(Vec(front, out.y * flank), out, *Params.area) for out in normals)
    return *walls, ForbiddenArea(tuple(edges))


def _field(charges: _Charges, me: Player, view: View) -> _Field:
    """Returns a goal's charges, with those of the markings and the other robots."""
    markings = _markings(view.settings.pitch, view.settings.rules.calls_fouls)
    robots = (PointCharge(other.position, *Params.robot) for other in view.others(me))
    return [*charges(me, view), *markings, *robots]


def _ball(me: Player, view: View) -> _Field:
    return [PointCharge(intercept(me, view).point, Params.attraction)]


def _goal_mouth(me: Player, view: View) -> _Field:
    """Returns a short line on the way from our goal to the ball, or on the course of a shot."""
    ball, goal, half = view.ball.position, view.our_goal, Params.keeper_line
    if shot_is_coming(view) and me.position.x < ball.x:
        course = view.ball.velocity.unit()
        abreast = nearest_on_segment(me.position, ball, ball + course * Params.shot_length)
        return [FiniteLine(abreast - course * half, abreast + course * half, Params.attraction)]
    way = view.ball_at(Params.look_ahead) - goal
    furthest = Params.max_depth if view.they_have_ball else Params.idle_depth
    out, course = clamp(way.length - Params.keeper_gap, Params.min_depth, furthest), way.unit()
    near, far = goal + course * (out - half), goal + course * (out + half)
    return [FiniteLine(near, far, Params.attraction)]


def _lane(end: Vec, view: View) -> _Field:
    ball = view.ball_at(Params.look_ahead)
    near, far = (ball + (end - ball).limited(distance) for distance in Params.block_line)
    return [FiniteLine(near, far, Params.attraction)]


def _pass_lane(me: Player, view: View) -> _Field:
    receivers = (them.position for them in view.them if not them.has_ball)
    return _lane(min(receivers, key=view.our_goal.distance, default=view.our_goal), view)


def _space(me: Player, view: View) -> _Field:
    """Returns a pull to their goal, and a push out of each opponent's pass or shot shadow."""
    ball, goal, pitch = view.ball.position, view.their_goal, view.settings.pitch
    field: _Field = [PointCharge(Vec(area_front(view), 0.0), Params.goal_charge)]
    if not me.has_ball:
        field.append(PointCharge(ball, *Params.held_ball))
    for them in view.them:
        blocks_pass = not me.has_ball and them.distance(ball) < them.distance(goal)
        light = ball if blocks_pass else goal
        field.append(potential.shadow(light, them.position, pitch.length, Params.shadow_charge))
    return field


@dataclass
class _Descend(Intent):
    """Run downhill among `charges` and the obstacles, looking at the ball or, with it, the goal."""

    charges: _Charges

    def move(self, me: Player, view: View) -> Move:
        target = potential.downhill(_field(self.charges, me, view), me.position)
        if self.charges is _goal_mouth:
            return keeper_move(me, view, target)
        heading = me.bearing(view.their_goal if me.has_ball else view.ball.position)
        meets_ball = self.charges is _ball
        return Move(target, heading, avoid_ball=not meets_ball, catch=meets_ball)


def _descend(name: str, charges: _Charges) -> Action:
    return Action(name, lambda me, view: _Descend(charges))


@once_a_frame
def _best_pass(me: Player, view: View) -> tuple[float, Player]:
    """Returns the best chance of a goal that an open pass gives a team-mate, and who that is."""
    best = 0.0, me
    for mate in view.us:
        too_near = me.distance(mate.position) < SHORTEST_PASS
        too_deep = mate.position.x < me.position.x - Params.furthest_back
        if not (too_near or too_deep) and Pass(mate).lane(me, view).clearance > 0:
            chance = best_shot(mate, view, mate.position, banks=False).chance
            best = max(best, (chance, mate), key=lambda option: option[0])
    return best


@precondition
def within_fetch_range(me: Player, view: View) -> bool:
    """Whether the ball is near, or by their area, whose charge would trap a robot beyond it."""
    pitch, point = view.settings.pitch, intercept(me, view).point
    front = pitch.length / 2 - pitch.defence_depth - Params.area_margin
    by_area = pitch.has_defence_areas and max(me.position.x, point.x) > front
    return by_area or min(me.distance(point), me.distance(view.ball.position)) < Params.fetch_range


GET_BALL = Goal(
    "GetBall",
    Action("Grab", lambda me, view: Fetch(), within_fetch_range),
    _descend("FollowBallCharge", _ball),
)
SCORE = Goal("Score", Action("Shoot", lambda me, view: Shoot()))
PASS = Goal("Pass", Action("Pass", lambda me, view: Pass(_best_pass(me, view)[1])))
FIND_SPACE = Goal("FindSpace", _descend("LeaveShadows", _space))
BLOCK_SHOT = Goal(
    "BlockShot", _descend("JoinShotLine", lambda me, view: _lane(view.our_goal, view))
)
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
        utilities = _on_ball(me, view) if me.has_ball else self._off_ball(me, role, view)
        intent = self._chooser.pursue(me, view, utilities).because(role=role.value)
        self._latest[me.id] = me, view, intent
        return intent

    def potential(self, robot: RobotId, columns: int, rows: int) -> list[list[float]] | None:
        if robot not in self._latest:
            return None
        me, view, intent = self._latest[robot]
        stand_in = _space if me.has_ball else _ball  # while a skill has taken over from the field
        charges = intent.charges if isinstance(intent, _Descend) else stand_in
        return potential.sample(_field(charges, me, view), view.settings.pitch, columns, rows)

    def _off_ball(self, me: Player, role: Role, view: View) -> dict[Goal, float]:
        ours, theirs = min(self._roles.times.values()), self._roles.their_time
        odds = clamp(Params.even_odds + theirs - ours, 0.0, 1.0) if ours < math.inf else 0.0
        fallback = Params.fallback_utility
        if role is Role.ATTACKER:
            chance = odds if self._roles.times[me.id] < math.inf else 0.0
            keep = Params.save_utility if fast_shot_is_coming(view) else Params.cover_utility
            keep = keep if is_last_defender(me, view) else fallback
            return {GET_BALL: chance, BLOCK_SHOT: Params.block_utility, KEEP_GOAL: keep}
        if role is Role.KEEPER:
            join_in = float(len(view.us) == 2 and view.we_have_ball)
            return {KEEP_GOAL: Params.role_utility, FIND_SPACE: join_in, BLOCK_SHOT: fallback}
        if role is Role.SUPPORTER:
            support = Params.support_utility + Params.support_gain * odds
            return {FIND_SPACE: support, BLOCK_PASS: Params.cover_utility}
        return {BLOCK_PASS: Params.role_utility, FIND_SPACE: fallback}


def _on_ball(me: Player, view: View) -> dict[Goal, float]:
    patience = Params.patience if view.carry_range < math.inf else Params.free_patience
    return {
        SCORE: Params.any_shot_utility + best_shot(me, view).chance,
        PASS: Params.pass_weight * _best_pass(me, view)[0],
        FIND_SPACE: Params.good_shot * max(1 - (me.held_for / patience) ** 2, 0.0),
    }
