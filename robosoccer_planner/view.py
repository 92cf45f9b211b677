"""What a brain sees: the pitch, turned so that its team always attacks +x.

The origin is the centre spot, and angles are counter-clockwise.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, TypeVar

from robosoccer_core.aliases import alias_members
from robosoccer_core.geometry import ZERO, Vec, wrap_angle
from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import goal_centre, in_defence_area, inside_walls
from robosoccer_core.settings import Settings
from robosoccer_core.settings.robots import Chassis
from robosoccer_core.world import PATH_STEP, Ball

OURS, THEIRS = -1.0, 1.0
"""The two ends, as the `side` that `robosoccer_core.pitch` takes."""

EPSILON = 1e-9  # stands in for a divisor of zero

_GOOD_LATENCY = 0.04  # s, of a good camera and radio
_CARRY_SHARE = 0.8  # of the rules' carry limit that a robot may use
_RUN_UP_CARRY_SHARE = 0.9  # the same, in the run-up to a kick
_RUN_UP_AREA_MARGIN = 0.015  # m short of their defence area that the ball must leave

_Result = TypeVar("_Result")


@dataclass(slots=True, eq=False)
class Player:
    """A robot of either team."""

    id: RobotId
    chassis: Chassis  # its size, speeds and kicker
    position: Vec  # m
    heading: float = 0.0  # rad
    velocity: Vec = ZERO  # m/s
    spin: float = 0.0  # rad/s
    has_ball: bool = False  # the ball is in its grabbers
    held_for: float = 0.0  # s since it took the ball; this and the rest are for our robots only
    took_ball_at: Vec = ZERO  # m
    may_take_ball: bool = True  # as far as the rules go

    def distance(self, point: Vec) -> float:
        """Returns the metres from the robot's centre to `point`."""
        return math.dist(self.position, point)

    def bearing(self, point: Vec) -> float:
        """Returns the heading at which the robot would face `point`, in rad."""
        return math.atan2(point.y - self.position.y, point.x - self.position.x)

    def angle_to(self, point: Vec) -> float:
        """Returns the counter-clockwise turn that would make the robot face `point`, in rad."""
        return wrap_angle(self.bearing(point) - self.heading)

    def local(self, point: Vec) -> Vec:
        """Returns `point` as x ahead of the robot and y to its left."""
        return (point - self.position).rotated(-self.heading)


@alias_members(sluggishness="excess_latency")
@dataclass(slots=True)
class View:
    """One frame of open play."""

    settings: Settings  # all of the match's
    time: float  # s; only differences mean anything
    ball: Ball  # its position, velocity and predicted path, which always has a first point
    us: tuple[Player, ...]  # the robots that the brain drives now, by number
    them: tuple[Player, ...]  # the opponents in view, which may be none
    bystanders: tuple[Player, ...] = ()  # team-mates that are out of sight or driven by others
    goal_difference: int = 0  # ours less theirs
    step: float = 1 / 30  # s since the last frame
    latency: float = 0.0  # s from the camera to the wheels; positions already allow for it
    holder: Player | None = field(init=False)  # whoever has the ball, of either team
    our_goal: Vec = field(init=False)  # the middle of the goal line
    their_goal: Vec = field(init=False)  # the same, at +x
    carry_range: float = field(init=False)  # m that a robot may go from where it took the ball
    _cache: dict[tuple[object, Player], Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        everyone = self.us + self.them + self.bystanders
        self.holder = next((player for player in everyone if player.has_ball), None)
        pitch, rules = self.settings.pitch, self.settings.rules
        self.our_goal, self.their_goal = goal_centre(pitch, OURS), goal_centre(pitch, THEIRS)
        self.carry_range = _CARRY_SHARE * rules.carry_limit if rules.calls_fouls else math.inf

    @property
    def we_have_ball(self) -> bool:
        return self.holder is not None and self.holder not in self.them

    @property
    def they_have_ball(self) -> bool:
        return self.holder in self.them

    @property
    def excess_latency(self) -> float:
        """The seconds by which `latency` is over the 0.04 s of a good camera and radio."""
        return max(self.latency - _GOOD_LATENCY, 0.0)

    def reach(self, player: Player) -> float:
        """Returns the metres from the robot's centre to that of a ball on its kicker."""
        return player.chassis.front + self.settings.ball.radius

    def room_to_run(self, me: Player, direction: Vec) -> float:
        """Returns the metres that `me` may drive in `direction` before the ball must have left."""
        rules, pitch = self.settings.rules, self.settings.pitch
        if not rules.calls_fouls:
            return math.inf
        gone, limit = me.position - me.took_ball_at, _RUN_UP_CARRY_SHARE * rules.carry_limit
        room = math.sqrt(max(limit**2 - gone.cross(direction) ** 2, 0.0)) - gone.dot(direction)
        if pitch.has_defence_areas:
            ball = me.position + direction * self.reach(me)
            to_front = self.their_goal.x - pitch.defence_depth - ball.x
            to_flank = abs(ball.y) - pitch.defence_width / 2
            inward = -direction.y * math.copysign(1.0, ball.y)
            to_area = max(to_front / max(direction.x, EPSILON), to_flank / max(inward, EPSILON))
            room = min(room, to_area - _RUN_UP_AREA_MARGIN)
        return max(room, 0.0)

    def mates(self, me: Player) -> list[Player]:
        """Returns the rest of our team, bystanders included."""
        return [player for player in self.us + self.bystanders if player is not me]

    def others(self, me: Player) -> list[Player]:
        """Returns every other robot, of both teams."""
        return [player for player in self.us + self.bystanders + self.them if player is not me]

    def nearest_to_ball(self) -> Player:
        """Returns the robot of `us` that is nearest to the ball."""
        return min(self.us, key=lambda player: player.distance(self.ball.position))

    def ball_at(self, seconds: float) -> Vec:
        """Returns where the ball will be in `seconds` if nobody touches it."""
        path = self.ball.path
        steps = max(seconds, 0.0) / PATH_STEP
        if steps >= len(path) - 1:
            return path[-1]
        index, share = divmod(steps, 1.0)
        (x0, y0), (x1, y1) = path[int(index) : int(index) + 2]
        return Vec(x0 + (x1 - x0) * share, y0 + (y1 - y0) * share)

    def in_our_area(self, point: Vec, margin: float = 0.0) -> bool:
        """Whether `point` is in our defence area, grown by `margin` m."""
        return point.x < margin and in_defence_area(self.settings.pitch, OURS, point, margin)

    def in_their_area(self, point: Vec, margin: float = 0.0) -> bool:
        """Whether `point` is in their defence area, grown by `margin` m."""
        return point.x > -margin and in_defence_area(self.settings.pitch, THEIRS, point, margin)

    def on_pitch(self, point: Vec, margin: float = 0.0) -> Vec:
        """Returns the nearest point that is `margin` m or more from the walls."""
        return inside_walls(self.settings.pitch, point, margin)


def once_a_frame(factor: Callable[[Player, View], _Result]) -> Callable[[Player, View], _Result]:
    """Caches a costly function of `me` and `view` for one frame, so that goals can share it."""

    @wraps(factor)
    def cached(me: Player, view: View) -> _Result:
        key = factor, me
        if key not in view._cache:
            view._cache[key] = factor(me, view)
        return view._cache[key]

    return cached
