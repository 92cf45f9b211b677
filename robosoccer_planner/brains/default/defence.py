"""The goals of a team that does not have the ball."""

from robosoccer_core.geometry import clamp
from robosoccer_core.pitch import outside_defence_area
from robosoccer_planner import (
    Action,
    Block,
    Goal,
    GoTo,
    Intent,
    Player,
    View,
    once_a_frame,
    precondition,
)
from robosoccer_planner.brains.default.guard import Guard
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.view import THEIRS

_DANGEROUS = 1.7, 2.0  # m from our goal; the second counts only if the ball is further still
_MARKING = 0.3  # m from the robot that is marked


@once_a_frame
def runner(me: Player, view: View) -> Player | None:
    """The opponent without the ball who is best placed to score from a pass."""
    goal = view.our_goal
    reach = clamp(view.ball.position.distance(goal) - 0.2, *_DANGEROUS)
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
    return any(mate.distance(view.our_goal) < 0.6 for mate in view.mates(me))


def _close_down(me: Player, view: View) -> Intent:
    return Block(distance=0.2 + view.sluggishness)


def _cut_off_pass(me: Player, view: View) -> Intent:
    marked, ball = runner(me, view) or me, view.ball.position
    place = marked.position + marked.velocity * 0.25
    # Through a slow link a pass is seen too late to cut off, so it covers the shot more.
    goal_side = 0.4 + 15 * view.sluggishness
    side = (ball - place).unit() + (view.our_goal - place).unit() * goal_side
    return GoTo(place + side.unit() * _MARKING, face=ball)


def _wait_outside_area(me: Player, view: View) -> Intent:
    ball, margin = view.ball.position, 0.15 + view.sluggishness
    spot = ball + (view.our_goal - ball).limited(0.45)
    return GoTo(outside_defence_area(view.settings.pitch, THEIRS, spot, margin), face=ball)


PRESS = Goal(
    "Press",
    Action("CloseDown", _close_down, ball_is_in_play, goal_is_kept),
    Action("Block", lambda me, view: Block(distance=0.35), ball_is_in_play),
    Action("WaitOutsideArea", _wait_outside_area),
)
MARK = Goal("Mark", Action("CutOffPass", _cut_off_pass))
DEFEND = Goal("Defend", Action("Block", lambda me, view: Block(distance=0.8)))
KEEP_GOAL = Goal("KeepGoal", Action("Guard", lambda me, view: Guard()))
