"""Skills without the ball."""

from dataclasses import dataclass
from itertools import pairwise

from robosoccer_core.geometry import Vec, clamp, nearest_on_segment
from robosoccer_planner.intent import Intent, Move
from robosoccer_planner.view import Player, View

_SHOT_SPEED = 0.4  # m/s; a slower ball is no shot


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
        heading = None if self.face is None else (self.face - me.position).angle
        return Move(self.target, heading, speed=self.speed, avoid_ball=True)


@dataclass
class Face(Intent):
    """Turn on the spot to look at `point`."""

    point: Vec

    def move(self, me: Player, view: View) -> Move:
        return Move(me.position, (self.point - me.position).angle)


@dataclass
class Drive(Intent):
    """Move at `velocity`, for brains that steer for themselves, and look at `face`."""

    velocity: Vec
    face: Vec | None = None

    def move(self, me: Player, view: View) -> Move:
        heading = None if self.face is None else (self.face - me.position).angle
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
        return Move(spot, (ball - me.position).angle, avoid_ball=True)


@dataclass
class KeepGoal(Intent):
    """Guard our goal from `depth` in front of it, and get in the way of shots."""

    depth: float = 0.2

    def move(self, me: Player, view: View) -> Move:
        ball = view.ball
        spot = shot_crossing(view, me.position.x)
        if spot is not None:
            spot = _nearest_on_path(me.position, ball.path)
        else:
            spot = self._guard_spot(me, view)
        heading = (ball.position - me.position).angle
        if not me.chassis.holonomic:
            heading = Vec(0.0, 1.0 if me.heading > 0 else -1.0).angle  # ready to cross the goal
        behind_ball = me.position.x < ball.position.x
        return Move(spot, heading, avoid_ball=not behind_ball, catch=behind_ball)

    def _guard_spot(self, me: Player, view: View) -> Vec:
        goal, ball = view.our_goal, view.ball_at(0.15)
        post = view.settings.pitch.goal_width / 2
        # The bisector of the angle that the goal makes at the ball cuts the goal line here.
        low, high = ball.distance(Vec(goal.x, -post)), ball.distance(Vec(goal.x, post))
        cut = Vec(goal.x, post * (low - high) / (low + high))
        spot = cut + (ball - cut).limited(self.depth)
        return Vec(max(spot.x, goal.x + me.chassis.radius), clamp(spot.y, -post, post))


def shot_crossing(view: View, x: float) -> Vec | None:
    """Where a ball that is rolling at our goal will pass `x`; None if there is no such shot."""
    ball, pitch = view.ball, view.settings.pitch
    if ball.velocity.x > 0 or ball.velocity.length < _SHOT_SPEED / 2 or ball.position.x < x:
        return None
    line = -pitch.length / 2 + 0.12
    arrival = next((point for point in ball.path if point.x < line), None)
    if arrival is None or abs(arrival.y) > pitch.goal_width / 2 + 0.15:
        return None
    return next((point for point in ball.path if point.x < x), arrival)


def _nearest_on_path(point: Vec, path: tuple[Vec, ...]) -> Vec:
    """On the way to our goal, not on the rebound."""
    nearest = path[0]
    for start, end in pairwise(path):
        if end.x > start.x:
            break
        nearest = min(nearest, nearest_on_segment(point, start, end), key=point.distance)
    return nearest
