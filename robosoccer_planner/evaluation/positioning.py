"""Good places to be: to receive a pass, and to shoot from."""

import math

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.pitch import outside_defence_area
from robosoccer_planner.evaluation.aiming import PASS_SPEED, best_shot, lane_clearance
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.view import THEIRS, Player, View, once_a_frame

_RUN = 0.4  # m
_OFF_THE_AREA = 0.26  # m, which leaves room for a run-up
_PASS_LENGTH = 0.85  # m


@once_a_frame
def support_spot(me: Player, view: View) -> Vec:
    """In shooting range, open to a pass, and too far from the ball for one marker to cover both."""
    pitch, ball = view.settings.pitch, view.ball.position
    if view.holder is None:
        ball = min((intercept(player, view) for player in view.us), key=lambda i: i.seconds).point
    x = pitch.length / 2 - max(pitch.defence_depth, 0.5) - _OFF_THE_AREA
    # Square of a ball that is well forward, and either side of the marker of one that is not.
    apart = math.sqrt(max(_PASS_LENGTH**2 - (x - ball.x) ** 2, 0.0))
    apart = max(apart, 0.55 if ball.x < x else 0.0)
    widest = pitch.width / 2 - 0.3

    def worth(spot: Vec) -> float:
        lane = clamp(lane_clearance(ball, spot, view, PASS_SPEED), -0.15, 0.05)
        room = min(mate.distance(spot) for mate in view.mates(me)) if view.mates(me) else 1.0
        # Counting the way there keeps a robot to the spot that it has set off for.
        return lane + min(room, 0.6) - 0.4 * abs(spot.y) - 0.5 * me.distance(spot)

    return max((Vec(x, clamp(ball.y + y, -widest, widest)) for y in (apart, -apart)), key=worth)


@once_a_frame
def shooting_spot(me: Player, view: View) -> Vec:
    """Where a short run with the ball would open the goal most."""
    start = me.position if view.carry_range > _RUN else me.took_ball_at
    forward = (view.their_goal - start).unit() * min(view.carry_range, _RUN)

    def worth(spot: Vec) -> float:
        room = min((other.distance(spot) for other in view.them), default=1.0)
        onward = 0.2 * (spot - me.position).unit().dot(me.velocity) + 0.4 * spot.x
        return best_shot(me, view, spot, banks=False).chance + min(room, 0.3) + onward

    spots = (start + forward.rotated(angle) for angle in (0.0, 1.3, -1.3))
    legal = (outside_defence_area(view.settings.pitch, THEIRS, spot, 0.1) for spot in spots)
    return max((view.on_pitch(spot, me.chassis.radius + 0.08) for spot in legal), key=worth)
