"""Whether our goal is in danger."""

from itertools import pairwise

from robosoccer_planner.view import Player, View

SHOT_SPEED = 0.8  # m/s; a slower ball is fetched, not saved

_GOAL_MARGIN = 0.1  # m in front of the goal line and beside the posts that counts as on target
_REBOUND_DEPTH = 0.3  # m further out; a ball that turns back before that has hit something else
_DANGER_ZONE = 0.5  # m from our goal, where a careless touch could be an own goal


def shot_is_coming(
    view: View, depth: float = _GOAL_MARGIN, beside: float = _GOAL_MARGIN, spread: float = 0.0
) -> bool:
    """Whether the ball, left alone, would get within `depth` m of our goal line, by the goal.

    It may pass `beside` m outside a post, and `spread` m more for each metre that it has to go.
    """
    ball, line = view.ball, view.our_goal.x + depth
    if ball.velocity.x >= 0:
        return False
    for start, end in pairwise(ball.path):
        if end.x < line or end.x > start.x:
            doubt = beside + spread * start.distance(ball.position)
            on_target = abs(end.y) < view.settings.pitch.goal_width / 2 + doubt
            return on_target and start.x < line + _REBOUND_DEPTH
    return False


def fast_shot_is_coming(view: View) -> bool:
    return view.ball.velocity.length > SHOT_SPEED and shot_is_coming(view)


def ball_is_near_our_goal(me: Player, view: View) -> bool:
    return view.ball.position.distance(view.our_goal) < _DANGER_ZONE


def is_last_defender(me: Player, view: View) -> bool:
    return all(me.position.x <= mate.position.x for mate in view.mates(me))
