"""What a brain sees: the pitch, turned so that its team always attacks +x."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, TypeVar

from robosoccer_core.geometry import ZERO, Vec, wrap_angle
from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import goal_centre, in_defence_area, inside_walls
from robosoccer_core.settings import Settings
from robosoccer_core.settings.robots import Chassis
from robosoccer_core.world import PATH_STEP, Ball

OURS, THEIRS = -1.0, 1.0
"""The two ends, as the `side` that `robosoccer_core.pitch` takes."""

_GOOD_LATENCY = 0.04  # s

_Result = TypeVar("_Result")


@dataclass(slots=True, eq=False)
class Player:
    """A robot of either team."""

    id: RobotId
    chassis: Chassis
    position: Vec
    heading: float = 0.0
    velocity: Vec = ZERO
    spin: float = 0.0
    has_ball: bool = False
    held_for: float = 0.0  # s since it took the ball
    took_ball_at: Vec = ZERO
    may_take_ball: bool = True  # as far as the rules go

    def distance(self, point: Vec) -> float:
        return math.dist(self.position, point)

    def bearing(self, point: Vec) -> float:
        """The heading at which it would face `point`."""
        return math.atan2(point.y - self.position.y, point.x - self.position.x)

    def angle_to(self, point: Vec) -> float:
        """How far it must turn, counter-clockwise, to face `point`."""
        return wrap_angle(self.bearing(point) - self.heading)

    def local(self, point: Vec) -> Vec:
        """`point` as x ahead of the robot and y to its left."""
        return (point - self.position).rotated(-self.heading)


@dataclass(slots=True)
class View:
    """One frame of open play."""

    settings: Settings
    time: float  # s; only differences mean anything
    ball: Ball  # its path always has a first point
    us: tuple[Player, ...]  # the robots that the brain drives now
    them: tuple[Player, ...]
    bystanders: tuple[Player, ...] = ()  # team-mates that are out of sight or driven by others
    goal_difference: int = 0  # ours less theirs
    step: float = 1 / 30  # s since the last frame
    latency: float = 0.0  # s from the camera to the wheels; positions already allow for it
    holder: Player | None = field(init=False)  # whoever has the ball, of either team
    our_goal: Vec = field(init=False)
    their_goal: Vec = field(init=False)
    carry_range: float = field(init=False)  # m that a robot is let go from where it took the ball
    _memo: dict[tuple[object, Player], Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        everyone = self.us + self.them + self.bystanders
        self.holder = next((player for player in everyone if player.has_ball), None)
        pitch, rules = self.settings.pitch, self.settings.rules
        self.our_goal, self.their_goal = goal_centre(pitch, OURS), goal_centre(pitch, THEIRS)
        self.carry_range = 0.8 * rules.carry_limit if rules.calls_fouls else math.inf

    @property
    def we_have_ball(self) -> bool:
        return self.holder is not None and self.holder not in self.them

    @property
    def they_have_ball(self) -> bool:
        return self.holder in self.them

    @property
    def sluggishness(self) -> float:
        """By how many seconds the latency is worse than that of a good camera and radio."""
        return max(self.latency - _GOOD_LATENCY, 0.0)

    def room_to_run(self, me: Player, direction: Vec) -> float:
        """How far `me` may drive in `direction` before it has to have let the ball go."""
        rules, pitch = self.settings.rules, self.settings.pitch
        if not rules.calls_fouls:
            return math.inf
        gone = me.position - me.took_ball_at
        aside = gone.cross(direction)
        room = math.sqrt(max((0.9 * rules.carry_limit) ** 2 - aside**2, 0.0)) - gone.dot(direction)
        if pitch.has_defence_areas:
            ball = me.position + direction * (me.chassis.front + self.settings.ball.radius)
            to_front = pitch.length / 2 - pitch.defence_depth - ball.x
            to_flank = abs(ball.y) - pitch.defence_width / 2
            inward = -direction.y * math.copysign(1.0, ball.y)
            to_area = max(to_front / max(direction.x, 1e-6), to_flank / max(inward, 1e-6))
            room = min(room, to_area - 0.015)
        return max(room, 0.0)

    def mates(self, me: Player) -> list[Player]:
        return [player for player in self.us + self.bystanders if player is not me]

    def others(self, me: Player) -> list[Player]:
        return [player for player in self.us + self.bystanders + self.them if player is not me]

    def nearest_to_ball(self) -> Player:
        """Of the robots that the brain drives."""
        return min(self.us, key=lambda player: player.distance(self.ball.position))

    def ball_at(self, seconds: float) -> Vec:
        """Where the ball will be if nobody touches it."""
        path = self.ball.path
        steps = max(seconds, 0.0) / PATH_STEP
        if steps >= len(path) - 1:
            return path[-1]
        index, share = divmod(steps, 1.0)
        (x0, y0), (x1, y1) = path[int(index) : int(index) + 2]
        return Vec(x0 + (x1 - x0) * share, y0 + (y1 - y0) * share)

    def in_our_area(self, point: Vec, margin: float = 0.0) -> bool:
        return point.x < margin and in_defence_area(self.settings.pitch, OURS, point, margin)

    def in_their_area(self, point: Vec, margin: float = 0.0) -> bool:
        return point.x > -margin and in_defence_area(self.settings.pitch, THEIRS, point, margin)

    def on_pitch(self, point: Vec, margin: float = 0.0) -> Vec:
        """The nearest point that is `margin` or more from the walls."""
        return inside_walls(self.settings.pitch, point, margin)


def once_a_frame(factor: Callable[[Player, View], _Result]) -> Callable[[Player, View], _Result]:
    """A decorator for a costly function of `me` and `view` that several goals ask for."""

    @wraps(factor)
    def remembered(me: Player, view: View) -> _Result:
        key = factor, me
        if key not in view._memo:
            view._memo[key] = factor(me, view)
        return view._memo[key]

    return remembered
