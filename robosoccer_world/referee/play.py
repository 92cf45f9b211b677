"""What the referee has observed of open play, for all rules to share."""

import math
from dataclasses import dataclass
from itertools import combinations

from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import in_defence_area
from robosoccer_core.settings import Settings
from robosoccer_core.world import ALL_ROBOTS, Ball, Robot, World
from robosoccer_world.referee.history import WorldHistory, as_captured

TOLERANCE = 0.03
"""Metres by which a robot may overstep any line or distance."""

_MAX_AGE = 0.15  # s since its last sighting, within which something is judged
_CONTACT_GAP = 0.01  # m between two bodies
_PLAYING_SPEED = 0.15  # m/s towards the ball, above which a robot plays it and is not merely hit
_SETTLED_HOLD = 0.5  # s
_SHORT_RELEASE = 0.5  # s, which does not end a carry


@dataclass
class BallProgress:
    """Times on the match clock, s. Unlike the rest of `Play`, they outlast a gap in the frames."""

    last_known: float  # when the ball was last on the pitch
    last_moved: float  # when it last got `rules.stuck_distance` from `anchor`
    anchor: Vec | None = None  # where it lay then


@dataclass
class _Carry:
    robot: RobotId
    origin: Vec
    began: float
    last_held: float


class Play:
    """One spell of play. Robots and contacts are not updated while the ball is in a goal."""

    def __init__(self, settings: Settings, progress: BallProgress) -> None:
        self.settings, self.progress = settings, progress
        self.history = WorldHistory()
        self.kickoff: tuple[RobotId, Vec] | None = None  # its taker and spot, if play began so
        self.ball_in_goal = False
        self.ball: Ball | None = None  # if it is held, or was seen recently enough to judge
        self.robots: list[Robot] = []  # those seen recently enough to judge
        self.new_contacts: list[tuple[Robot, Robot]] = []  # opponents that met in this frame
        self.settled_holder: RobotId | None = None  # has held the ball for a while
        self.carried = 0.0  # m that the ball's holder has moved with it
        self._radii = {robot: settings.chassis(robot).radius for robot in ALL_ROBOTS}
        self._widest = 2 * max(self._radii.values())
        self._contacts: set[tuple[RobotId, RobotId]] = set()
        self._carry: _Carry | None = None

    def observe(self, world: World, clock: float) -> None:
        ball, progress, far = world.ball, self.progress, self.settings.rules.stuck_distance
        if ball:
            progress.last_known = clock
            if progress.anchor is None or ball.position.distance(progress.anchor) > far:
                progress.anchor, progress.last_moved = ball.position, clock
        self.ball = ball if ball and (ball.age <= _MAX_AGE or ball.holder) else None
        self.ball_in_goal = ball is not None and self.in_goal(ball)
        if not self.ball_in_goal:
            self.history.add(world)
            self.robots = [robot for robot in world.robots if robot.age < _MAX_AGE]
            self._update_contacts(world)
            self._update_carry(world)

    def in_goal(self, ball: Ball) -> bool:
        """Whether the whole ball is over a goal line, between the posts."""
        (x, y), pitch, radius = ball.position, self.settings.pitch, self.settings.ball.radius
        return abs(x) >= pitch.length / 2 + radius and abs(y) < pitch.goal_width / 2 + radius

    def in_area(self, side: float, point: Vec) -> bool:
        """Whether `point` is more than the tolerance inside the defence area on `side`."""
        return in_defence_area(self.settings.pitch, side, point, -TOLERANCE)

    def is_pushed(self, robot: RobotId) -> bool:
        """Whether an opponent touches it, so that it may not be moving of its own accord."""
        return any(robot in pair for pair in self._contacts)

    def gap(self, robot: Robot, ball: Ball, world: World) -> float:
        """Returns the metres between their edges when the frame was captured."""
        distance = as_captured(robot, world.lead).distance(as_captured(ball, world.lead))
        return distance - self._radii[robot.id] - self.settings.ball.radius

    def plays_ball(self, robot: Robot, ball: Ball, world: World) -> bool:
        """Whether it holds the ball or drives into it."""
        if ball.holder == robot.id:
            return True
        if self.gap(robot, ball, world) > 0:
            return False
        towards = (as_captured(ball, world.lead) - as_captured(robot, world.lead)).unit()
        return robot.velocity.dot(towards) > _PLAYING_SPEED

    def _update_contacts(self, world: World) -> None:
        before, self._contacts, self.new_contacts = self._contacts, set(), []
        near = self._widest + TOLERANCE + world.lead  # a robot covers under 1 m a second
        for one, other in combinations(self.robots, 2):
            if math.dist(one.position, other.position) > near or one.id.team is other.id.team:
                continue
            pair, touching = (one.id, other.id), self._radii[one.id] + self._radii[other.id]
            gap = self.history.distance(one, other) - touching
            if gap < (TOLERANCE if pair in before else _CONTACT_GAP):
                self._contacts.add(pair)
                if pair not in before:
                    self.new_contacts.append((one, other))

    def _update_carry(self, world: World) -> None:
        carry, now = self._carry, world.stamp
        self.settled_holder, self.carried = None, 0.0
        if carry and now - carry.last_held <= _MAX_AGE and now - carry.began >= _SETTLED_HOLD:
            self.settled_holder = carry.robot
        holder = world.robot(world.ball.holder) if world.ball and world.ball.holder else None
        if holder is None or holder.age > _MAX_AGE:
            return
        position = as_captured(holder, world.lead)
        if carry is None or carry.robot != holder.id or now - carry.last_held > _SHORT_RELEASE:
            carry = self._carry = _Carry(holder.id, position, now, now)
        carry.last_held = now
        if self.is_pushed(holder.id):
            carry.origin = position
        self.carried = position.distance(carry.origin)
