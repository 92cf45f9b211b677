"""Shooting first time, without stopping the ball, and the cross that sets it up."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from robosoccer_core.geometry import Vec, clamp, wrap_angle
from robosoccer_planner import Fetch, Intent, Kick, Move, Player, View, once_a_frame
from robosoccer_planner.evaluation.aiming import (
    best_shot,
    lane_clearance,
    meeting_point,
    speed_to_roll,
)
from robosoccer_planner.evaluation.roles import time_to

_CROSS_SPEED = 1.8  # m/s at which a cross arrives
_SLOWEST = 0.7  # m/s; a slower ball is better caught
_GRAZING = 1.35  # rad off the heading, beyond which the ball would miss the kicker
_ASKEW = 0.3  # rad off its stance, beyond which it catches the ball instead
_DEEP_KEEPER = 0.3  # m from the middle of its goal line
_GAP = 0.012  # m from the kicker's face to the ball as it is struck
_OFF_THE_AREA = 0.15  # m
_INSIDE_POST = 0.09  # m
_OVERSTEP = 0.3  # m into our own half that a volley may carry it
_TURN_TO_CATCH = 0.4  # s
_SHORTEST_CROSS = 0.55  # m


class Stance(NamedTuple):
    position: Vec
    heading: float
    possible: bool  # the ball comes from in front of the kicker


class Chance(NamedTuple):
    stance: Stance
    aim: Vec
    seconds: float  # until the ball is there
    is_open: bool  # nobody is in the way yet


class Cross(NamedTuple):
    chance: float  # of a goal from the volley, as `Shot.chance`
    aim: Vec
    speed: float  # m/s to kick at


@dataclass
class Volley(Intent):
    """Step up to a rolling ball's line, and fire as it crosses the kicker."""

    def move(self, me: Player, view: View) -> Move:
        chance = volley_chance(me, view)
        if chance is None:
            return Fetch().move(me, view)
        due = chance.seconds < me.chassis.kick_time + view.step / 2
        heading = me.heading + me.spin * chance.seconds / 2
        aimed = abs(wrap_angle(chance.stance.heading - heading)) < _ASKEW
        kick = Kick(chance.aim, math.inf, first_time=True) if due and aimed else None
        return Move(chance.stance.position, chance.stance.heading, catch=not aimed, kick=kick)


@dataclass
class Lurk(Intent):
    """Wait on the far wing, turned so as to volley a cross."""

    def move(self, me: Player, view: View) -> Move:
        pitch, speed = view.settings.pitch, _CROSS_SPEED
        ball = view.holder.position if view.holder else view.ball_at(0.7)
        x = pitch.length / 2 - max(pitch.defence_depth, 0.5) - _OFF_THE_AREA
        if view.holder and ball.x < 0:  # a team-mate who finds no way through needs it nearer
            x -= clamp(view.holder.held_for - 0.8, 0.0, 0.6)
        y = clamp(0.8 - abs(ball.y), 0.35, 0.6)

        def worth(spot: Vec) -> float:
            lane = clamp(lane_clearance(ball, spot, view, speed), -0.15, 0.05)
            room = min([0.4, *(mate.distance(spot) for mate in view.mates(me))])
            # Counting the way there keeps a robot to the wing that it has set off for.
            return lane + room + min(abs(spot.y - ball.y), 1.0) - 0.4 * me.distance(spot)

        spot = max(Vec(x, y), Vec(x, -y), key=worth)
        stance = _stance(me, view, spot, (spot - ball).unit() * speed, _best_corner(view, spot.y))
        heading = stance.heading if stance.possible else me.bearing(ball)
        return Move(stance.position, heading, avoid_ball=True)


@once_a_frame
def volley_chance(me: Player, view: View) -> Chance | None:
    """The first-time shot that the ball's present run offers, if any."""
    ball, speed = view.ball, view.ball.velocity.length
    if view.holder or speed < _SLOWEST or me.position.x < -_OVERSTEP or not me.may_take_ball:
        return None
    course = ball.velocity.unit()
    distance = (_mouth(me, view) + me.velocity * 0.1 - ball.position).dot(course)
    point = ball.position + course * distance
    arrival = math.sqrt(max(speed**2 - 2 * view.settings.ball.deceleration * distance, 0.0))
    if distance < 0 or arrival < _SLOWEST or me.distance(point) > 0.4 or view.in_their_area(point):
        return None
    seconds = 2 * distance / (speed + arrival)
    # There is no time to change its mind, so it goes for the corner that it has turned to.
    corners = (_corner(view, 1.0), _corner(view, -1.0))
    stance, aim = min(
        ((_stance(me, view, point, course * arrival, aim), aim) for aim in corners),
        key=lambda choice: abs(wrap_angle(choice[0].heading - me.heading)) - choice[0].possible,
    )
    turning = 0.4 * (abs(wrap_angle(stance.heading - me.heading)) - _ASKEW)
    committed = turning < 0 and seconds < _TURN_TO_CATCH
    if stance.position.x < 0 and not committed:  # from our own half, a catch is worth more
        return None
    in_time = max(time_to(me, stance.position, 0.04), turning) < seconds + 0.05
    if not (stance.possible and in_time):
        return None
    return Chance(stance, aim, seconds, lane_clearance(point, aim, view) > 0.03)


@once_a_frame
def best_cross(me: Player, view: View) -> Cross:
    """The roll of the ball that gives a team-mate the best volley."""
    arrival = _CROSS_SPEED
    best = Cross(0.0, view.their_goal, arrival)
    for mate in view.us:
        point = meeting_point(me, mate) + Vec.polar(mate.heading, view.settings.ball.radius + _GAP)
        if me.distance(point) < _SHORTEST_CROSS or point.x < 0.15 or view.in_their_area(point):
            continue
        velocity = (point - me.position).unit() * arrival
        speed = min(speed_to_roll(me.distance(point), view, arrival), me.chassis.kick_speed)
        lane = clamp((lane_clearance(me.position, point, view, speed) + 0.05) / 0.08, 0.0, 1.0)
        if lane and _stance(mate, view, point, velocity, _best_corner(view, velocity.y)).possible:
            settled = clamp(1.3 - mate.velocity.length, 0.0, 1.0)
            chance = lane * settled * best_shot(mate, view, point, banks=False).chance
            best = max(best, Cross(chance, point, speed))
    return best


def _corner(view: View, side: float) -> Vec:
    y = view.settings.pitch.goal_width / 2 - _INSIDE_POST
    return Vec(view.their_goal.x, math.copysign(y, side))


def _best_corner(view: View, wing: float) -> Vec:
    """A keeper who has come out is late to the near one. One that is deep overruns the far one."""
    depth = min((them.distance(view.their_goal) for them in view.them), default=math.inf)
    return _corner(view, wing if depth > _DEEP_KEEPER else -wing)


def _reach(me: Player, view: View) -> float:
    return me.chassis.front + view.settings.ball.radius + _GAP


def _mouth(me: Player, view: View) -> Vec:
    return me.position + Vec.polar(me.heading, _reach(me, view))


def _stance(me: Player, view: View, point: Vec, velocity: Vec, aim: Vec) -> Stance:
    """How to stand so that a ball passing `point` goes to `aim`. It keeps its sideways speed."""
    line = heading = (aim - point).angle
    for _ in range(4):
        heading = line - math.atan(Vec.polar(heading).cross(velocity) / me.chassis.kick_speed)
    possible = me.chassis.holonomic and abs(wrap_angle((-velocity).angle - heading)) < _GRAZING
    return Stance(point - Vec.polar(heading, _reach(me, view)), heading, possible)
