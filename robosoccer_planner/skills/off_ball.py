"""Skills without the ball."""

import math
from dataclasses import dataclass
from itertools import pairwise

from robosoccer_core.geometry import Vec, clamp, nearest_on_segment
from robosoccer_planner.intent import Intent, Move
from robosoccer_planner.view import Player, View

_LOOK_AHEAD = 0.18  # s


@dataclass
class Stop(Intent):
    """Stand still."""

    def move(self, me: Player, view: View) -> Move:
        return Move(me.position, speed=0.0)


@dataclass
class GoTo(Intent):
    """Drive to `target`, round the ball, and look at `face`."""

    target: Vec
    face: Vec | None = None
    speed: float = float("inf")

    def move(self, me: Player, view: View) -> Move:
        heading = None if self.face is None else me.bearing(self.face)
        return Move(self.target, heading, speed=self.speed, avoid_ball=True)


@dataclass
class Face(Intent):
    """Turn on the spot to look at `point`."""

    point: Vec

    def move(self, me: Player, view: View) -> Move:
        return Move(me.position, me.bearing(self.point))


@dataclass
class Drive(Intent):
    """Move at `velocity`, for brains that steer for themselves, and look at `face`."""

    velocity: Vec
    face: Vec | None = None

    def move(self, me: Player, view: View) -> Move:
        heading = None if self.face is None else me.bearing(self.face)
        return Move(me.position + self.velocity * 0.5, heading, speed=self.velocity.length)


@dataclass
class Block(Intent):
    """Stand between the ball and `point`, or our goal, `distance` from the ball."""

    point: Vec | None = None
    distance: float = 0.4

    def move(self, me: Player, view: View) -> Move:
        ball = view.ball_at(0.2)
        point = view.our_goal if self.point is None else self.point
        spot = ball + (point - ball).limited(self.distance)
        # Close the lane first, and only then move along it.
        on_lane = nearest_on_segment(me.position, spot, point)
        spot += (on_lane - spot) * clamp(me.distance(on_lane) / 0.3, 0.0, 0.7)
        return Move(spot, me.bearing(ball), avoid_ball=True)


@dataclass
class KeepGoal(Intent):
    """Guard our goal from `depth` in front of it, and get in the way of shots."""

    depth: float = 0.2

    def move(self, me: Player, view: View) -> Move:
        ball = view.ball.position
        behind_ball = me.position.x < ball.x
        saving = behind_ball and shot_is_coming(view)
        spot = _saving_spot(me, view) if saving else self._guard_spot(me, view)
        heading = me.bearing(ball)
        if not me.chassis.holonomic:
            heading = math.copysign(math.pi / 2, me.heading)  # ready to cross the goal
        return Move(spot, heading, avoid_ball=not behind_ball, catch=behind_ball)

    def _guard_spot(self, me: Player, view: View) -> Vec:
        goal, ball = view.our_goal, view.ball_at(_LOOK_AHEAD)
        if view.holder:
            ball += view.holder.velocity * _LOOK_AHEAD
        post = view.settings.pitch.goal_width / 2
        # The bisector of the angle that the goal makes at the ball cuts the goal line here.
        out = ball.x - goal.x
        low, high = math.hypot(out, ball.y + post), math.hypot(out, ball.y - post)
        cut = post * (low - high) / (low + high)
        share = self.depth / max(math.hypot(out, ball.y - cut), self.depth, 1e-9)
        x, y = max(out * share, me.chassis.radius), cut + (ball.y - cut) * share
        return Vec(goal.x + x, clamp(y, -post, post))


def shot_is_coming(view: View) -> bool:
    """Whether the ball, left alone, would end in our goal or just beside it."""
    ball, pitch = view.ball, view.settings.pitch
    if ball.velocity.x >= 0:
        return False
    line = -pitch.length / 2 + 0.1
    for start, end in pairwise(ball.path):
        if end.x < line or end.x > start.x:
            return abs(end.y) < pitch.goal_width / 2 + 0.1 and start.x < line + 0.3
    return False


def _saving_spot(me: Player, view: View) -> Vec:
    nearest, course = view.ball.position, view.ball.velocity
    for start, end in pairwise(view.ball.path):
        if end.x > start.x:  # the rebound
            break
        point = nearest_on_segment(me.position, start, end)
        if me.distance(point) < me.distance(nearest):
            nearest, course = point, end - start
    # Giving ground buys time, and a body does not have to stop on the line to block it.
    way = nearest - me.position
    return nearest + course.unit() * (0.3 * way.length) + way * 0.4
