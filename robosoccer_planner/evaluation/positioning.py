"""Good places to be: to receive a pass, to shoot from, and to wait by their area."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.pitch import outside_defence_area
from robosoccer_planner.evaluation.aiming import PASS_SPEED, best_shot, lane_clearance
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.view import THEIRS, Player, View, once_a_frame

_MIN_AREA_DEPTH = 0.5  # m; stands in for their defence area if it is shallower or absent
_LANE_RANGE = -0.15, 0.05  # m of clearance, beyond which a pass is no worse or better

_OFF_THE_AREA = 0.26  # m, which leaves a supporter room for a run-up
_OFF_THE_WALL = 0.3  # m
_PASS_LENGTH = 0.85  # m
_MIN_OFFSET = 0.55  # m to the side of a ball that is further back
_MATE_ROOM = 0.6  # m from team-mates, beyond which more is of no use
_WIDTH_COST, _TRAVEL_COST = 0.4, 0.5  # for each metre from the middle, and from the supporter

_CARRY = 0.4  # m
_CARRY_ANGLES = 0.0, 1.3, -1.3  # rad from the way to their goal
_AREA_MARGIN, _WALL_MARGIN = 0.1, 0.08  # m
_OPPONENT_ROOM = 0.3  # m from opponents, beyond which more is of no use
_MOMENTUM_GAIN, _GROUND_GAIN = 0.2, 0.4  # of `Shot.chance`, for each m/s and each metre forward


def area_front(view: View) -> float:
    """Returns the x that attackers wait behind: the front of their defence area."""
    return view.their_goal.x - max(view.settings.pitch.defence_depth, _MIN_AREA_DEPTH)


def lane_score(ball: Vec, spot: Vec, view: View, speed: float) -> float:
    """Returns a pass's `lane_clearance` in m, within the range where it matters."""
    return clamp(lane_clearance(ball, spot, view, speed), *_LANE_RANGE)


def waiting_spot(view: View, distance: float, margin: float) -> Vec:
    """Returns the point `distance` m goal-side of the ball, kept `margin` m out of their area."""
    spot = view.ball.position + (view.our_goal - view.ball.position).limited(distance)
    return outside_defence_area(view.settings.pitch, THEIRS, spot, margin)


@once_a_frame
def support_spot(me: Player, view: View) -> Vec:
    """Returns a place in shooting range and open to a pass, well apart from the ball."""
    pitch, ball = view.settings.pitch, view.ball.position
    if view.holder is None:
        ball = min((intercept(player, view) for player in view.us), key=lambda i: i.seconds).point
    x = area_front(view) - _OFF_THE_AREA
    # Square of a ball that is well forward, and either side of the marker of one that is not.
    apart = math.sqrt(max(_PASS_LENGTH**2 - (x - ball.x) ** 2, 0.0))
    apart = max(apart, _MIN_OFFSET if ball.x < x else 0.0)
    widest = pitch.width / 2 - _OFF_THE_WALL

    def score(spot: Vec) -> float:
        room = min([_MATE_ROOM, *(mate.distance(spot) for mate in view.mates(me))])
        lane = lane_score(ball, spot, view, PASS_SPEED)
        # Counting the way there keeps a robot to the spot that it has set off for.
        return lane + room - _WIDTH_COST * abs(spot.y) - _TRAVEL_COST * me.distance(spot)

    return max((Vec(x, clamp(ball.y + y, -widest, widest)) for y in (apart, -apart)), key=score)


@once_a_frame
def shooting_spot(me: Player, view: View) -> Vec:
    """Returns where a short run with the ball would open the goal most."""
    start = me.position if view.carry_range > _CARRY else me.took_ball_at
    forward = (view.their_goal - start).unit() * min(view.carry_range, _CARRY)

    def score(spot: Vec) -> float:
        room = min([_OPPONENT_ROOM, *(other.distance(spot) for other in view.them)])
        onward = _MOMENTUM_GAIN * (spot - me.position).unit().dot(me.velocity)
        onward += _GROUND_GAIN * spot.x
        return best_shot(me, view, spot, banks=False).chance + room + onward

    spots = (start + forward.rotated(angle) for angle in _CARRY_ANGLES)
    legal = (outside_defence_area(view.settings.pitch, THEIRS, at, _AREA_MARGIN) for at in spots)
    return max((view.on_pitch(at, me.chassis.radius + _WALL_MARGIN) for at in legal), key=score)
