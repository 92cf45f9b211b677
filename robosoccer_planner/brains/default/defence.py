"""The goals of a team that does not have the ball."""

from robosoccer_core.geometry import clamp
from robosoccer_planner import Action, Goal, Intent, Player, View, once_a_frame, precondition
from robosoccer_planner.brains.default.guard import Guard
from robosoccer_planner.brains.default.parameters import Params
from robosoccer_planner.evaluation.positioning import waiting_spot
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.skills import Block, GoTo


@once_a_frame
def runner(me: Player, view: View) -> Player | None:
    """Returns the opponent without the ball who is best placed to score from a pass."""
    goal = view.our_goal
    reach = clamp(view.ball.position.distance(goal) - Params.runner_lead, *Params.runner_range)
    ahead = [them for them in view.them if them.distance(goal) < reach]
    if not ahead:
        return None
    on_ball = view.holder or min(view.them, key=lambda them: intercept(them, view).seconds)
    free = (them for them in ahead if them is not on_ball)
    return min(free, key=lambda them: them.distance(goal), default=None)


@precondition
def ball_is_in_play(me: Player, view: View) -> bool:
    return not view.in_their_area(view.ball.position)


@precondition
def goal_is_kept(me: Player, view: View) -> bool:
    return any(mate.distance(view.our_goal) < Params.goal_kept_range for mate in view.mates(me))


def _close_down(me: Player, view: View) -> Intent:
    return Block(distance=Params.close_down + view.excess_latency)


def _cut_off_pass(me: Player, view: View) -> Intent:
    marked, ball = runner(me, view) or me, view.ball.position
    place = marked.position + marked.velocity * Params.look_ahead
    # Through a slow link a pass is seen too late to cut off, so it covers the shot more.
    goal_side = Params.goal_side + Params.goal_side_gain * view.excess_latency
    side = (ball - place).unit() + (view.our_goal - place).unit() * goal_side
    return GoTo(place + side.unit() * Params.marking_distance, face=ball)


def _wait_outside_area(me: Player, view: View) -> Intent:
    spot = waiting_spot(view, Params.wait_distance, Params.wait_margin + view.excess_latency)
    return GoTo(spot, face=view.ball.position)


PRESS = Goal(
    "Press",
    Action("CloseDown", _close_down, ball_is_in_play, goal_is_kept),
    Action("Block", lambda me, view: Block(distance=Params.press_distance), ball_is_in_play),
    Action("WaitOutsideArea", _wait_outside_area),
)
MARK = Goal("Mark", Action("CutOffPass", _cut_off_pass))
DEFEND = Goal("Defend", Action("Block", lambda me, view: Block(distance=Params.defend_distance)))
KEEP_GOAL = Goal("KeepGoal", Action("Guard", lambda me, view: Guard()))
