"""Shooting first time, without stopping the ball, and the cross that sets it up."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from robosoccer_core.geometry import Vec, clamp, wrap_angle
from robosoccer_planner import Fetch, Intent, Kick, Move, Player, View, once_a_frame
from robosoccer_planner.brains.default.parameters import Params
from robosoccer_planner.evaluation import aiming
from robosoccer_planner.evaluation.aiming import best_shot, lane_clearance
from robosoccer_planner.evaluation.positioning import area_front, lane_score
from robosoccer_planner.evaluation.roles import time_to


class Stance(NamedTuple):
    position: Vec
    heading: float
    possible: bool  # the ball comes from in front of the kicker


class VolleyChance(NamedTuple):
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
        aimed = abs(wrap_angle(chance.stance.heading - heading)) < Params.stance_angle
        kick = Kick(chance.aim, math.inf, first_time=True) if due and aimed else None
        return Move(chance.stance.position, chance.stance.heading, catch=not aimed, kick=kick)


@dataclass
class Lurk(Intent):
    """Wait on the far wing, turned so as to volley a cross."""

    def move(self, me: Player, view: View) -> Move:
        ball = view.holder.position if view.holder else view.ball_at(Params.lurk_look_ahead)
        x, speed = area_front(view) - Params.lurk_off_area, Params.cross_speed
        if view.holder and ball.x < 0:  # a team-mate who finds no way through needs it nearer
            x -= clamp(view.holder.held_for - Params.lurk_wait, 0.0, Params.lurk_drop)
        y = clamp(Params.lurk_spread - abs(ball.y), *Params.lurk_y_range)

        def score(spot: Vec) -> float:
            room = min([Params.lurk_room, *(mate.distance(spot) for mate in view.mates(me))])
            gain = lane_score(ball, spot, view, speed) + room + min(abs(spot.y - ball.y), 1.0)
            return gain - Params.lurk_travel_cost * me.distance(spot)

        spot = max(Vec(x, y), Vec(x, -y), key=score)
        stance = _stance(me, view, spot, (spot - ball).unit() * speed, _best_corner(view, spot.y))
        heading = stance.heading if stance.possible else me.bearing(ball)
        return Move(stance.position, heading, avoid_ball=True)


@once_a_frame
def volley_chance(me: Player, view: View) -> VolleyChance | None:
    """Returns the first-time shot that the ball's present run offers, if any."""
    ball, speed, slowest = view.ball, view.ball.velocity.length, Params.slowest_volley
    too_deep = me.position.x < -Params.volley_overstep
    if view.holder or speed < slowest or too_deep or not me.may_take_ball:
        return None
    course, kicker = ball.velocity.unit(), me.position + _to_ball(me, view, me.heading)
    distance = (kicker + me.velocity * Params.kick_lead - ball.position).dot(course)
    point = ball.position + course * distance
    arrival = math.sqrt(max(speed**2 - 2 * view.settings.ball.deceleration * distance, 0.0))
    out_of_reach = distance < 0 or me.distance(point) > Params.volley_range
    if out_of_reach or arrival < slowest or view.in_their_area(point):
        return None
    seconds = 2 * distance / (speed + arrival)
    # There is no time to change its mind, so it goes for the corner that it has turned to.
    corners = (_corner(view, 1.0), _corner(view, -1.0))
    stance, aim = min(
        ((_stance(me, view, point, course * arrival, aim), aim) for aim in corners),
        key=lambda choice: abs(wrap_angle(choice[0].heading - me.heading)) - choice[0].possible,
    )
    turn = abs(wrap_angle(stance.heading - me.heading)) - Params.stance_angle
    committed = turn < 0 and seconds < Params.turn_to_catch
    if stance.position.x < 0 and not committed:  # from our own half, a catch is worth more
        return None
    driving = time_to(me, stance.position, Params.stance_distance)
    in_time = max(driving, Params.stance_turn_time * turn) < seconds + Params.stance_lateness
    if not (stance.possible and in_time):
        return None
    return VolleyChance(stance, aim, seconds, lane_clearance(point, aim, view) > Params.open_lane)


@once_a_frame
def best_cross(me: Player, view: View) -> Cross:
    """Returns the cross that gives a team-mate the best volley."""
    arrival, offset = Params.cross_speed, view.settings.ball.radius + Params.volley_gap
    best = Cross(0.0, view.their_goal, arrival)
    for mate in view.us:
        point = aiming.meeting_point(me, mate) + Vec.polar(mate.heading, offset)
        length = me.distance(point)
        if length < Params.shortest_cross or point.x < Params.cross_min_x:
            continue
        velocity = (point - me.position).unit() * arrival
        speed = min(aiming.speed_to_roll(length, view, arrival), me.chassis.kick_speed)
        clearance = lane_clearance(me.position, point, view, speed) + Params.cross_risk
        lane = 0.0 if view.in_their_area(point) else clamp(clearance / Params.cross_lane_span, 0, 1)
        if lane and _stance(mate, view, point, velocity, _best_corner(view, velocity.y)).possible:
            settled = clamp(Params.unsettled_speed - mate.velocity.length, 0.0, 1.0)
            chance = lane * settled * best_shot(mate, view, point, banks=False).chance
            best = max(best, Cross(chance, point, speed))
    return best


def _corner(view: View, side: float) -> Vec:
    y = view.settings.pitch.goal_width / 2 - Params.volley_inside_post
    return Vec(view.their_goal.x, math.copysign(y, side))


def _best_corner(view: View, wing: float) -> Vec:
    """Returns the corner to aim at: the near one if the keeper is off its line, else the far."""
    depth = min((them.distance(view.their_goal) for them in view.them), default=math.inf)
    return _corner(view, wing if depth > Params.deep_keeper else -wing)


def _to_ball(me: Player, view: View, heading: float) -> Vec:
    """Returns the way from the robot's centre to a ball that it volleys at `heading`."""
    return Vec.polar(heading, view.reach(me) + Params.volley_gap)


def _stance(me: Player, view: View, point: Vec, velocity: Vec, aim: Vec) -> Stance:
    """Returns how to stand to send a ball at `point` to `aim`, given its sideways speed."""
    line = heading = (aim - point).angle
    for _ in range(Params.stance_iterations):
        heading = line - math.atan(Vec.polar(heading).cross(velocity) / me.chassis.kick_speed)
    head_on = abs(wrap_angle((-velocity).angle - heading)) < Params.grazing_angle
    return Stance(point - _to_ball(me, view, heading), heading, me.chassis.holonomic and head_on)
