"""Good places to be: to receive a pass, and to shoot from."""

from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.pitch import outside_defence_area
from robosoccer_planner.aiming import best_shot, lane_clearance
from robosoccer_planner.view import THEIRS, Player, View, once_a_frame

_PASS_SPEED = 1.1  # m/s, on average
_SUPPORT_SPOTS = ((0.3, 0.4), (0.3, -0.4), (0.0, 0.35), (0.0, -0.35))  # shares of half the pitch


@once_a_frame
def support_spot(me: Player, view: View) -> Vec:
    """Up the pitch, open to a pass and away from team-mates."""
    pitch, ball = view.settings.pitch, view.ball.position
    mates = view.mates(me)

    def worth(spot: Vec) -> float:
        lane = clamp(lane_clearance(ball, spot, view, _PASS_SPEED), -0.2, 0.2)
        room = min((mate.distance(spot) for mate in mates), default=1.0)
        # Counting the way there keeps a robot to the spot that it has set off for.
        return 1.5 * lane + 1.5 * min(room, 0.8) + 0.6 * spot.x - 0.5 * me.distance(spot)

    spots = (Vec(x * pitch.length / 2, y * pitch.width / 2) for x, y in _SUPPORT_SPOTS)
    return max((outside_defence_area(pitch, THEIRS, spot, 0.2) for spot in spots), key=worth)


@once_a_frame
def shooting_spot(me: Player, view: View) -> Vec:
    """Where a short run with the ball would open the goal most."""
    pitch = view.settings.pitch
    forward = (view.their_goal - me.position).unit()

    def worth(spot: Vec) -> float:
        way = spot - me.position
        room = min((other.distance(spot) for other in view.them), default=1.0)
        onward = 0.08 * way.unit().dot(me.velocity) + 0.1 * way.x
        return best_shot(me, view, spot, banks=False).quality + 0.3 * min(room, 0.3) + onward

    spots = (me.position + forward.rotated(angle) * 0.35 for angle in (0.0, 1.2, -1.2))
    legal = (outside_defence_area(pitch, THEIRS, spot, 0.12) for spot in spots)
    return max((view.on_pitch(spot, me.chassis.radius + 0.08) for spot in legal), key=worth)
