"""Whether a goal was scored, from a world that is partly a prediction."""

import math

from robosoccer_core.settings import Settings
from robosoccer_core.world import World

_SETTLING = 0.1  # s in which the tracker would notice a save
_UNSEEN_ROLL = 0.4  # s before crossing the line, within which the ball must have been seen
_HIDDEN_WAIT = 0.7  # s for a hidden ball to show up somewhere else


class GoalJudge:
    """A goal stands once the frames have caught up with the prediction, and it still holds."""

    def __init__(self, settings: Settings) -> None:
        pitch, radius = settings.pitch, settings.ball.radius
        self._over_line = pitch.length / 2 + radius
        self._between_posts = pitch.goal_width / 2 + radius
        self._crossing: float | None = None  # when the ball crosses the line, on the frames' clock

    def holds_ball(self, world: World) -> bool:
        if world.ball is None:
            return False
        x, y = world.ball.position
        return abs(x) >= self._over_line and abs(y) < self._between_posts

    def update(self, world: World) -> float | None:
        """The side of the goal that the ball has gone into, if it has."""
        ball = world.ball
        if ball is None or not self.holds_ball(world):
            self._crossing = None
            return None
        if self._crossing is None:
            self._crossing = world.stamp + world.lead
        last_seen = world.stamp - ball.age
        seen_in_goal = last_seen >= self._crossing + _SETTLING
        went_in = ball.holder is not None or last_seen >= self._crossing - _UNSEEN_ROLL
        if seen_in_goal or (went_in and world.stamp >= self._crossing + _HIDDEN_WAIT):
            return math.copysign(1.0, ball.position.x)
        return None
