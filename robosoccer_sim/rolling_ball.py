"""The simulated ball: how it rolls, who holds it and who last played it."""

import math
from typing import Any, NamedTuple

import pymunk

from robosoccer_core.geometry import ZERO, Vec, clamp
from robosoccer_core.identity import RobotId
from robosoccer_core.pitch import inside_walls, wall_distance
from robosoccer_core.settings import Settings
from robosoccer_core.world import Ball
from robosoccer_sim.arena import Arena, Vehicle, teleport

_MASS = 0.046  # kg, a golf ball's
_MAX_SPEED = 15.0  # m/s, over any kick
_MAX_MOVE = 0.3  # radii, between two looks for collisions
_GRAB_SPEED = 0.5  # m/s at which grabbers bring the ball to the kicker
_PLAYING_SPEED = 0.05  # m/s
_PLAYING_SHARE = 0.8  # of the ball's own speed; a slower robot only deflects it
_MAX_REBOUND = 1.5  # times a robot's speed; with no friction, a pinched ball would fly far faster
_BALL, _ROBOT = 1, 2  # collision types
_NOT_THE_BALL = pymunk.ShapeFilter(group=_BALL)


class Kick(NamedTuple):
    robot: RobotId
    position: Vec  # m, of the ball
    velocity: Vec  # m/s


class RollingBall:
    def __init__(self, arena: Arena, settings: Settings) -> None:
        self._pitch = pitch = settings.pitch
        self.radius = settings.ball.radius
        self._deceleration = settings.ball.deceleration
        self._grip, self._knock_speed = settings.simulator.grip, settings.simulator.knock_speed
        self._post, self._back = pitch.goal_width / 2, pitch.length / 2 + pitch.goal_depth
        self._space = arena.space
        self._robots: dict[pymunk.Body, RobotId] = {}
        self._joint: pymunk.PivotJoint | None = None
        self._speed = 0.0  # as this tick began
        self._fastest_rebound = 0.0  # that this tick's touches allow; zero if there were none
        self._knocked = False
        self.holder: RobotId | None = None
        self.last_touch: RobotId | None = None
        self.last_played: RobotId | None = None
        self.last_kick: Kick | None = None
        self.position = ZERO
        """The position, in m, at the last `settle` or `place`; asking pymunk is slower."""

        self.body = pymunk.Body(_MASS, math.inf)
        shape = pymunk.Circle(self.body, self.radius)
        shape.elasticity, shape.friction, shape.collision_type = 1.0, 0.0, _BALL
        shape.filter = _NOT_THE_BALL  # shapes and queries of one group ignore each other
        self._space.add(self.body, shape)
        self._space.on_collision(_BALL, _ROBOT, pre_solve=self._on_touch)

    def watch(self, robot: RobotId, vehicle: Vehicle) -> None:
        """Records this robot's touches from now on."""
        vehicle.shape.collision_type = _ROBOT
        self._robots[vehicle.body] = robot

    def state(self) -> Ball:
        return Ball(self.position, Vec(*self.body.velocity), holder=self.holder)

    def place(self, position: Vec, velocity: Vec = ZERO) -> None:
        self.release()
        self.position = self._within_walls(*position)
        teleport(self.body, self.position, velocity)
        self.last_touch = self.last_played = None

    def hold(self, robot: RobotId, body: pymunk.Body, seat: Vec) -> None:
        """Pulls the ball to `seat`, a point in the robot's frame, with a limited force."""
        self._joint = pymunk.PivotJoint(body, self.body, seat, ZERO)
        self._joint.max_force, self._joint.max_bias = self._grip, _GRAB_SPEED
        self._joint.error_bias = self._space.collision_bias
        self._space.add(self._joint)
        self.holder = self.last_touch = self.last_played = robot

    def release(self) -> None:
        if self._joint:
            self._space.remove(self._joint)
        self._joint = self.holder = None

    def kick(self, robot: RobotId, velocity: Vec) -> None:
        self.release()
        self.body.velocity = velocity
        self.last_touch = self.last_played = robot
        self.last_kick = Kick(robot, self.position, velocity)

    def roll(self, seconds: float) -> int:
        """Slows the ball for the coming tick, and returns into how many parts it must be cut."""
        vx, vy = self.body.velocity
        speed = math.hypot(vx, vy)
        self._speed = left = clamp(speed - self._deceleration * seconds, 0.0, _MAX_SPEED)
        if speed:
            self.body.velocity = (vx * left / speed, vy * left / speed)
        parts = 1 + int(left * seconds / (_MAX_MOVE * self.radius))
        if parts == 1:
            return 1
        reach = left * seconds + 2 * self.radius
        return parts if self._space.point_query_nearest(self.position, reach, _NOT_THE_BALL) else 1

    def settle(self) -> None:
        """After a tick, acts on its touches, stops the ball in a net and keeps it out of walls."""
        if self._knocked:
            self.release()
        if self._fastest_rebound:
            self.body.velocity = Vec(*self.body.velocity).limited(self._fastest_rebound)
        self._knocked, self._fastest_rebound = False, 0.0
        x, y = self.body.position
        self.position = Vec(x, y)
        if wall_distance(self._pitch, self.position) > 0:
            return
        in_goal = abs(y) < self._post and abs(x) < self._back
        if not in_goal:
            self.body.position = self.position = self._within_walls(x, y)
        if abs(x) >= self._back - self.radius and not self.holder:
            self.body.velocity = ZERO

    def _within_walls(self, x: float, y: float) -> Vec:
        if abs(y) >= self._post:
            return inside_walls(self._pitch, Vec(x, y), self.radius)
        end, side = self._back - self.radius, self._pitch.width / 2 - self.radius
        return Vec(clamp(x, -end, end), clamp(y, -side, side))

    def _on_touch(self, arbiter: pymunk.Arbiter, space: pymunk.Space, data: Any) -> None:
        ball, robot = arbiter.bodies
        self.last_touch = self._robots[robot]
        if self.last_touch == self.holder:
            return
        moving, normal = robot.velocity_at_world_point(ball.position), arbiter.normal
        if self.holder:
            self._knocked |= (ball.velocity - moving).dot(normal) > self._knock_speed
            return
        self._fastest_rebound = max(self._fastest_rebound, self._speed, _MAX_REBOUND * abs(moving))
        if -moving.dot(normal) > max(_PLAYING_SPEED, _PLAYING_SHARE * self._speed):
            self.last_played = self.last_touch
