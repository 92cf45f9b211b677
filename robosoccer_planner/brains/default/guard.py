"""The default brain's goalkeeping: narrowing the angle, and saving."""

import math
from dataclasses import dataclass
from itertools import pairwise

from robosoccer_core.geometry import Vec, clamp, nearest_on_segment, wrap_angle
from robosoccer_core.world import PATH_STEP
from robosoccer_planner import Intent, KeepGoal, Move, Player, View, once_a_frame
from robosoccer_planner.brains.default.parameters import Params
from robosoccer_planner.evaluation.roles import intercept, time_to
from robosoccer_planner.evaluation.threats import shot_is_coming
from robosoccer_planner.skills.off_ball import keeper_move


@dataclass
class Guard(Intent):
    """Come out just far enough to hide the goal from whoever shoots next, and save what comes."""

    def move(self, me: Player, view: View) -> Move:
        if shot_on_goal(me, view):
            return _save(me, view) if me.chassis.holonomic else KeepGoal().move(me, view)
        spot = _covering_spot(me, view, _worst_threat(view))
        if view.holder and view.they_have_ball and not view.mates(me):
            turn = Params.spin_look_ahead * view.holder.spin - view.holder.angle_to(view.our_goal)
            deep = view.our_goal + Vec(Params.bank_depth, math.copysign(Params.bank_step, -turn))
            spot += (deep - spot) * _bank_threat(view, view.holder, turn)
        return keeper_move(me, view, spot)


@once_a_frame
def shot_on_goal(me: Player, view: View) -> bool:
    """Whether the ball may end in our goal. The further it has to go, the less sure its line."""
    return shot_is_coming(view, me.chassis.radius, Params.shot_margin, Params.shot_spread)


def _worst_threat(view: View) -> Vec:
    """Returns where the next shot comes from, or a nearer opponent who waits for a long pass."""
    place, goal = _shooting_place(view), view.our_goal
    beyond = place.distance(goal) - Params.long_shot
    if len(view.them) < 2 or beyond < 0:
        return place
    waiting = min((them.position for them in view.them), key=goal.distance)
    if waiting.distance(goal) > Params.long_shot - Params.long_shot_blend:
        return place
    return place + (waiting - place) * min(beyond / Params.long_shot_blend, 1.0)


def _shooting_place(view: View) -> Vec:
    """Returns where the next kicker's centre will be, which its kick's line passes through."""
    if holder := view.holder:
        return holder.position + holder.velocity * Params.look_ahead
    if len(view.ball.path) == 1:
        return view.ball.position
    meetings = (intercept(them, view).seconds for them in view.them)
    return view.ball_at(min([Params.longest_pass, *meetings]))


def _covering_spot(me: Player, view: View, shooter: Vec) -> Vec:
    goal, post, radius = view.our_goal, view.settings.pitch.goal_width / 2, me.chassis.radius
    out = max(shooter.x - goal.x, radius)
    low, high = math.atan2(shooter.y - post, out), math.atan2(shooter.y + post, out)
    outward = Vec.polar((low + high) / 2)
    distance = out / outward.x
    hiding = Params.cover * (radius + view.settings.ball.radius) / math.sin((high - low) / 2)
    # There is time to get across to a long shot, and the more so from near the line.
    nearest = min([distance, *(them.distance(goal) for them in view.them)])
    furthest = clamp(Params.keeper_depths[1] - (nearest - Params.long_shot), *Params.keeper_depths)
    depth = clamp(distance - max(hiding, 2 * radius), 0.0, furthest)
    spot = Vec(goal.x + out, shooter.y) - outward * (distance - depth)
    return Vec(max(spot.x, goal.x + radius), spot.y)


def _bank_threat(view: View, shooter: Player, turn: float) -> float:
    """Returns how ready `shooter` is for a bank shot, 0 to 1, `turn` rad off facing our goal."""
    pitch, ball = view.settings.pitch, view.settings.ball
    wall = math.copysign(pitch.width / 2 - ball.radius, -turn)
    image = Vec(view.our_goal.x, wall + wall / max(ball.restitution, Params.least_restitution))
    needed = abs(wrap_angle(shooter.bearing(image) - shooter.bearing(view.our_goal)))
    if not 0 < needed < Params.widest_bank:
        return 0.0
    share = abs(turn) / needed
    rising, falling = Params.bank_gain * share - Params.bank_offset, Params.bank_end - share
    return clamp(min(rising, falling), 0.0, 1.0)


def _save(me: Player, view: View) -> Move:
    """Returns the move to the point of the ball's path where there is most time to spare."""
    ball, line = view.ball.position, view.our_goal.x + me.chassis.radius
    body = me.chassis.radius + view.settings.ball.radius
    best, course, least = ball, view.ball.velocity, math.inf
    for index, (start, end) in enumerate(pairwise(view.ball.path)):
        if end.x >= start.x or start.x < line:
            break
        step = end - start
        stop = start + step * min((line - start.x) / step.x, 1)
        point = nearest_on_segment(me.position, start, stop)
        seconds = (index + start.distance(point) / step.length) * PATH_STEP
        late = max(time_to(me, point, Params.save_reach * body) - seconds, -Params.time_to_spare)
        late += Params.save_travel_cost * me.distance(point)
        if late < least:
            best, course, least = point, step, late
    way = best - me.position
    target = best + way * Params.save_overshoot + course.unit() * (Params.save_retreat * way.length)
    heading = me.bearing(ball) if way.length < body else None  # turning would cost speed
    ahead = course.dot(me.position - ball) > 0
    return Move(target, heading, avoid_ball=not ahead, catch=ahead)
