"""The fouls of docs/reference/rules.md. Each is one method that watches the play."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from robosoccer_core.game import GameState
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId, Team
from robosoccer_core.pitch import in_defence_area
from robosoccer_core.settings import Settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_world._everyone import EVERYONE
from robosoccer_world._hindsight import Hindsight, as_captured
from robosoccer_world._places import TOLERANCE

_SEEN = 0.15  # s since its last sighting, within which something is judged
_TOUCHING = 0.01  # m between two bodies
_DRIVING = 0.15  # m/s towards the ball, above which a robot plays it and is not merely hit
_SETTLED_HOLD = 0.5  # s
_SHORT_RELEASE = 0.5  # s
_KICKOFF_LENGTH = 0.3  # m
_LET_GO = 0.1  # m between the taker and the ball


class Foul(NamedTuple):
    team: Team  # at fault
    reason: str
    penalty: bool = False  # or else the opponents get a kick-off


@dataclass
class _Carry:
    robot: RobotId
    origin: Vec
    began: float
    last_held: float


@dataclass
class _Kickoff:
    taker: RobotId
    spot: Vec
    let_go: float | None = None  # when
    went_forward: bool = False


class FoulWatch:
    """Watches one spell of play, from a restart to the next stoppage."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._radii = {robot: settings.chassis(robot).radius for robot in EVERYONE}
        self._widest = 2 * max(self._radii.values())
        self._front_line = settings.pitch.length / 2 - settings.pitch.defence_depth
        self._hindsight = Hindsight()
        self._contacts: set[tuple[RobotId, RobotId]] = set()
        self._crowded_since: dict[Team, float] = {}
        self._carry: _Carry | None = None
        self._kickoff: _Kickoff | None = None

    def kicked_off(self, taker: RobotId, spot: Vec) -> None:
        self._kickoff = _Kickoff(taker, spot)

    def update(self, world: World, state: GameState) -> Foul | None:
        self._hindsight.add(world)
        robots = [robot for robot in world.robots if robot.age < _SEEN]
        foul = self._collision(world, robots, state) or self._crowding(world, robots, state)
        ball = world.ball
        if foul or ball is None or (ball.age > _SEEN and ball.holder is None):
            return foul
        return (
            self._touch_in_area(world, ball, robots, state)
            or self._carrying(world, ball)
            or self._bad_kickoff(world, ball, robots, state)
        )

    def _collision(self, world: World, robots: list[Robot], state: GameState) -> Foul | None:
        before, self._contacts = self._contacts, set()
        foul = None
        near = self._widest + TOLERANCE + world.lead  # a robot covers under 1 m a second
        for one, other in combinations(robots, 2):
            if math.dist(one.position, other.position) > near or one.id.team is other.id.team:
                continue
            pair, touching = (one.id, other.id), self._radii[one.id] + self._radii[other.id]
            gap = self._hindsight.distance(one, other) - touching
            if gap < (TOLERANCE if pair in before else _TOUCHING):
                self._contacts.add(pair)
                if pair not in before:
                    foul = foul or self._blame(world, one, other, state)
        return foul

    def _blame(self, world: World, one: Robot, other: Robot, state: GameState) -> Foul | None:
        for offender, victim in ((one, other), (other, one)):
            towards = (as_captured(victim, world.lead) - as_captured(offender, world.lead)).unit()
            speed = self._hindsight.run_up(offender.id, towards)
            oncoming = self._hindsight.run_up(victim.id, -towards)
            tackle = self._has_settled_hold(victim.id, world.stamp)
            limit = self._settings.rules.contact_speed / (2 if tackle else 1)
            if min(speed, speed + oncoming) > limit and speed > 2 * oncoming:
                team = offender.id.team
                at_home = self._in_area(-state.attack_direction(team), victim.position)
                verb = "tackled" if tackle else "drove into"
                return Foul(team, f"{offender.id} {verb} {victim.id}", at_home)
        return None

    def _crowding(self, world: World, robots: list[Robot], state: GameState) -> Foul | None:
        deep = [robot for robot in robots if abs(robot.position.x) > self._front_line]
        before, self._crowded_since = self._crowded_since, {}
        teams = [robot.id.team for robot in deep]
        for team in sorted({team for team in teams if teams.count(team) > 1}):
            side = -state.attack_direction(team)
            inside = [r.id for r in deep if r.id.team is team and self._in_area(side, r.position)]
            if sum(not self._is_pushed(robot) for robot in inside) > 1:
                since = self._crowded_since[team] = before.get(team, world.stamp)
                if world.stamp - since > self._settings.rules.crowding_time:
                    return Foul(team, f"{team} crowded its defence area", penalty=True)
        return None

    def _touch_in_area(
        self, world: World, ball: Ball, robots: list[Robot], state: GameState
    ) -> Foul | None:
        side = math.copysign(1.0, ball.position.x)
        if abs(ball.position.x) < self._front_line:
            return None
        if self._in_area(side, ball.position) and self._in_area(
            side, as_captured(ball, world.lead)
        ):
            for robot in robots:
                attacking = state.attack_direction(robot.id.team) == side
                if attacking and self._plays(robot, ball, world) and not self._is_pushed(robot.id):
                    return Foul(robot.id.team, f"{robot.id} played the ball in the opponents' area")
        return None

    def _carrying(self, world: World, ball: Ball) -> Foul | None:
        holder = world.robot(ball.holder) if ball.holder else None
        if holder is None or holder.age > _SEEN:
            return None
        carry, now, position = self._carry, world.stamp, as_captured(holder, world.lead)
        if carry is None or carry.robot != holder.id or now - carry.last_held > _SHORT_RELEASE:
            carry = self._carry = _Carry(holder.id, position, now, now)
        carry.last_held = now
        if self._is_pushed(holder.id):
            carry.origin = position
        if position.distance(carry.origin) > self._settings.rules.carry_limit + TOLERANCE:
            return Foul(holder.id.team, f"{holder.id} carried the ball too far")
        return None

    def _bad_kickoff(
        self, world: World, ball: Ball, robots: list[Robot], state: GameState
    ) -> Foul | None:
        kickoff = self._kickoff
        if kickoff is None:
            return None
        taker, team = world.robot(kickoff.taker), kickoff.taker.team
        waited = 0.0 if kickoff.let_go is None else world.stamp - kickoff.let_go
        # Generous, because a ball that glances off a robot is never seen touching it.
        near = TOLERANCE + ball.velocity.length * 0.04
        if (
            taker is None
            or waited > self._settings.rules.second_touch_time
            or any(r is not taker and self._gap(r, ball, world) < near for r in robots)
        ):
            self._kickoff = None
            return None
        travelled = as_captured(ball, world.lead) - kickoff.spot
        if not kickoff.went_forward and travelled.length > _KICKOFF_LENGTH:
            if travelled.x * state.attack_direction(team) < -TOLERANCE:
                return Foul(team, f"{taker.id} kicked off backwards")
            kickoff.went_forward = True
        if kickoff.let_go is None:
            if self._gap(taker, ball, world) > _LET_GO:
                kickoff.let_go = world.stamp
        elif self._plays(taker, ball, world) and len(world.team(team)) > 1:
            return Foul(team, f"{taker.id} kicked off to itself")
        return None

    def _plays(self, robot: Robot, ball: Ball, world: World) -> bool:
        if ball.holder == robot.id:
            return True
        if self._gap(robot, ball, world) > 0:
            return False
        towards = (as_captured(ball, world.lead) - as_captured(robot, world.lead)).unit()
        return robot.velocity.dot(towards) > _DRIVING

    def _gap(self, robot: Robot, ball: Ball, world: World) -> float:
        distance = as_captured(robot, world.lead).distance(as_captured(ball, world.lead))
        return distance - self._radii[robot.id] - self._settings.ball.radius

    def _has_settled_hold(self, robot: RobotId, now: float) -> bool:
        carry = self._carry
        if carry is None or carry.robot != robot or now - carry.last_held > _SEEN:
            return False
        return now - carry.began >= _SETTLED_HOLD

    def _is_pushed(self, robot: RobotId) -> bool:
        return any(robot in pair for pair in self._contacts)

    def _in_area(self, side: float, point: Vec) -> bool:
        return in_defence_area(self._settings.pitch, side, point, -TOLERANCE)
