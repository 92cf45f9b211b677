"""Good places to be: to receive a pass, and to shoot from."""

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.pitch import outside_defence_area
from robosoccer_planner.aiming import PASS_SPEED, best_shot, lane_clearance
from robosoccer_planner.view import THEIRS, Player, View, once_a_frame

_RUN = 0.4  # m
_SUPPORT_SPOTS = ((0.38, 0.3), (0.38, -0.3), (0.1, 0.5), (0.1, -0.5))  # shares of half the pitch


@once_a_frame
def support_spot(me: Player, view: View) -> Vec:
    """Up the pitch, open to a pass and away from team-mates."""
    pitch, ball = view.settings.pitch, view.ball.position
    mates = view.mates(me)

    def worth(spot: Vec) -> float:
        lane = clamp(lane_clearance(ball, spot, view, PASS_SPEED), -0.2, 0.2)
        room = min((mate.distance(spot) for mate in mates), default=1.0)
        # Counting the way there keeps a robot to the spot that it has set off for.
        return 1.5 * lane + 1.5 * min(room, 0.8) + 0.6 * spot.x - 0.5 * me.distance(spot)

    spots = (Vec(x * pitch.length / 2, y * pitch.width / 2) for x, y in _SUPPORT_SPOTS)
    return max((outside_defence_area(pitch, THEIRS, spot, 0.2) for spot in spots), key=worth)


@once_a_frame
def shooting_spot(me: Player, view: View) -> Vec:
    """Where a short run with the ball would open the goal most."""
    start = me.position if view.carry_range > _RUN else me.took_ball_at
    forward = (view.their_goal - start).unit() * min(view.carry_range, _RUN)

    def worth(spot: Vec) -> float:
        room = min((other.distance(spot) for other in view.them), default=1.0)
        onward = 0.06 * (spot - me.position).unit().dot(me.velocity) + 0.1 * spot.x
        return best_shot(me, view, spot, banks=False).quality + 0.3 * min(room, 0.3) + onward

    spots = (start + forward.rotated(angle) for angle in (0.0, 1.3, -1.3))
    legal = (outside_defence_area(view.settings.pitch, THEIRS, spot, 0.12) for spot in spots)
    return max((view.on_pitch(spot, me.chassis.radius + 0.08) for spot in legal), key=worth)
