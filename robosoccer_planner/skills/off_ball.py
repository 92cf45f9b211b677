"""Skills without the ball."""

import math
from dataclasses import dataclass
from itertools import pairwise

from robosoccer_core.geometry import Vec, clamp, nearest_on_segment
from robosoccer_planner.evaluation.threats import shot_is_coming
from robosoccer_planner.intent import Intent, Move
from robosoccer_planner.view import EPSILON, Player, View

_DRIVE_AHEAD = 0.5  # s of a velocity, to the target that stands for it
_BLOCK_LOOK_AHEAD = 0.2  # s of the ball's roll
_LANE_RANGE = 0.3  # m off the lane, over which a blocker comes to make for the lane alone
_MAX_LANE_SHARE = 0.7  # of the way from its spot to the lane's nearest point
_KEEPER_LOOK_AHEAD = 0.18  # s of the ball's roll
_SAVE_RETREAT = 0.3  # m along the shot for each metre to go, since giving ground buys time
_SAVE_OVERSHOOT = 0.4  # of the way to go, since a body need not stop on the shot's line


@dataclass
class Stop(Intent):
    """Stand still."""

    def move(self, me: Player, view: View) -> Move:
        return Move(me.position, speed=0.0)


@dataclass
class GoTo(Intent):
    """Drive to `target`, round the ball, at up to `speed` m/s, and look at `face`."""

    target: Vec
    face: Vec | None = None
    speed: float = math.inf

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
    """Move at `velocity` m/s, for brains that steer for themselves, and look at `face`."""

    velocity: Vec
    face: Vec | None = None

    def move(self, me: Player, view: View) -> Move:
        heading = None if self.face is None else me.bearing(self.face)
        return Move(me.position + self.velocity * _DRIVE_AHEAD, heading, speed=self.velocity.length)


@dataclass
class Block(Intent):
    """Stand between the ball and `point`, or our goal, `distance` m from the ball."""

    point: Vec | None = None
    distance: float = 0.4

    def move(self, me: Player, view: View) -> Move:
        ball = view.ball_at(_BLOCK_LOOK_AHEAD)
        point = view.our_goal if self.point is None else self.point
        spot = ball + (point - ball).limited(self.distance)
        # Close the lane first, and only then move along it.
        on_lane = nearest_on_segment(me.position, spot, point)
        spot += (on_lane - spot) * clamp(me.distance(on_lane) / _LANE_RANGE, 0.0, _MAX_LANE_SHARE)
        return Move(spot, me.bearing(ball), avoid_ball=True)


@dataclass
class KeepGoal(Intent):
    """Guard our goal from `depth` m in front of it, and get in the way of shots."""

    depth: float = 0.2

    def move(self, me: Player, view: View) -> Move:
        saving = me.position.x < view.ball.position.x and shot_is_coming(view)
        spot = _saving_spot(me, view) if saving else self._guard_spot(me, view)
        return keeper_move(me, view, spot)

    def _guard_spot(self, me: Player, view: View) -> Vec:
        goal, ball = view.our_goal, view.ball_at(_KEEPER_LOOK_AHEAD)
        if view.holder:
            ball += view.holder.velocity * _KEEPER_LOOK_AHEAD
        post = view.settings.pitch.goal_width / 2
        # The bisector of the angle that the goal makes at the ball cuts the goal line here.
        out = ball.x - goal.x
        low, high = math.hypot(out, ball.y + post), math.hypot(out, ball.y - post)
        cut = post * (low - high) / (low + high)
        share = self.depth / max(math.hypot(out, ball.y - cut), self.depth, EPSILON)
        x, y = max(out * share, me.chassis.radius), cut + (ball.y - cut) * share
        return Vec(goal.x + x, clamp(y, -post, post))


def keeper_move(me: Player, view: View, spot: Vec) -> Move:
    """Returns the move to `spot`, ready to catch the ball or, on two wheels, to cross the goal."""
    ball = view.ball.position
    heading = me.bearing(ball) if me.chassis.holonomic else math.copysign(math.pi / 2, me.heading)
    behind_ball = me.position.x < ball.x
    return Move(spot, heading, avoid_ball=not behind_ball, catch=behind_ball)


def _saving_spot(me: Player, view: View) -> Vec:
    nearest, course = view.ball.position, view.ball.velocity
    for start, end in pairwise(view.ball.path):
        if end.x > start.x:  # the rebound
            break
        point = nearest_on_segment(me.position, start, end)
        if me.distance(point) < me.distance(nearest):
            nearest, course = point, end - start
    way = nearest - me.position
    return nearest + course.unit() * (_SAVE_RETREAT * way.length) + way * _SAVE_OVERSHOOT
