"""A simulated robot: a brick, two wheels that slip in turns, and its noisy sensors."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import pymunk

from robosoccer_core.geometry import Vec, wrap_angle
from robosoccer_core.pose import Pose2D
from robosoccer_core.settings import Settings
from robosoccer_core.settings.robots import RobotSettings
from robosoccer_sim.arena import Arena, Vehicle
from robosoccer_sim.mcu.nxt import NxtMcu
from robosoccer_swarm.odometry import turn_variance

TAPE_WIDTH = 0.05  # m

_DARK, _BRIGHT, _LIGHT_NOISE = 0.2, 0.6, 0.03  # of the floor sensor's range
_VEER = math.radians(1) ** 2  # rad^2 of heading variance for each metre driven
_BEAM_HALF_ANGLE = math.radians(15)  # to either side
_ECHO_RANGE = (0.04, 1.5)  # m
_ECHO_NOISE = 0.01  # m
_MISSED_ECHOES = 0.03  # share of pings
_PING_PERIOD = 60  # ms
_BUMPER_FORCE = 1.5  # N
_BUMPER_ROOT, _BUMPER_TIP = Vec(0.0, 0.03), Vec(0.04, 0.1)  # m from the middle of the front
_BUMPER_THICKNESS = 0.005  # m


class Disc(NamedTuple):
    """A round body that the ultrasonic sensor can detect."""

    body: pymunk.Body
    radius: float


class SimulatedRobot:
    """One robot in the arena. Its two bumpers form a shallow V, which keeps an object in front."""

    def __init__(
        self, arena: Arena, pose: Pose2D, robot: RobotSettings, settings: Settings, random: Random
    ) -> None:
        self.brick = NxtMcu(robot)
        self._swarm, self._random, self._front = settings.swarm, random, robot.chassis.front
        self._tape, self._floor = (_DARK, _BRIGHT) if robot.nxt.tape == "dark" else (_BRIGHT, _DARK)
        self._slip = turn_variance(settings.swarm)
        self._until_ping = 0
        self._vehicle = vehicle = Vehicle(robot.chassis, settings.simulator, random)
        self._body = body = vehicle.body
        self.disc = Disc(body, robot.chassis.radius)
        body.position, body.angle = pose
        arena.add_vehicle(vehicle)
        # A rail under the wheels. With only the drive's grip, a push from the side would creep.
        self._rail = pymunk.GrooveJoint(body, arena.space.static_body, (-1, 0), (1, 0), (0, 0))
        self._rail.max_bias, self._rail.max_force = 0, settings.simulator.traction * body.mass
        arena.space.add(self._rail)
        for side in (1, -1):
            root, tip = ((self._front + x, side * y) for x, y in (_BUMPER_ROOT, _BUMPER_TIP))
            # Solid back to the axle, so that nothing can hook behind it.
            corners = [root, tip, (0.0, side * robot.chassis.radius * 0.9), (0.0, 0.0)]
            bumper = pymunk.Poly(body, corners, radius=_BUMPER_THICKNESS)
            bumper.friction = vehicle.shape.friction
            arena.space.add(bumper)

    @property
    def pose(self) -> Pose2D:
        return Pose2D(Vec(*self._body.position), wrap_angle(self._body.angle))

    def tick(self, milliseconds: int, discs: Sequence[Disc]) -> None:
        brick, body, seconds = self.brick, self._body, milliseconds / 1000
        (x, y), heading = body.position, body.angle
        cos, sin = math.cos(heading), math.sin(heading)
        ahead = self._swarm.light_ahead
        brick.light = self._light(x + ahead * cos, y + ahead * sin)
        self._until_ping -= milliseconds
        if self._until_ping <= 0:
            self._until_ping = _PING_PERIOD
            brick.distance = self._ping(
                x + self._front * cos, y + self._front * sin, heading, discs
            )
            brick.touches = self._touches(seconds)
        motors = brick.step(milliseconds, self._vehicle.drive.ticks, False)
        self._vehicle.power(motors.wheels, seconds)
        self._rail.anchor_b = (x, y) + body.velocity * seconds
        left, right = motors.wheels
        turn = abs(body.angular_velocity) * seconds if left * right > 0 else 0.0  # on the spot
        if variance := self._slip * turn + _VEER * body.velocity.length * seconds:
            body.angle = heading + self._random.gauss(0.0, math.sqrt(variance))

    def _light(self, x: float, y: float) -> float:
        beyond = max(abs(x), abs(y)) - self._swarm.size / 2
        shade = self._tape if 0 <= beyond <= TAPE_WIDTH else self._floor
        return self._random.gauss(shade, _LIGHT_NOISE)

    def _ping(self, x: float, y: float, heading: float, discs: Sequence[Disc]) -> float | None:
        least, nearest = _ECHO_RANGE
        for body, radius in discs:
            there = body.position
            dx, dy = there[0] - x, there[1] - y
            distance = math.hypot(dx, dy)
            if body is not self._body and distance - radius < nearest:
                width = math.asin(radius / distance) if distance > radius else math.pi / 2
                if abs(wrap_angle(math.atan2(dy, dx) - heading)) < _BEAM_HALF_ANGLE + width:
                    nearest = distance - radius
        if nearest == _ECHO_RANGE[1] or self._random.random() < _MISSED_ECHOES:
            return None
        return max(least, self._random.gauss(nearest, _ECHO_NOISE))

    def _touches(self, seconds: float) -> int:
        """Returns a bit for each bumper that bears its share of a firm push from ahead."""
        body, forces = self._body, [0.0, 0.0]

        def add_force(contact: pymunk.Arbiter) -> None:
            if points := contact.contact_point_set.points:
                where = body.world_to_local(points[0].point_a)
                if where.x > 0:
                    forces[where.y < 0] -= contact.total_impulse.dot(body.rotation_vector) / seconds

        body.each_arbiter(add_force)
        if sum(forces) < _BUMPER_FORCE:
            return 0
        return sum(1 << side for side, force in enumerate(forces) if force > sum(forces) / 3)
