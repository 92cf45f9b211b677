"""The goals of a team that has the ball, or soon will."""

import math
from dataclasses import dataclass

from robosoccer_core.geometry import Vec, clamp
from robosoccer_planner import Action, Goal, Intent, Player, View, once_a_frame, precondition
from robosoccer_planner.brains.default.parameters import Params
from robosoccer_planner.brains.default.volley import Lurk, Volley, best_cross
from robosoccer_planner.evaluation import aiming, threats
from robosoccer_planner.evaluation.aiming import best_shot, lane_clearance, running_shot
from robosoccer_planner.evaluation.positioning import shooting_spot
from robosoccer_planner.evaluation.roles import time_to
from robosoccer_planner.intent import Kick, Move
from robosoccer_planner.skills import Charge, Fetch, GoTo, Pass, Shoot


@once_a_frame
def _standing_chance(me: Player, view: View) -> float:
    return best_shot(me, view).chance


def shot_chance(me: Player, view: View) -> float:
    """Returns the chance of a goal from the better of a standing shot and a running one."""
    return max(_standing_chance(me, view), Params.run_up_trust * running_shot(me, view).chance)


@once_a_frame
def best_pass(me: Player, view: View) -> tuple[float, Player]:
    """Returns how much the best pass could gain, from 0 to 1, and to whom."""
    best = 0.0, me
    for mate in view.us:
        place = mate.position
        too_near = me.distance(place) < aiming.SHORTEST_PASS
        if too_near or view.in_our_area(place, Params.pass_area_margin):
            continue
        lane = Pass(mate).lane(me, view)
        clearance = lane.clearance - Params.pass_latency_cost * view.excess_latency
        if clearance <= 0 or abs(me.bearing(lane.aim)) > Params.furthest_back:
            continue
        # A marker who gets across while the ball rolls takes the receiver's shot away.
        markers = (p for p in view.them if p.distance(view.their_goal) > Params.keeper_range)
        times = (time_to(marker, place, Params.marking_distance) for marker in markers)
        free = clamp(min(times, default=math.inf) - lane.seconds, 0.0, Params.longest_free)
        shot = best_shot(mate, view, place, banks=False).chance
        shot *= Params.marked_weight + Params.free_gain * free
        ground = Params.ground_gain * clamp(place.x - me.position.x, *Params.ground_range)
        gain = min(clearance / aiming.CLEAR_LANE, 1.0) * min(shot + ground, 1.0)
        if gain > best[0]:
            best = gain, mate
    return best


@once_a_frame
def shot_in_stride(me: Player, view: View) -> aiming.Shot:
    return best_shot(me, view, me.position + me.velocity * Params.kick_lead, banks=False)


@dataclass
class Dribble(Intent):
    """Run from post to post across the face of their goal, until the keeper is out of step."""

    shoot: bool = False

    def move(self, me: Player, view: View) -> Move:
        goal, here, post = view.their_goal, me.position, view.settings.pitch.goal_width / 2
        keeper = min((them.position for them in view.them), key=goal.distance, default=goal)
        side = math.copysign(1.0, me.velocity.y + Params.keeper_avoidance * (here.y - keeper.y))
        x = goal.x - Params.dribble_range
        approach = Params.approach_offset if here.x < x - Params.approach_range else 0.0
        if abs(here.y) > post + approach and (not approach or me.velocity.y * here.y <= 0):
            side = -math.copysign(1.0, here.y)
        target = Vec(x + approach, side * (post + Params.dribble_overrun))
        if self.shoot:
            shot = shot_in_stride(me, view)
            return Move(target, kick=Kick(shot.aim, math.inf, shot.tolerance))
        # Stay aimed at the corner ahead, allowing for the sideways speed that the ball keeps.
        corner = Vec(goal.x, side * (post - Params.dribble_inside_post))
        line = corner - here - me.velocity * Params.kick_lead
        slip = line.unit().cross(me.velocity) / me.chassis.kick_speed
        return Move(target, line.angle - clamp(slip, -Params.max_slip, Params.max_slip))


@precondition
def a_run_would_help(me: Player, view: View) -> bool:
    return _standing_chance(me, view) < min(running_shot(me, view).chance, Params.sure_shot)


@precondition
def goal_has_a_gap(me: Player, view: View) -> bool:
    return _standing_chance(me, view) > Params.least_shot


@precondition
def keeper_is_beaten(me: Player, view: View) -> bool:
    shot, demand = shot_in_stride(me, view), 1 - me.held_for / Params.gap_decay
    return shot.width > Params.wide_gap * demand and shot.chance > Params.sure_shot * demand


def _carry(me: Player, view: View) -> Intent:
    return GoTo(shooting_spot(me, view), face=view.their_goal)


def _cross(me: Player, view: View) -> Intent:
    cross = best_cross(me, view)
    return Shoot(cross.aim, cross.speed, Params.cross_tolerance)


def _clear(me: Player, view: View) -> Intent:
    """Kicks up the pitch, or back into the middle from their end, by the most open lane."""
    at_their_end = me.position.x > view.their_goal.x / 2
    way = me.bearing(view.their_goal * Params.clear_back_to) if at_their_end else 0.0
    ends = [me.position + Vec.polar(way + a, Params.clear_length) for a in Params.clear_angles]

    def score(end: Vec) -> float:
        lane = min(lane_clearance(me.position, end, view), Params.clear_lane)
        return lane - Params.clear_turn_cost * abs(me.angle_to(end))

    return Shoot(max(ends, key=score), tolerance=Params.clear_tolerance)


ball_is_near_our_goal = precondition(threats.ball_is_near_our_goal)

SCORE = Goal(
    "Score",
    Action("Charge", lambda me, view: Charge(), a_run_would_help),
    Action("Shoot", lambda me, view: Shoot(), goal_has_a_gap),
    Action("Clear", _clear),
)
TAKE_ON = Goal(
    "TakeOn",
    Action("ShootInStride", lambda me, view: Dribble(shoot=True), keeper_is_beaten),
    Action("Dribble", lambda me, view: Dribble()),
)
SET_UP = Goal("SetUp", Action("Cross", _cross))
FINISH = Goal("Finish", Action("Volley", lambda me, view: Volley()))
PASS = Goal("Pass", Action("Pass", lambda me, view: Pass(best_pass(me, view)[1])))
MAKE_ROOM = Goal("MakeRoom", Action("Carry", _carry))
GET_BALL = Goal(
    "GetBall",
    Action("FetchFromGoalSide", lambda me, view: Fetch(view.their_goal), ball_is_near_our_goal),
    Action("Fetch", lambda me, view: Fetch()),
)
SUPPORT = Goal("Support", Action("Lurk", lambda me, view: Lurk()))
