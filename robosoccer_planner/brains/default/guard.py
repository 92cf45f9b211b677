"""The last line: closing the angle, reading the shooter, and saving."""

import math
from dataclasses import dataclass
from itertools import pairwise

from robosoccer_core.geometry import Vec, clamp, nearest_on_segment, wrap_angle
from robosoccer_core.world import PATH_STEP
from robosoccer_planner import Intent, KeepGoal, Move, Player, View, once_a_frame
from robosoccer_planner.evaluation.roles import intercept, time_to

_LOOK_AHEAD = 0.25  # s, of a shooter's run
_LONGEST_PASS = 0.7  # s of the ball's roll that it anticipates
_COVER = 0.9  # of the distance from a shooter at which a body just hides the goal
_DEPTHS = 0.25, 0.5  # m off the line, at most, against a long shot and a near one
_LONG_SHOT = 1.6  # m
_WIDEST_BANK = 1.1  # rad; a shot that leaves wider is slow enough to get back for
_IN_TIME = 0.15  # s; more to spare than this is of no use


@dataclass
class Guard(Intent):
    """Come out just far enough to hide the goal from whoever shoots next, and save what comes."""

    def move(self, me: Player, view: View) -> Move:
        if under_fire(me, view):
            return _save(me, view) if me.chassis.holonomic else KeepGoal().move(me, view)
        ball = view.ball.position
        spot = _covering_spot(me, view, _worst_threat(view))
        if view.holder and view.they_have_ball and not view.mates(me):
            spot += (_bank_cover(view, view.holder) - spot) * _turned_to_bank(view, view.holder)
        across = math.copysign(math.pi / 2, me.heading)
        heading = me.bearing(ball) if me.chassis.holonomic else across
        behind_ball = me.position.x < ball.x
        return Move(spot, heading, avoid_ball=not behind_ball, catch=behind_ball)


@once_a_frame
def under_fire(me: Player, view: View) -> bool:
    """Whether the ball may end in our goal. The further it has to go, the less sure its line."""
    ball = view.ball
    if ball.velocity.x >= 0:
        return False
    line = view.our_goal.x + me.chassis.radius
    for start, end in pairwise(ball.path):
        if end.x < line or end.x > start.x:
            doubt = 0.06 + 0.08 * start.distance(ball.position)
            return start.x < line + 0.3 and abs(end.y) < view.settings.pitch.goal_width / 2 + doubt
    return False


def _worst_threat(view: View) -> Vec:
    """Where the ball is, or else an opponent who waits for a long pass, which leaves less time."""
    place, goal = _shooting_place(view), view.our_goal
    if len(view.them) < 2 or place.distance(goal) < _LONG_SHOT:
        return place
    waiting = min((them.position for them in view.them), key=goal.distance, default=place)
    if waiting.distance(goal) > _LONG_SHOT - 0.2:
        return place
    return place + (waiting - place) * min((place.distance(goal) - _LONG_SHOT) / 0.2, 1.0)


def _shooting_place(view: View) -> Vec:
    """A kick leaves along a line through the kicker's centre, however it turns."""
    if holder := view.holder:
        return holder.position + holder.velocity * _LOOK_AHEAD
    if len(view.ball.path) == 1:
        return view.ball.position
    return view.ball_at(
        min([_LONGEST_PASS, *(intercept(them, view).seconds for them in view.them)])
    )


def _covering_spot(me: Player, view: View, shooter: Vec) -> Vec:
    goal, post, radius = view.our_goal, view.settings.pitch.goal_width / 2, me.chassis.radius
    out = max(shooter.x - goal.x, radius)
    low, high = math.atan2(shooter.y - post, out), math.atan2(shooter.y + post, out)
    outward = Vec.polar((low + high) / 2)
    distance = out / outward.x
    hiding = _COVER * (radius + view.settings.ball.radius) / math.sin((high - low) / 2)
    # There is time to get across to a long shot, and the more so from near the line.
    nearest = min([distance, *(them.distance(goal) for them in view.them)])
    furthest = clamp(_DEPTHS[1] - (nearest - _LONG_SHOT), *_DEPTHS)
    depth = clamp(distance - max(hiding, 2 * radius), 0.0, furthest)
    spot = Vec(goal.x + out, shooter.y) - outward * (distance - depth)
    return Vec(max(spot.x, goal.x + radius), spot.y)


def _turn(view: View, shooter: Player) -> float:
    """How far from our goal it is about to face, counter-clockwise."""
    return 0.15 * shooter.spin - shooter.angle_to(view.our_goal)


def _turned_to_bank(view: View, shooter: Player) -> float:
    """From 0 to 1, how ready it is to shoot off a side wall."""
    pitch, ball, turn = view.settings.pitch, view.settings.ball, _turn(view, shooter)
    wall = math.copysign(pitch.width / 2 - ball.radius, -turn)
    image = Vec(view.our_goal.x, wall + wall / max(ball.restitution, 0.1))
    needed = abs(wrap_angle(shooter.bearing(image) - shooter.bearing(view.our_goal)))
    if not 0 < needed < _WIDEST_BANK:
        return 0.0
    share = abs(turn) / needed
    return clamp(min(2.5 * share - 0.8, 3.0 - share), 0.0, 1.0)


def _bank_cover(view: View, shooter: Player) -> Vec:
    """Back towards the line. A step to the side would open the goal to a feint."""
    return view.our_goal + Vec(0.15, math.copysign(0.05, -_turn(view, shooter)))


def _save(me: Player, view: View) -> Move:
    """Make for the point of the ball's path where there is most time to spare."""
    ball, line = view.ball.position, view.our_goal.x + me.chassis.radius
    body = me.chassis.radius + view.settings.ball.radius
    best, course, least = ball, view.ball.velocity, math.inf
    for index, (start, end) in enumerate(pairwise(view.ball.path)):
        if end.x >= start.x or start.x < line:
            break
        step = end - start
        point = nearest_on_segment(
            me.position, start, start + step * min((line - start.x) / step.x, 1)
        )
        seconds = (index + start.distance(point) / step.length) * PATH_STEP
        late = max(time_to(me, point, 0.6 * body) - seconds, -_IN_TIME) + 0.1 * me.distance(point)
        if late < least:
            best, course, least = point, step, late
    way = best - me.position
    # Giving ground buys time, and a body does not have to stop on the line to block it.
    target = best + way * 0.5 + course.unit() * (0.2 * way.length)
    heading = me.bearing(ball) if way.length < body else None  # turning would cost speed
    ahead = course.dot(me.position - ball) > 0
    return Move(target, heading, avoid_ball=not ahead, catch=ahead)
