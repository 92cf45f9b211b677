"""Skills with the ball: getting it, and kicking it."""

import math
from dataclasses import dataclass

from robosoccer_core.geometry import Vec, clamp, wrap_angle
from robosoccer_core.pitch import outside_defence_area
from robosoccer_planner.evaluation.aiming import (
    PASS_SPEED,
    Lane,
    best_lane,
    best_shot,
    meeting_point,
    running_shot,
)
from robosoccer_planner.evaluation.roles import intercept
from robosoccer_planner.intent import Intent, Kick, Move
from robosoccer_planner.view import THEIRS, Player, View

_INTO_SPACE = 0.5  # m/s that a pass to a point arrives at
_ROLLING = 0.3  # m/s; a faster ball is met, and a slower one is driven up to
_GAP = 0.008  # m, between the kicker's face and the ball


@dataclass
class Fetch(Intent):
    """Meet the ball on its path and grab it. With `facing`, curve in so as to look that way."""

    facing: Vec | None = None

    def move(self, me: Player, view: View) -> Move:
        if me.has_ball:
            return Move(me.position)
        ball = view.ball
        reach = me.chassis.front + view.settings.ball.radius + _GAP
        point, seconds = intercept(me, view)
        if ball.velocity.length > _ROLLING:
            course = (view.ball_at(seconds + 0.05) - view.ball_at(seconds - 0.05)).unit()
            if ball.velocity.dot(me.position - ball.position) > 0 and seconds < 1.5:
                return _receive(me, view, point, course, reach)
        if seconds < 0.5:
            return self._close_in(me, view, ball.position, reach)._replace(drift=ball.velocity)
        return self._close_in(me, view, point, reach)

    def _close_in(self, me: Player, view: View, ball: Vec, reach: float) -> Move:
        outward = (me.position - ball).unit()
        side = outward if self.facing is None else (ball - self.facing).unit()
        side = _clear_of_edges(_clear_of_robots(side, ball, reach, me, view), ball, reach, me, view)
        # Spiral in: keep off the ball by as much as the bearing and the heading are still wrong.
        around = wrap_angle(side.angle - outward.angle)
        misaimed = max(abs(me.angle_to(ball)) - 0.35, 0.0)
        standoff = min(0.12 * max(abs(around) - 0.3, 0.0) + 0.1 * misaimed, 0.1)
        target = ball + outward.rotated(clamp(around, -1.0, 1.0)) * (reach + standoff)
        return Move(target, me.bearing(ball), catch=True)


def _receive(me: Player, view: View, point: Vec, course: Vec, reach: float) -> Move:
    """Step onto the ball's line, facing up it."""
    along = max((me.position - point).dot(course), reach)
    towards_ball = (view.ball.position - me.position).unit()
    return Move(point + course * along, (towards_ball - course).angle, catch=True)


def _clear_of_robots(side: Vec, ball: Vec, reach: float, me: Player, view: View) -> Vec:
    """The direction from the ball, nearest to `side`, in which no other robot is in the way."""
    for other in view.others(me):
        apart = me.chassis.radius + other.chassis.radius + view.settings.planner.clearance
        if other.distance(ball + side * reach) < apart:
            offset = other.position - ball
            cosine = (offset.dot(offset) + reach**2 - apart**2) / (2 * reach * offset.length + 1e-9)
            turn = math.acos(clamp(cosine, -1.0, 1.0))
            side = offset.unit().rotated(math.copysign(turn, offset.cross(side)))
    return side


def _clear_of_edges(side: Vec, ball: Vec, reach: float, me: Player, view: View) -> Vec:
    """The direction from the ball, nearest to `side`, that keeps off the walls and their area."""
    pitch, radius = view.settings.pitch, me.chassis.radius
    # Each edge is the direction away from it, and how far that way the robot must be.
    edges = [
        (Vec(-math.copysign(1.0, ball.x), 0.0), abs(ball.x) + radius - pitch.length / 2),
        (Vec(0.0, -math.copysign(1.0, ball.y)), abs(ball.y) + radius - pitch.width / 2),
    ]
    way_out = outside_defence_area(pitch, THEIRS, ball, reach) - ball
    if way_out.length and view.settings.rules.calls_fouls:
        edges.append((way_out.unit(), way_out.length))
    edges = [(away, min(least / reach, 0.95)) for away, least in edges if least > -reach]

    def shortfall(direction: Vec) -> float:
        return sum(max(least - direction.dot(away), 0.0) for away, least in edges)

    if not shortfall(side):
        return side
    limits = (away.rotated(hand * math.acos(least)) for away, least in edges for hand in (1, -1))
    return max(limits, key=lambda limit: limit.dot(side) - 20 * shortfall(limit))


@dataclass
class Shoot(Intent):
    """Fetch the ball, turn and kick it `at` a point, or at the widest gap in their goal."""

    at: Vec | None = None
    speed: float = math.inf  # m/s; as hard as the kicker can by default
    tolerance: float = 0.05  # rad

    def move(self, me: Player, view: View) -> Move:
        if not me.has_ball:
            return Fetch().move(me, view)
        aim, tolerance = self.at, self.tolerance
        if aim is None:
            shot = best_shot(me, view)
            aim, tolerance = shot.aim, max(shot.width / 2, 0.03)
        return Move(me.position, kick=Kick(aim, self.speed, tolerance))


@dataclass
class Charge(Intent):
    """Fetch the ball, run at their goal and shoot on the run, which gives a keeper less time."""

    def move(self, me: Player, view: View) -> Move:
        if not me.has_ball:
            return Fetch().move(me, view)
        aim = running_shot(me, view).aim
        # A run at the middle does not show the keeper which side the shot is for.
        run_at = view.their_goal if me.chassis.holonomic else aim
        return Move(me.position, kick=Kick(aim, math.inf, run_at=run_at))


@dataclass
class Pass(Intent):
    """Fetch the ball and roll it to a team-mate or a point, off a wall if the way is blocked."""

    to: Player | Vec

    def move(self, me: Player, view: View) -> Move:
        if not me.has_ball:
            return Fetch().move(me, view)
        lane = self.lane(me, view)
        return Shoot(lane.aim, lane.speed, tolerance=0.07).move(me, view)

    def lane(self, me: Player, view: View) -> Lane:
        if not isinstance(self.to, Player):
            return best_lane(me, self.to, view, _INTO_SPACE)
        ahead = view.on_pitch(meeting_point(me, self.to), self.to.chassis.radius)
        # Two wheels cannot step sideways to a pass, and need longer to get in its way.
        return best_lane(me, ahead, view, PASS_SPEED / (1 if self.to.chassis.holonomic else 2))
