"""Running with the ball, where the rules set no limit to it."""

import math
from dataclasses import dataclass

from robosoccer_core.geometry import Vec, clamp
from robosoccer_planner import Intent, Kick, Move, Player, View, once_a_frame
from robosoccer_planner.brains.default.parameters import Params
from robosoccer_planner.evaluation.aiming import Shot, best_shot


@once_a_frame
def shot_in_stride(me: Player, view: View) -> Shot:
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
