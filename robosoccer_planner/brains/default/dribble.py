"""Running with the ball, where the rules set no limit to it."""

import math
from dataclasses import dataclass

from robosoccer_core.geometry import Vec, clamp
from robosoccer_planner import Intent, Kick, Move, Player, View, once_a_frame
from robosoccer_planner.evaluation.aiming import Shot, best_shot

_RANGE = 0.36  # m from the goal line
_STRIDE = 0.1  # s of its run before the ball leaves
_INSIDE_POST = 0.08  # m


@once_a_frame
def shot_in_stride(me: Player, view: View) -> Shot:
    return best_shot(me, view, me.position + me.velocity * _STRIDE, banks=False)


@dataclass
class Dribble(Intent):
    """Run from post to post across the face of their goal, until the keeper is out of step."""

    shoot: bool = False

    def move(self, me: Player, view: View) -> Move:
        goal, here, post = view.their_goal, me.position, view.settings.pitch.goal_width / 2
        keeper = min((them.position for them in view.them), key=goal.distance, default=goal)
        side = math.copysign(1.0, me.velocity.y + 0.5 * (here.y - keeper.y))
        approach = 0.1 if here.x < goal.x - _RANGE - 0.12 else 0.0  # m, further out and wider
        if abs(here.y) > post + approach and (not approach or me.velocity.y * here.y <= 0):
            side = -math.copysign(1.0, here.y)
        target = Vec(goal.x - _RANGE + approach, side * (post + 0.15))
        if self.shoot:
            shot = shot_in_stride(me, view)
            return Move(target, kick=Kick(shot.aim, math.inf, max(shot.width / 2, 0.03)))
        # Stay aimed at the corner ahead, allowing for the sideways speed that the ball keeps.
        line = Vec(goal.x, side * (post - _INSIDE_POST)) - here - me.velocity * _STRIDE
        slip = clamp(line.unit().cross(me.velocity) / me.chassis.kick_speed, -0.5, 0.5)
        return Move(target, line.angle - slip)
